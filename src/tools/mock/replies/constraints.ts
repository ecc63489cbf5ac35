import type { Segment } from "../../../json/path";
import type { Json } from "../../../json/value";
import type { Node } from "../../../template/bind/tree";
import { anything, atPath, GENERATED, oneOf } from "../../../template/ops/build";

export const absent = (...path: Segment[]): Node => atPath(path, anything(), "absent");

/** A rule that only refuses values. No example is made from it. */
export function passing(test: (value: Json) => boolean): Node {
  return { kind: "custom", name: "", wildcard: { test: (value) => test(value as Json) }, at: GENERATED };
}

/** A default value, used only where no check rules it out. */
export const preferably = (node: Node): Node => oneOf(node, anything());

export const EMPTY = ["body", "text", "bytes"].map((part) => absent(part));
