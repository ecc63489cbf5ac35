import { isInteger, isNumber } from "../json/number";
import type { Segment } from "../json/path";
import type { Node } from "../template/bind/tree";
import { delegatesOf } from "../template/bind/tree";
import type { TypeName } from "../template/bind/type-names";
import { exactly } from "../template/ops/build";
import { nodesAt } from "../template/ops/inspect";
import type { Reference } from "../template/syntax/syntax";
import type { PlannedVariables, VariableOrigin } from "./variables";

const TEXT_BUILT_INS = ["env", "now", "today", "random", "unique", "api"];

/** The type of an "unresolved" node, as far as the place that its variable comes from shows it. */
export function typeOfUnresolved({ at: { syntax, source } }: Node, variables: PlannedVariables): TypeName {
  if (syntax.kind === "interpolation") return "String";
  if (syntax.kind === "call")
    return (["Number", "Boolean", "String"] as const).find((cast) => cast === syntax.name) ?? "Any";
  // A shape is one description for all scenarios.
  if (syntax.kind !== "variable" || syntax.arithmetic || (source.shape !== undefined && variables.own.has(syntax.name)))
    return "Any";
  return typeOfVariable(syntax, variables);
}

export function typeOfVariable({ name, segments }: Reference, variables: PlannedVariables): TypeName {
  const origin = variables.originOf(name);
  if (origin.kind === "secret") return "String";
  if (origin.kind === "environment") {
    if (name === "timestamp" || (name === "random" && segments[0] === "integer")) return "Integer";
    return TEXT_BUILT_INS.includes(name) ? "String" : "Any";
  }
  if (origin.kind === "captured" && origin.capture.isList) return segments.length === 0 ? "Array" : "Any";
  const types = templatesOf(origin, segments).map(plainTypeOf);
  return types.find((type) => type !== "Any") ?? "Any";
}

/** The templates that a variable's value, or a part of it, is known to match. */
export function templatesOf(origin: VariableOrigin, segments: readonly Segment[]): Node[] {
  const at = (template: Node | undefined, path: readonly Segment[]): Node[] =>
    template ? nodesAt(template, path, isConjunct).filter((node) => delegatesOf(node).length === 0) : [];
  if (origin.kind === "constant") return at(exactly(origin.value), segments);
  if (origin.kind === "computed") return at(origin.template, segments);
  if (origin.kind === "alias") return templatesOf(origin.origin, [...origin.segments, ...segments]);
  if (origin.kind !== "captured") return [];
  const { capture, exchange } = origin;
  const inBody = capture.from === "body" && capture.segments;
  return [...at(capture.template, segments), ...(inBody ? at(exchange?.response.body, [...inBody, ...segments]) : [])];
}

const isConjunct = ({ kind }: Node): boolean => kind === "shape" || kind === "save" || kind === "allOf";

function plainTypeOf(node: Node): TypeName {
  if (node.kind === "type") return node.bounds.loose ? "String" : node.type;
  if (node.kind === "unresolved") return node.at.syntax.kind === "interpolation" ? "String" : "Any";
  if (node.kind !== "literal") return node.kind === "pattern" || node.kind === "text" ? "String" : "Any";
  if (isNumber(node.value)) return isInteger(node.value) ? "Integer" : "Number";
  return typeof node.value === "string" ? "String" : "Any";
}
