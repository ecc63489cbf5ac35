import type { Segment } from "../../../json/path";
import type { Json } from "../../../json/value";
import { fromValue } from "../../../template/bind/data";
import type { Node } from "../../../template/bind/tree";
import type { TypeName } from "../../../template/bind/type-names";
import { atPath, GENERATED, ofType } from "../../../template/ops/build";

/** The pieces of the templates that the mock writes itself. */
export { GENERATED as at };

export const exactly = (value: Json): Node => fromValue(value, GENERATED);
export const any = (type: TypeName = "Any"): Node => ofType(type);
export const oneOf = (...branches: Node[]): Node => ({ kind: "oneOf", branches, at: GENERATED });
export const allOf = (...branches: Node[]): Node => ({ kind: "allOf", branches, at: GENERATED });
export const not = (inner: Node): Node => ({ kind: "not", inner, at: GENERATED });
export const matching = (regex: RegExp): Node => ({ kind: "pattern", regex, bounds: {}, at: GENERATED });
export const each = (inner: Node, min: number): Node => ({ kind: "each", inner, min, order: "asc", at: GENERATED });
export const absent = (...path: Segment[]): Node => atPath(path, any(), "absent");

/** It proposes nothing, and only refuses. */
export function passing(test: (value: Json) => boolean): Node {
  return { kind: "custom", name: "", wildcard: { test: (value) => test(value as Json) }, at: GENERATED };
}

/** A wish that gives way to any promise. */
export const preferably = (node: Node): Node => oneOf(node, any());

export const EMPTY = ["body", "text", "bytes"].map((part) => absent(part));
