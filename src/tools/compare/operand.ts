import type { Node } from "../../template/bind/tree";
import { describe, phraseText } from "../../template/print/describe";
import { printNode } from "../../template/print/node";
import { series } from "../../text/words";

/** The old or new value of a change. A template stays a tree until the sentence is made, so that its secrets can be masked. */
export type Operand = string | { node: Node; style: keyof typeof STYLES };

const words = (node: Node): string =>
  node.kind === "literal" && node.value === null ? "null" : phraseText(describe(node, "reader"));

const STYLES = {
  words,
  source: printNode,
  /** After "can now be": "any text" says more than "text". */
  widest(node: Node): string {
    const isBare = node.kind === "type" && Object.values(node.bounds).every((bound) => bound === undefined);
    if (isBare && node.type === "String") return "any text";
    return isBare && node.type === "Number" ? "any number" : words(node);
  },
  /** One of the choices of a `OneOf`. */
  choice(node: Node): string {
    const keys = node.kind === "object" ? node.fields.map(({ key }) => key) : [];
    if (keys.length > 0) return `a group with the fields ${series(keys, "and")}`;
    return node.kind === "literal" ? printNode(node) : words(node);
  },
};

export function operandText(operand: Operand = ""): string {
  return typeof operand === "string" ? operand : STYLES[operand.style](operand.node);
}

export function haveSameWords(left: Node, right: Node): boolean {
  return words(left) === words(right);
}
