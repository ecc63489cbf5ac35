import { JSONPathEnvironment, type JSONPathQuery, jsonpath } from "json-p3";
import { toDecimal } from "./decimal";
import { PathError } from "./error";
import { compareNumbers, ExactNumber, isNumber, JSON_NUMBER, readNumber } from "./number";
import { childOf } from "./path";
import { fingerprint, isScalar, type Json } from "./value";
import { type Context, keySelector, keysOf, type PathSegment, type Probe, type Selector, walk } from "./walk";

const { expressions, selectors } = jsonpath;
type Expression = jsonpath.expressions.FilterExpression;
type Evaluator<Result> = (item: Json, context: Context) => Result;

const STRING_OR_FRACTION =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<![\w.+-])(0(?=[.eE][\d+-])(?:\.\d+)?(?:[eE][+-]?\d+)?)/g;

const environment = new JSONPathEnvironment();

/**
 * json-p3 reads the syntax and checks its types. The path is evaluated here, since the library rounds numbers,
 * loses `$` in a nested filter, and takes a bad pattern for no match.
 */
export function readLegs(text: string): PathSegment[] {
  // It refuses a number that begins with 0, so 0.5 is given as 5e-1.
  const respelled = text.replace(STRING_OR_FRACTION, (found, fraction?: string) =>
    fraction ? toDecimal(new ExactNumber(fraction)).toExponential().replace(/^0.*/, "0") : found,
  );
  return legsOf(environment.compile(respelled));
}

function legsOf(query: JSONPathQuery): PathSegment[] {
  return query.segments.map((segment) => ({
    deep: segment.token.kind === jsonpath.TokenKind.DDOT,
    selectors: segment.selectors.map(selectorOf),
  }));
}

function selectorOf(selector: jsonpath.JSONPathSelector): Selector {
  if (selector instanceof selectors.NameSelector) return keySelector(selector.name);
  if (selector instanceof selectors.IndexSelector) return keySelector(selector.index);
  if (selector instanceof selectors.FilterSelector) {
    const probes: Probe[] = [];
    const holds = testOf(selector.expression, probes);
    return {
      kind: "filter",
      probes,
      pick: (value, context) => keysOf(value).filter((key) => holds(childOf(value, key) as Json, context)),
    };
  }
  if (!(selector instanceof selectors.SliceSelector)) return { kind: "all", pick: keysOf };
  const slice = (indexes: number[]): number[] =>
    selector.resolve(new jsonpath.JSONPathNode(indexes, [], indexes)).map(({ value }) => value as number);
  return { kind: "slice", pick: (value) => (Array.isArray(value) ? slice([...value.keys()]) : []) };
}

function testOf(expression: Expression, probes: Probe[]): Evaluator<boolean> {
  if (expression instanceof expressions.LogicalExpression) return testOf(expression.expression, probes);
  if (expression instanceof expressions.PrefixExpression) {
    const holds = testOf(expression.right, probes);
    return (item, context) => !holds(item, context);
  }
  if (expression instanceof expressions.InfixExpression) {
    const { operator } = expression;
    const read = expression.logical ? testOf : valueIn;
    const [left, right] = [read(expression.left, probes), read(expression.right, probes)];
    if (operator === "&&") return (item, context) => Boolean(left(item, context) && right(item, context));
    if (operator === "||") return (item, context) => Boolean(left(item, context) || right(item, context));
    return (item, context) => {
      const [one, other] = [left(item, context), right(item, context)];
      if (!context.loose || operator === "!=") return compare(one, operator, other);
      return readingsOf(one, other).some((each) => readingsOf(other, one).some((to) => compare(each, operator, to)));
    };
  }
  if (expression instanceof expressions.FunctionExtension && ["match", "search"].includes(expression.name))
    return patternTest(expression, probes);
  const matches = matchesOf(expression, probes);
  return (item, context) => matches(item, context).length > 0;
}

