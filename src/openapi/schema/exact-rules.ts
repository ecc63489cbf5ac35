import { toDecimal } from "../../json/decimal";
import { compareNumbers, isInteger, isNumber, type JsonNumber, readNumber } from "../../json/number";
import { fingerprint, type Json } from "../../json/value";
import type { DataNode } from "../reading/data-node";
import { declaredTypes, limitsOf } from "./keywords";
import { valueListsOf } from "./merged";

/** An exact division takes as many digits as the exponents span. */
const LARGEST_EXPONENT = 1000;
const BITS = new Map([
  ["int32", 32n],
  ["int64", 64n],
]);

export const EXACT_KEYWORDS = [
  "type",
  "format",
  "enum",
  "const",
  "uniqueItems",
  "multipleOf",
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
];

/** The rules that depend on a number's digits, which Ajv would round. `wanted` is unset where the schema's template says it. */
export function brokenExactRule(schema: DataNode, value: Json): { keyword: string; wanted?: string } | undefined {
  if (valueListsOf(schema).some((list) => !list.map(fingerprint).includes(fingerprint(value))))
    return { keyword: schema.has("enum") ? "enum" : "const" };
  if (
    Array.isArray(value) &&
    schema.get("uniqueItems").value === true &&
    new Set(value.map(fingerprint)).size < value.length
  )
    return { keyword: "uniqueItems", wanted: "no item twice" };
  if (!isNumber(value)) return undefined;

  const types = declaredTypes(schema);
  if (types?.includes("integer") && !types.includes("number") && !isInteger(value)) return { keyword: "type" };
  for (const [side, inward] of [
    ["Minimum", 1],
    ["Maximum", -1],
  ] as const) {
    const broken = limitsOf(schema, side).find(
      (limit) => inward * compareNumbers(value, limit.value) < (limit.exclusive ? 1 : 0),
    );
    if (broken)
      return {
        keyword: side.toLowerCase(),
        wanted: broken.exclusive ? `a number ${inward > 0 ? "above" : "below"} ${broken.value}` : undefined,
      };
  }
  const step = schema.get("multipleOf").value;
  if (isNumber(step) && compareNumbers(step, 0) > 0 && !divides(step, value))
    return { keyword: "multipleOf", wanted: `a multiple of ${step}` };
  const bits = BITS.get(schema.get("format").text ?? "");
  const against = (limit: bigint): number => compareNumbers(value, readNumber(String(limit)));
  if (bits && (against(-(2n ** (bits - 1n))) < 0 || against(2n ** (bits - 1n)) >= 0))
    return { keyword: "format", wanted: `an integer of ${bits} bits` };
  return undefined;
}

function divides(step: JsonNumber, value: JsonNumber): boolean {
  const [divisor, dividend] = [toDecimal(step), toDecimal(value)];
  return Math.abs(dividend.e - divisor.e) <= LARGEST_EXPONENT && dividend.mod(divisor).eq(0);
}
