import { isScalar } from "../../../../json/value";
import { untranslatable } from "../../common/pending";
import { type Claim, dataOf, memberOf, numberOf, type Test, unknown, type Value } from "./values";

const isUndefined = (value: Value): boolean => value.kind === "data" && value.data === undefined;

export const condition = (subject: Value, test: Test, isNegated = false): Value => ({
  kind: "condition",
  claims: [{ subject, test, isNegated }],
});

/** What it means that a value is truthy. */
export function claimsOf(value: Value): Claim[] {
  return value.kind === "condition" ? value.claims : [{ subject: value, test: { is: "truthy" } }];
}

export function not(value: Value): Value {
  const [only, other] = claimsOf(value);
  return only && !other
    ? condition(only.subject, only.test, !only.isNegated)
    : unknown("the opposite of several checks");
}

export function both(...values: Value[]): Value {
  return { kind: "condition", claims: values.flatMap(claimsOf) };
}

/** Only choices for one subject can be joined. */
export function either(left: Value, right: Value): Value {
  const [first, second, third] = [...claimsOf(left), ...claimsOf(right)];
  if (first?.test.is !== "oneOf" || second?.test.is !== "oneOf" || third || first.isNegated || second.isNegated)
    unknown("this ||");
  if (JSON.stringify(first.subject) !== JSON.stringify(second.subject)) unknown("an || of different things");
  const isLoose = first.test.isLoose && second.test.isLoose;
  return condition(first.subject, { is: "oneOf", choices: [...first.test.choices, ...second.test.choices], isLoose });
}

export function equal(left: Value, right: Value, how: "strict" | "loose" | "deep"): Value {
  if ((left.kind === "data" && right.kind !== "data") || (left.kind === "body" && right.kind === "length"))
    return equal(right, left, how);
  if (JSON.stringify(left) === JSON.stringify(right) && left.kind !== "data") return condition(left, { is: "defined" });
  const isNull = right.kind === "data" && right.data === null;
  if (isUndefined(right) || (isNull && how === "loose"))
    return condition(left, { is: how === "loose" ? "present" : "defined" }, true);
  const expected = dataOf(right);
  if (left.kind === "condition") return expected === true ? left : expected === false ? not(left) : unknown();
  if (left.kind === "type") return typeOf(left.of, String(expected));
  if (how !== "deep" && !isScalar(expected))
    untranslatable("two objects are never the same one, so this says nothing of the response");
  const isCounted = left.kind === "length" && right.kind === "body";
  const same = condition(left, { is: "oneOf", choices: [expected], isLoose: how === "loose" });
  return isCounted ? both(condition(right, { is: "type", type: "number" }), same) : same;
}

/** JavaScript's `typeof`, for which a list and null are objects too. */
function typeOf(subject: Value, type: string): Value {
  if (type === "undefined") return condition(subject, { is: "defined" }, true);
  return condition(subject, { is: "type", type: type === "object" ? "typeof object" : type });
}

export function bounded(subject: Value, is: "above" | "least" | "below" | "most", bound: Value | undefined): Value {
  return condition(subject, { is, bound: numberOf(bound) });
}

export function having(holder: Value, key: string): Value {
  return condition(memberOf(holder, key), { is: "defined" });
}