function matchesOf(expression: Expression, probes: Probe[]): Evaluator<Json[]> {
  if (!(expression instanceof expressions.FilterQuery)) throw new PathError(`${expression} cannot stand there`);
  const [from, segments] = [expression instanceof expressions.RootQuery ? "$" : "@", legsOf(expression.path)] as const;
  probes.push({ from, segments });
  return (item, context) =>
    walk(segments, [{ value: from === "$" ? context.root : item }], context).map(({ value }) => value);
}

/** Undefined is RFC 9535's "Nothing". */
function valueIn(expression: Expression, probes: Probe[]): Evaluator<Json | undefined> {
  if (expression instanceof expressions.NumberLiteral) {
    const number = new ExactNumber(expression.token.value);
    return () => number;
  }
  if (expression instanceof expressions.FilterExpressionLiteral)
    return () => ("value" in expression ? (expression.value as Json) : null);
  const call = expression instanceof expressions.FunctionExtension ? expression : undefined;
  const argument = call?.args[0] ?? expression;
  if (call?.name === "length") {
    const read = valueIn(argument, probes);
    return (item, context) => lengthOf(read(item, context));
  }
  const matches = matchesOf(argument, probes);
  return (item, context) => {
    const found = matches(item, context);
    return call?.name === "count" ? found.length : found.length === 1 ? found[0] : undefined;
  };
}

function lengthOf(value: Json | undefined): number | undefined {
  if (typeof value === "string") return [...value].length;
  return value === undefined || isScalar(value) ? undefined : keysOf(value).length;
}

function patternTest({ name, args }: jsonpath.expressions.FunctionExtension, probes: Probe[]): Evaluator<boolean> {
  const [subject, pattern] = args as [Expression, Expression];
  const [readText, readPattern] = [valueIn(subject, probes), valueIn(pattern, probes)];
  const fixed = pattern instanceof expressions.StringLiteral ? regexOf(pattern.value, name) : undefined;
  return (item, context) => {
    const [value, source] = [readText(item, context), readPattern(item, context)];
    const text = context.loose && isNumber(value) ? String(value) : value;
    return typeof text === "string" && typeof source === "string" && (fixed ?? regexOf(source, name)).test(text);
  };
}

/** An I-Regexp (RFC 9485) is a JavaScript pattern but for its dot and its escaped hyphen. */
function regexOf(pattern: string, use: string): RegExp {
  const source = pattern.replace(/\[(?:\\.|[^\]\\])*\]|\\.|\./gs, (found) =>
    found === "." ? "[^\\n\\r]" : found === "\\-" ? "-" : found,
  );
  try {
    const regex = new RegExp(source, "u");
    return use === "match" ? new RegExp(`^(?:${source})$`, "u") : regex;
  } catch {
    throw new PathError(
      `${use}() cannot read the pattern ${JSON.stringify(pattern)}. It takes no flags, so for either case write [Aa]`,
    );
  }
}

function compare(left: Json | undefined, operator: string, right: Json | undefined): boolean {
  if (operator === "!=") return !compare(left, "==", right);
  if (operator.startsWith(">")) return compare(right, operator.replace(">", "<"), left);
  if (operator === "<=") return compare(left, "<", right) || compare(left, "==", right);
  if (left === undefined || right === undefined) return operator === "==" && left === right;
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right) === (operator === "<" ? -1 : 0);
  if (operator === "<") return typeof left === "string" && typeof right === "string" && isBefore(left, right);
  return isScalar(left) || isScalar(right) ? left === right : fingerprint(left) === fingerprint(right);
}

/** What someone may have taken a value for, who compares it with `other`. */
function readingsOf(value: Json | undefined, other: Json | undefined): (Json | undefined)[] {
  if (Array.isArray(value) && !Array.isArray(other)) return value;
  if (typeof value !== "string" || typeof other === "string") return [value];
  return [JSON_NUMBER.test(value) ? readNumber(value) : value === "true" ? true : value === "false" ? false : value];
}

/** RFC 9535 orders strings by code point, as their UTF-8 bytes do. `<` would put an emoji before U+FF5E. */
function isBefore(left: string, right: string): boolean {
  return Buffer.compare(Buffer.from(left), Buffer.from(right)) < 0;
}
