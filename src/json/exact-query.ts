import { JSONPathEnvironment, JSONPathNodeList, type JSONPathQuery, type JSONValue, jsonpath } from "json-p3";
import { compareNumbers, ExactNumber, isNumber } from "./number";
import { HIGHEST_MAX_DEPTH } from "./parse";
import type { Segment } from "./path";
import type { Query } from "./query";
import { fingerprint, type Json, mapScalars } from "./value";

const { FilterQuery, FunctionExtension, InfixExpression, LogicalExpression, NumberLiteral, PrefixExpression } =
  jsonpath.expressions;
const { FilterSelector, IndexSelector, NameSelector } = jsonpath.selectors;
type Expression = jsonpath.expressions.FilterExpression;

const environment = new JSONPathEnvironment({ maxRecursionDepth: HIGHEST_MAX_DEPTH + 2 });

/**
 * json-p3 knows only doubles. It is given each exact number as a symbol, which it cannot look into or
 * round, and its comparisons are replaced by exact ones.
 */
export function compileExactly(text: string): Query {
  const compiled = environment.compile(text);
  compareExactlyIn(compiled);
  const hide = (root: Json): JSONValue =>
    mapScalars(root, (scalar) => (scalar instanceof ExactNumber ? Symbol(scalar.text) : scalar)) as JSONValue;
  return {
    text,
    singular: compiled.singularQuery() ? segmentsOf(compiled) : undefined,
    locate: (root) => Array.from(compiled.lazyQuery(hide(root)), (node) => node.location),
  };
}

function segmentsOf(query: JSONPathQuery): Segment[] {
  return query.segments.flatMap(({ selectors: [selector] }): Segment[] => {
    if (selector instanceof NameSelector) return [selector.name];
    return selector instanceof IndexSelector ? [selector.index] : [];
  });
}

function compareExactlyIn(query: JSONPathQuery): void {
  for (const selector of query.segments.flatMap((segment) => segment.selectors)) {
    if (selector instanceof FilterSelector) visit(selector.expression);
  }
}

function visit(expression: Expression): void {
  if (expression instanceof FilterQuery) compareExactlyIn(expression.path);
  else if (expression instanceof LogicalExpression) visit(expression.expression);
  else if (expression instanceof PrefixExpression) visit(expression.right);
  else if (expression instanceof FunctionExtension) expression.args.forEach(visit);
  else if (expression instanceof InfixExpression) {
    const { left, right, operator } = expression;
    visit(left);
    visit(right);
    if (expression.logical) return;
    expression.evaluate = (context) => compare(operand(left, context), operator, operand(right, context));
  }
}

function operand(expression: Expression, context: jsonpath.FilterContext): Json | undefined {
  if (expression instanceof NumberLiteral) return new ExactNumber(expression.token.value);
  const result = expression.evaluate(context);
  const value = result instanceof JSONPathNodeList ? result.nodes[0]?.value : result;
  if (value === undefined || value === jsonpath.Nothing) return undefined;
  const restore = (scalar: unknown): unknown =>
    typeof scalar === "symbol" ? new ExactNumber(scalar.description as string) : scalar;
  return mapScalars(value as Json, restore) as Json;
}

function compare(left: Json | undefined, operator: string, right: Json | undefined): boolean {
  if (operator === "!=") return !compare(left, "==", right);
  if (operator.startsWith(">")) return compare(right, operator.replace(">", "<"), left);
  if (operator === "<=") return compare(left, "<", right) || compare(left, "==", right);
  if (left === undefined || right === undefined) return operator === "==" && left === right;
  if (operator === "==") return fingerprint(left) === fingerprint(right);
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right) < 0;
  return typeof left === "string" && typeof right === "string" && left < right;
}
