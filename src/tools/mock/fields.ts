import { jsonIn } from "../../json/parse";
import type { Json } from "../../json/value";
import { isScalar } from "../../json/value";
import type { Field, Node } from "../../template/bind/tree";
import { childrenOf, ownNodes, unwrap } from "../../template/bind/tree";
import { compile } from "../../template/match/compile";
import type { Matcher } from "../../template/match/matcher";
import { anything } from "../../template/ops/build";
import { isAnything } from "../../template/ops/inspect";
import { getOrAdd } from "../../text/group-by";
import type { Stub } from "./stub";

/** The fields that a template names for one object, through its shapes and its `AllOf`s. */
export function fieldsOf(template: Node): Field[] {
  const node = unwrap(template);
  if (node.kind === "nullable") return fieldsOf(node.inner);
  return node.kind === "object" ? node.fields : node.kind === "allOf" ? node.branches.flatMap(fieldsOf) : [];
}

export function isClosed(template: Node): boolean {
  const node = unwrap(template);
  return node.kind === "allOf" ? node.branches.some(isClosed) : node.kind === "object" && node.others === "none";
}

/** What a field may hold in any response. Undefined if the template gives only this scenario's value. */
export function generalRuleOf(field: Field): Node | undefined {
  const inShape = field.overrides && generalRuleOf(field.overrides);
  if (inShape) return inShape;
  const node = field.node.kind === "save" ? field.node.inner : field.node;
  const parts = [...ownNodes(node)];
  if (isAnything(node) || parts.some(({ kind }) => kind === "unresolved" || kind === "same")) return undefined;
  const isExample = (part: Node): boolean =>
    (part.kind === "literal" || part.kind === "array") && part.at.source.shape === undefined;
  const choices = parts.flatMap((part) => (part.kind === "oneOf" || part.kind === "not" ? childrenOf(part) : []));
  return parts.some((part) => isExample(part) && !choices.includes(part)) ? undefined : node;
}

const rulesByStub = new WeakMap<Stub, Map<string, Matcher | undefined>>();

/** The rule for the field of this name in a stub's body, or in an object directly within that. */
export function shapeRuleFor(stub: Stub, name: string): Matcher | undefined {
  const rules = rulesByStub.get(stub) ?? new Map<string, Matcher | undefined>();
  rulesByStub.set(stub, rules);
  return getOrAdd(rules, name, () => {
    const outer = fieldsOf(stub.exchange.response.body ?? anything());
    const fields = [...outer, ...outer.flatMap(({ node }) => fieldsOf(node))].filter(({ key }) => key === name);
    const rule = fields.map(generalRuleOf).find(Boolean);
    return rule && compile(rule);
  });
}

/** The value as a rule accepts it, or undefined. A query or a form has only texts, so "7" and "true" are read as values too. */
export function typedAs(value: Json, rule: Pick<Matcher, "accepts">, isText: boolean): Json | undefined {
  if (rule.accepts(value)) return value;
  const read = isText && typeof value === "string" ? jsonIn(value) : undefined;
  return read !== undefined && isScalar(read) && rule.accepts(read) ? read : undefined;
}
