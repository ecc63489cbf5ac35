import { childrenOf, type Node, type NodeOf } from "../template/bind/tree";
import { describe, type Phrase } from "../template/print/describe";
import { printNode } from "../template/print/node";

type List = NodeOf<"array" | "unordered">;

const MOST_ITEMS_ON_A_LINE = 12;

/** What a row says that its node holds, given that other rows may stand below it. */
export function rowWords(node: Node): Phrase {
  if (hasChoiceRows(node)) return [`one of ${node.branches.length} choices`];
  if (!("items" in node && isPlainList(node))) return describe(node, "reader");
  if (node.items.length === 0) return ["an empty list"];
  const order = node.kind === "unordered" ? ", in any order" : "";
  return [`a list of exactly ${node.items.map(printNode).join(", ")}${order}`];
}

export function hasChoiceRows(node: Node): node is NodeOf<"oneOf"> {
  return node.kind === "oneOf" && node.branches.some(hasRows);
}

function hasRows(node: Node): boolean {
  return node.kind === "object" || "items" in node || (node.kind !== "shape" && childrenOf(node).some(hasRows));
}

/** A list of exact values reads better on one line. */
export function isPlainList(node: List): boolean {
  const isClosed = node.kind === "array" ? node.gaps.length === 0 : !node.open;
  return isClosed && node.items.length <= MOST_ITEMS_ON_A_LINE && node.items.every((item) => item.kind === "literal");
}

/** Only an item before the first gap, or after the last, has a place that can be named. */
export function itemLabel(list: List, index: number): string {
  if (list.kind === "unordered") return index === 0 ? "one item" : "another item";
  const { gaps, items } = list;
  if (index < (gaps[0] ?? items.length)) return `item ${index + 1}`;
  if (index >= (gaps.at(-1) as number))
    return index === items.length - 1 ? "last item" : `item ${items.length - index} from the end`;
  return index === 0 ? "one item" : gaps.includes(index) ? "a later item" : "the next item";
}
