import { asText, stringify } from "../../json/print";
import { isScalar, type Json } from "../../json/value";
import { failAt } from "../syntax/error";
import type { Field, Node, Origin } from "./tree";
import { encodeBase64 } from "./values/encoded";

const CASTS = ["Number", "Boolean", "String", "Typed"];

/** The template that matches exactly this value. */
export function fromValue(value: Json, at: Origin): Node {
  if (isScalar(value)) return { kind: "literal", value, at };
  if (Array.isArray(value)) return { kind: "array", items: value.map((item) => fromValue(item, at)), gaps: [], at };
  const fields = Object.entries(value).map(
    ([key, item]): Field => ({ key, presence: "required", node: fromValue(item, at) }),
  );
  return { kind: "object", fields, others: "none", at };
}

/** The value of a template that has no matchers. `what` names its use, for the error. */
export function toValue(root: Node, what: string): Json {
  const enclosing = new Set<Node>();
  const refuse = ({ at }: Node): never => {
    const solution = "Write the value itself. Wildcards, gaps and other matchers are for checking responses.";
    return failAt(at, `${what} cannot hold a matcher`, solution);
  };
  const convert = (node: Node): Json => {
    if (node.kind === "literal") return node.value;
    if (node.kind === "unresolved") return null;
    if (node.kind === "base64") {
      const { inner } = node;
      return encodeBase64(inner.kind === "json" ? stringify(convert(inner.inner)) : asText(convert(inner)));
    }
    if (node.kind === "array" && node.gaps.length === 0) return node.items.map(convert);
    if (node.kind !== "object" || node.others !== "none" || enclosing.has(node)) return refuse(node);
    enclosing.add(node);
    const fields = node.fields.map((field) => [
      field.key,
      (field.presence === "required" ? convert : refuse)(field.node),
    ]);
    enclosing.delete(node);
    return Object.fromEntries(fields);
  };
  return convert(root);
}

/** True for a node that stands for a variable's value, or a part of one. */
export function isFromVariable({ at: { syntax } }: Node): boolean {
  if (syntax.kind === "call") return CASTS.includes(syntax.name);
  return syntax.kind === "variable" || syntax.kind === "interpolation";
}
