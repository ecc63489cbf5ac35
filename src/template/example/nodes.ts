import type { Segment } from "../../json/path";
import { allNodes, type Field, type Node, type Origin } from "../bind/tree";
import type { TypeName } from "../bind/type-names";

/** The origin of a node that nobody wrote. */
export const at: Origin = { source: { text: "" }, syntax: { kind: "literal", value: null, start: 0, end: 0 } };

export function ofType(type: TypeName): Node {
  return { kind: "type", type, bounds: {}, at };
}

/** The template of any value that has `node` at that path. */
export function within(segments: readonly Segment[], node: Node, presence: Field["presence"] = "required"): Node {
  return segments.reduceRight((inner: Node, key, index): Node => {
    if (typeof key === "string") {
      const here = presence === "absent" && index < segments.length - 1 ? "optional" : presence;
      return { kind: "object", fields: [{ key, presence: here, node: inner }], others: "any", at };
    }
    const others = Array.from({ length: key < 0 ? -key - 1 : key }, () => ofType("Any"));
    return {
      kind: "array",
      items: key < 0 ? [inner, ...others] : [...others, inner],
      gaps: [key < 0 ? 0 : key + 1],
      at,
    };
  }, node);
}

export const holdsSame = (node: Node): boolean => [...allNodes(node)].some(({ kind }) => kind === "same");
