import type Big from "big.js";
import { toDecimal } from "../../../json/decimal";
import { isNumber, readNumber } from "../../../json/number";
import { formatSegment } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json } from "../../../json/value";
import { count } from "../../../text/words";
import type { Arithmetic, Reference, Term } from "../../syntax/syntax";
import { asNumber, MAX_EXACT_EXPONENT } from "./number";
import { instantOfDate, shift } from "./time";

/** No failure shows a value, since that may be a secret. */
export function calculate(
  { left, sign, right, unit }: Arithmetic,
  read: (reference: Reference) => Json,
  fail: (problem: string, solution?: string) => never,
): Json {
  const termValue = (term: Term): Json => (isNumber(term) ? term : read(term));
  const decimalOf = (term: Term): Big => {
    const value = termValue(term);
    const number = asNumber(value);
    if (number === undefined) {
      const solution = instantOfDate(asText(value))
        ? "Move a date or a time by an amount with a unit: ${now + 5 minutes}"
        : 'To join texts, write "${a}${b}"';
      return fail(`${termText(term)} is not a number`, solution);
    }
    const decimal = toDecimal(number);
    if (Math.abs(decimal.e) > MAX_EXACT_EXPONENT)
      fail(`a sum takes exponents up to the limit of ${MAX_EXACT_EXPONENT}`);
    return decimal;
  };
  const amount = decimalOf(right).times(sign === "-" ? -1 : 1);
  if (!unit) return readNumber(decimalOf(left).plus(amount).toFixed());
  return shift(asText(termValue(left)), amount, unit, (problem) =>
    fail(`this sum ${problem}`, "Write ${now - 5 minutes} or ${today + 7 days}. Plain numbers take no unit."),
  );
}

function termText(term: Term): string {
  return isNumber(term) ? String(term) : term.name + term.segments.map(formatSegment).join("");
}

/** "5 minutes before now", "count plus 1". */
export function arithmeticWords({ left, sign, right, unit }: Arithmetic): string {
  if (!unit) return `${termText(left)} ${sign === "+" ? "plus" : "minus"} ${termText(right)}`;
  const amount = right === 1 ? count(1, unit) : `${termText(right)} ${unit}s`;
  return `${amount} ${sign === "+" ? "after" : "before"} ${termText(left)}`;
}
