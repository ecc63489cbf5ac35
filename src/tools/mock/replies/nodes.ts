import type { Segment } from "../../../json/path";
import type { Json } from "../../../json/value";
import { fromValue } from "../../../template/bind/data";
import type { Node } from "../../../template/bind/tree";
import type { TypeName } from "../../../template/bind/type-names";
import { at, ofType, within } from "../../../template/example/nodes";

/** The pieces of the templates that the mock writes itself. */
export { at };

export const exactly = (value: Json): Node => fromValue(value, at);
export const any = (type: TypeName = "Any"): Node => ofType(type);
export const oneOf = (...branches: Node[]): Node => ({ kind: "oneOf", branches, at });
export const allOf = (...branches: Node[]): Node => ({ kind: "allOf", branches, at });
export const not = (inner: Node): Node => ({ kind: "not", inner, at });
export const matching = (regex: RegExp): Node => ({ kind: "pattern", regex, bounds: {}, at });
export const each = (inner: Node, min: number): Node => ({ kind: "each", inner, min, order: "asc", at });
export const absent = (...path: Segment[]): Node => within(path, any(), "absent");

/** It proposes nothing, and only refuses. */
export function passing(test: (value: Json) => boolean): Node {
  return { kind: "custom", name: "", wildcard: { test: (value) => test(value as Json) }, at };
}

/** A wish that gives way to any promise. */
export const preferably = (node: Node): Node => oneOf(node, any());

export const EMPTY = ["body", "text", "bytes"].map((part) => absent(part));
