import type { Node, ShapeBody } from "../bind/tree";
import { lazyBody, mapChildren } from "./build";

const openedBodies = new WeakMap<ShapeBody, ShapeBody>();

/** A copy in which every object may have other fields. It accepts what the matcher accepts with `partial`. */
export function opened(node: Node): Node {
  // `Not` has its own rule for objects, which `partial` does not change.
  if (node.kind === "not") return node;
  if (node.kind === "shape") {
    const body = openedBodies.get(node.body) ?? Object.assign(lazyBody(node.body, opened), { isOpened: true as const });
    openedBodies.set(node.body, body).set(body, body);
    return { ...node, body };
  }
  const copy = mapChildren(node, opened);
  return copy.kind === "object" && copy.others === "none" ? { ...copy, others: "any" } : copy;
}
