import { compareNumbers, isNumber } from "../../../json/number";
import { fieldOf, isObject, type Json } from "../../../json/value";
import type { Node } from "../../bind/tree";
import { inspect, type Matcher } from "../matcher";

const MOST_BUILT = 1000;

/**
 * Makes matchers for the lists and objects of a variable's value, which may be a whole body. Their verdicts
 * need no matchers for their parts, so those are built only to explain a failure, and few are kept.
 */
export function exactMatchers(): (node: Node, build: () => Matcher) => Matcher {
  const built = new Map<Node, Matcher>();
  const real = (node: Node, build: () => Matcher): Matcher => {
    if (built.size > MOST_BUILT) built.clear();
    return built.get(node) ?? (built.set(node, build()).get(node) as Matcher);
  };
  return (node, build) => ({
    node,
    accepts: (value) => equals(node, value),
    inspect: (value, visitor) => inspect(real(node, build), value, visitor),
    resemblance: (value, depth) => real(node, build).resemblance?.(value, depth) ?? 0,
  });
}

function equals(node: Node, value: Json | undefined): boolean {
  if (node.kind === "array") {
    const { items } = node;
    return Array.isArray(value) && value.length === items.length && items.every((item, at) => equals(item, value[at]));
  }
  if (node.kind === "object") {
    if (!isObject(value) || !node.fields.every((field) => equals(field.node, fieldOf(value, field.key)))) return false;
    return node.others === "any" || Object.keys(value).length === node.fields.length;
  }
  if (node.kind !== "literal") return false;
  return node.value === value || (isNumber(node.value) && isNumber(value) && compareNumbers(node.value, value) === 0);
}
