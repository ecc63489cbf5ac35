import { isLikelyTypo } from "../../json/near-names";
import { childOf } from "../../json/path";
import type { Json } from "../../json/value";
import { isObject, isScalar } from "../../json/value";
import { isFromVariable } from "../bind/data";
import type { Field, Node, NodeOf, ShapeBody } from "../bind/tree";
import { ownNodes, unwrap } from "../bind/tree";
import type { Matcher } from "./matcher";
import { onParts } from "./matcher";

/**
 * For a value that matches. Finds a field that the template forbids, with `Absent` or within a `Not`, which the value
 * lacks while it has one of nearly that name. Gives the end of a sentence, or undefined.
 */
export function mistypedProhibition(root: Matcher, rootValue: Json): string | undefined {
  const forbids = (node: Node): boolean =>
    node.kind === "not" ||
    (node.kind === "object" && node.others !== "none" && node.fields.some(({ presence }) => presence === "absent"));
  if (
    ![...ownNodes(root.node)].some((node) => forbids(node) || (node.kind === "shape" && mayForbid(node.body, forbids)))
  )
    return undefined;

  let found: string | undefined;
  const visit = (matcher: Matcher, value: Json): void => {
    const { node } = matcher;
    if (found !== undefined || isScalar(value)) return;
    if (node.kind === "not") found = nearMissWithin(node.inner, value);
    else if (node.kind === "object") found = nearMiss(node, value, ({ presence }) => presence === "absent");
    if (node.kind !== "not") matcher.inspect?.(value, onParts(visit));
  };
  visit(root, rootValue);
  return found;
}

const forbiddingShapes = new WeakMap<ShapeBody, boolean>();

/** A shape that names other shapes is taken to, since looking through thousands would cost more than walking the value. */
function mayForbid(body: ShapeBody, forbids: (node: Node) => boolean): boolean {
  const known =
    forbiddingShapes.get(body) ?? [...ownNodes(body.node)].some((node) => forbids(node) || node.kind === "shape");
  forbiddingShapes.set(body, known);
  return known;
}

function nearMissWithin(template: Node, value: Json | undefined): string | undefined {
  const node = unwrap(template);
  if (value === undefined || isScalar(value)) return undefined;
  const firstOf = (answers: (string | undefined)[]): string | undefined => answers.find(Boolean);
  if ("branches" in node) return firstOf(node.branches.map((branch) => nearMissWithin(branch, value)));
  if (node.kind !== "object" || isFromVariable(node)) return undefined;
  return (
    nearMiss(node, value, () => true) ??
    firstOf(node.fields.map((field) => nearMissWithin(field.node, childOf(value, field.key))))
  );
}

function nearMiss(
  { fields }: NodeOf<"object">,
  value: Json,
  isForbidden: (field: Field) => boolean,
): string | undefined {
  if (!isObject(value)) return undefined;
  for (const { key } of fields.filter((field) => isForbidden(field) && !Object.hasOwn(value, field.key))) {
    // A field that the template names itself is known to be another.
    const meant = Object.keys(value).find(
      (other) => isLikelyTypo(key, other) && !fields.some((field) => field.key === other),
    );
    if (meant)
      return `the template forbids the field ${key}, and the response has ${meant}. Did you mean ${meant}? If not, name ${meant} in the same object too.`;
  }
  return undefined;
}
