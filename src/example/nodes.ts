import type { Segment } from "../json/path";
import type { Field, Node, Origin } from "../template/tree";
import type { TypeName } from "../template/type-names";

export function ofType(type: TypeName, at: Origin): Node {
  return { kind: "type", type, bounds: {}, at };
}

/** The template of any value that has `node` at that path. */
export function within(segments: readonly Segment[], node: Node, presence: Field["presence"] = "required"): Node {
  const { at } = node;
  return segments.reduceRight((inner: Node, key, index): Node => {
    if (typeof key === "string") {
      const here = presence === "absent" && index < segments.length - 1 ? "optional" : presence;
      return { kind: "object", fields: [{ key, presence: here, node: inner }], others: "any", at };
    }
    const others = Array.from({ length: key < 0 ? -key - 1 : key }, () => ofType("Any", at));
    return {
      kind: "array",
      items: key < 0 ? [inner, ...others] : [...others, inner],
      gaps: [key < 0 ? 0 : key + 1],
      at,
    };
  }, node);
}
