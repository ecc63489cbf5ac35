import { isNumber, JSON_NUMBER, readNumber } from "../../../json/number";
import { asText } from "../../../json/print";
import type { Node } from "../../../template/bind/tree";
import { unwrap } from "../../../template/bind/tree";
import type { TypeName } from "../../../template/bind/type-names";
import { asksForNumber, choicesOf } from "../../../template/ops/inspect";

const DIGITS: Partial<Record<TypeName, RegExp>> = { Integer: /^-?[0-9]+$/, Number: JSON_NUMBER };

/** Puts two templates of a header on one footing, if only one of them makes a run read its digits as a number. */
export function asHeaderValues(before: Node, after: Node): [Node, Node] {
  if (asksForNumber(before) === asksForNumber(after)) return [before, after];
  const isDigits = (node: Node): boolean =>
    node.kind === "literal" && typeof node.value === "string" && JSON_NUMBER.test(node.value);
  const convert = choicesOf(asksForNumber(before) ? after : before).every(isDigits) ? toNumber : toText;
  const converted = (node: Node): Node => {
    const choices = choicesOf(node).map((choice) => convert(unwrap(choice)));
    return choices.length > 1 ? { kind: "oneOf", branches: choices, at: node.at } : (choices[0] as Node);
  };
  return [converted(before), converted(after)];
}

function toNumber(node: Node): Node {
  return node.kind === "literal" && typeof node.value === "string" && JSON_NUMBER.test(node.value)
    ? { ...node, value: readNumber(node.value) }
    : node;
}

function toText(node: Node): Node {
  if (node.kind === "literal" && isNumber(node.value)) return { ...node, value: asText(node.value) };
  const regex = node.kind === "type" && DIGITS[node.type];
  return regex ? { kind: "pattern", regex, bounds: {}, at: node.at } : node;
}
