import { collapseWhitespace } from "../../bind/text-pieces";
import { allNodes, type Field, type Node, type NodeOf } from "../../bind/tree";
import { isFormat } from "../../bind/type-names";
import type { Span } from "../../syntax/source";
import type { Edit } from "../edit";
import { commentsIn, editList, ListChange } from "../lists";
import { type Site, textOf } from "./sites";

/** Comments, variables, files and what is saved belong to their scenario. */
export function isMovable(field: Field): boolean {
  const { source, syntax } = field.written as NonNullable<Field["written"]>;
  const hasComment = (node: Node): boolean => node.at.source === source && commentsIn(node.at).length > 0;
  const isBound = /\$\{|\b(?:Save|Same|File)\(/.test(textOf(field));
  return !isBound && syntax.comment === undefined && ![...allNodes(field.node)].some(hasComment);
}

export function isSameText(left: Field, right: Field): boolean {
  return collapseWhitespace(textOf(left)) === collapseWhitespace(textOf(right));
}

/** The edits that put a shape in place of all that it covers. */
export function use({ node, template: { source } }: Site, name: string, shape: NodeOf<"object">): Edit[] {
  const { syntax } = node.at;
  const its = new Map(shape.fields.map((field) => [field.key, field]));
  const change = new ListChange();
  for (const field of node.fields) {
    if (isMovable(field) && isCovered(field, its.get(field.key) as Field))
      change.removed.add(field.written?.syntax as Span);
  }
  if (change.removed.size === node.fields.length && commentsIn(node.at).length === 0) {
    return [{ start: syntax.start, end: syntax.end, text: `Wildcard(${name})` }];
  }
  change.add(undefined, `...${name}`);
  return editList(source, syntax, syntax.members, change);
}

/** Whether the shape's field says all that the template's does. */
function isCovered(own: Field, its: Field): boolean {
  if (isSameText(own, its)) return true;
  const [mine, theirs] = [own.node, its.node];
  if (own.presence !== its.presence || mine.kind !== "type" || Object.keys(mine.bounds).length > 0) return false;
  if (theirs.kind !== "type") return mine.type === "String" && theirs.kind === "pattern";
  return theirs.type === mine.type || (mine.type === "String" && isFormat(theirs.type));
}
