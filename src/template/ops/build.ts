import type { Segment } from "../../json/path";
import type { Json } from "../../json/value";
import { once } from "../../text/once";
import { fromValue } from "../bind/data";
import type { Field, Node, Origin, ShapeBody } from "../bind/tree";
import type { TypeName } from "../bind/type-names";

/** The origin of a node that a tool made, and that is in no file. */
export const GENERATED: Origin = { source: { text: "" }, syntax: { kind: "literal", value: null, start: 0, end: 0 } };

const at = GENERATED;
const HIGHEST_INDEX = 10_000;

export const ofType = (type: TypeName, origin = at): Node => ({ kind: "type", type, bounds: {}, at: origin });
export const anything = (origin = at): Node => ofType("Any", origin);
export const exactly = (value: Json): Node => fromValue(value, at);
export const oneOf = (...branches: Node[]): Node => ({ kind: "oneOf", branches, at });
export const allOf = (...branches: Node[]): Node => ({ kind: "allOf", branches, at });
export const not = (inner: Node): Node => ({ kind: "not", inner, at });
export const matching = (regex: RegExp): Node => ({ kind: "pattern", regex, bounds: {}, at });
export const each = (inner: Node, min: number): Node => ({ kind: "each", inner, min, order: "asc", at });

/** Whether `atPath` can say this. No template says that the root or a list's item is absent, and a huge index needs a huge list. */
export function fitsTemplate(path: readonly Segment[], presence: Field["presence"] = "required"): boolean {
  if (presence === "absent") return path.length > 0 && path.every((key) => typeof key === "string");
  return path.every((key) => typeof key === "string" || Math.abs(key) <= HIGHEST_INDEX);
}

/** The template of any value that has `node` at `path`. With "absent", the fields above the last one are optional. */
export function atPath(path: readonly Segment[], node: Node, presence: Field["presence"] = "required"): Node {
  return path.reduceRight((inner: Node, key, index): Node => {
    if (typeof key === "string") {
      const here = presence === "absent" && index < path.length - 1 ? "optional" : presence;
      return { kind: "object", fields: [{ key, presence: here, node: inner }], others: "any", at };
    }
    const others = Array.from({ length: key < 0 ? -key - 1 : key }, () => anything());
    return key < 0
      ? { kind: "array", items: [inner, ...others], gaps: [0], at }
      : { kind: "array", items: [...others, inner], gaps: [key + 1], at };
  }, node);
}

/** A copy of a node with other children. `key` is a field's name. A shape's body is left to the caller, since it may be cyclic. */
export function mapChildren(node: Node, change: (child: Node, key?: string) => Node): Node {
  if (node.kind === "object")
    return { ...node, fields: node.fields.map((field) => ({ ...field, node: change(field.node, field.key) })) };
  if ("items" in node) return { ...node, items: node.items.map((item) => change(item)) };
  if ("branches" in node) return { ...node, branches: node.branches.map((branch) => change(branch)) };
  return "inner" in node ? { ...node, inner: change(node.inner) } : node;
}

/** A shape's body that is changed at its first use. Shapes may refer to each other in circles and in very long chains. */
export function lazyBody(body: ShapeBody, change: (node: Node) => Node): ShapeBody {
  const changed = once(() => change(body.node));
  return {
    isShared: body.isShared,
    isOpened: body.isOpened,
    get node() {
      return changed();
    },
  };
}
