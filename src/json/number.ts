import { toDecimal } from "./decimal";

/**
 * A JSON number that a JavaScript number would round (`9007199254740993`) or respell (`4.0`).
 * Every other number is a plain `number`.
 */
export class ExactNumber {
  /** @param text The number as it was written. */
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }

  /** A plain number where no value is lost, and otherwise the digits as a string. */
  toJSON(): number | string {
    return toDouble(this) ?? this.text;
  }
}

export type JsonNumber = number | ExactNumber;

/** Longer exponents would themselves be rounded in a comparison. */
export const MAX_EXPONENT_DIGITS = 15;
export const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d{1,15})?$/;
const DIGITS_ONLY = /^-?\d+$/;

export function isNumber(value: unknown): value is JsonNumber {
  return typeof value === "number" || value instanceof ExactNumber;
}

/** `text` must be a JSON number. */
export function readNumber(text: string, isDigitsOnly = DIGITS_ONLY.test(text)): JsonNumber {
  // A double prints at most 17 significant digits, so most long ids are settled without converting them.
  if (isDigitsOnly && text.length - Number(text[0] === "-") > 18 && !text.endsWith("00")) return new ExactNumber(text);
  const double = Number(text);
  return spellNumber(double) === text ? double : new ExactNumber(text);
}

export function spellNumber(value: JsonNumber): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

export function compareNumbers(left: JsonNumber, right: JsonNumber): number {
  // Rounding keeps order, so only numbers that round to the same double need their digits compared.
  const roundedLeft = typeof left === "number" ? left : Number(left.text);
  const roundedRight = typeof right === "number" ? right : Number(right.text);
  if (roundedLeft !== roundedRight) return roundedLeft < roundedRight ? -1 : 1;
  return String(left) === String(right) ? 0 : toDecimal(left).cmp(toDecimal(right));
}

export function isInteger(value: unknown): value is JsonNumber {
  if (typeof value === "number") return Number.isInteger(value);
  if (!(value instanceof ExactNumber)) return false;
  if (DIGITS_ONLY.test(value.text)) return true;
  const { c: digits, e: exponent } = toDecimal(value);
  return digits.length - 1 <= exponent;
}

/** The plain number of the same value, if there is one. */
export function toDouble(value: JsonNumber): number | undefined {
  if (typeof value === "number") return value;
  const double = Number(value.text);
  return Number.isFinite(double) && compareNumbers(double, value) === 0 ? double : undefined;
}

/** One text for all spellings of a value. */
export function canonicalNumber(value: JsonNumber): string {
  return String(toDouble(value) ?? toDecimal(value));
}

const DECIMAL = /^([+-]?)(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?([eE][+-]?\d+)?$/;
const HEXADECIMAL = /^([+-]?)(0[xX][\da-fA-F]{1,1000})$/;

/** The JSON spelling of a number that JSON5 or YAML also allows, such as `+1`, `.5`, `5.` or `0xff`. */
export function toJsonSpelling(written: string): string | undefined {
  const hexadecimal = HEXADECIMAL.exec(written);
  if (hexadecimal) return `${hexadecimal[1] === "-" ? "-" : ""}${BigInt(hexadecimal[2] as string)}`;
  const decimal = DECIMAL.exec(written);
  if (!decimal) return undefined;
  const [, sign, whole = "0", fraction, exponent = ""] = decimal;
  return `${sign === "-" ? "-" : ""}${whole}${fraction ? `.${fraction}` : ""}${exponent}`;
}
