import { isNumber, JSON_NUMBER, type JsonNumber, readNumber } from "../../../json/number";
import type { Json } from "../../../json/value";

/** Exact sums take as many digits as the exponents span. */
export const MAX_EXACT_EXPONENT = 1000;

/** A number, or the one that a text such as a header spells. */
export function asNumber(value: Json): JsonNumber | undefined {
  if (isNumber(value)) return value;
  const digits = typeof value === "string" ? value.trim().replace(/^(-?)0+(?=\d)/, "$1") : "";
  return JSON_NUMBER.test(digits) ? readNumber(digits) : undefined;
}
