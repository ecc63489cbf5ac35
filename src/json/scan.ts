import { JsonError } from "./error";
import { JSON_NUMBER, type JsonNumber, MAX_EXPONENT_DIGITS, readNumber } from "./number";

/**
 * `JSON.parse` would alter some numbers, so each of those is swapped for `PLACEHOLDER + its index` first.
 * Real numbers this large are swapped too, so a response cannot imitate a placeholder.
 */
export const PLACEHOLDER = 1e15;
const SAFE_DIGITS = 15;

export interface Scan {
  /** The text to give to `JSON.parse`. */
  text: string;
  numbers: JsonNumber[];
  /** How many keys are written. A parsed value with fewer has lost a repeated one. */
  keys: number;
}

const QUOTE = 0x22;
const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const LOWER_CASE = 0x20;
const LETTER_E = 0x65;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** One pass for all that `JSON.parse` would hide. Syntax errors are left to it. */
export function scan(text: string, maxDepth: number): Scan {
  const numbers: JsonNumber[] = [];
  const length = text.length;
  let swapped = "";
  let copiedTo = 0;
  let keys = 0;
  let depth = 0;
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      at = endOfString(text, at);
    } else if (code === COLON) {
      keys++;
    } else if (code > COLON) {
      // Square brackets differ from braces by the same bit as capitals from small letters.
      const bracket = code | LOWER_CASE;
      if (bracket === CLOSE_BRACE) depth--;
      else if (bracket === OPEN_BRACE && ++depth > maxDepth) {
        throw new JsonError(`it is nested more than ${maxDepth} levels deep (the maxDepth limit)`, text, at);
      }
    } else if (code >= ZERO || code === MINUS) {
      const start = at;
      let dot = -1;
      let exponent = false;
      while (++at < length) {
        const next = text.charCodeAt(at);
        if (next >= ZERO && next <= NINE) continue;
        if (next === DOT) dot = at;
        else if ((next | LOWER_CASE) === LETTER_E || next === PLUS || next === MINUS) exponent = true;
        else break;
      }
      const respelled = dot >= 0 && (text.charCodeAt(at - 1) === ZERO || isTiny(text, dot));
      const number = exponent || respelled || at - start > SAFE_DIGITS ? numberToSwap(text, start, at) : undefined;
      if (number !== undefined) {
        swapped += text.slice(copiedTo, start) + placeholderFor(numbers.push(number) - 1);
        copiedTo = at;
      }
      at--;
    }
  }
  return { text: copiedTo === 0 ? text : swapped + text.slice(copiedTo), numbers, keys };
}

function endOfString(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

/** JavaScript prints 0.0000001 as 1e-7. */
function isTiny(text: string, dot: number): boolean {
  return text.charCodeAt(dot + 1) === ZERO && text.startsWith("000000", dot + 1);
}

function numberToSwap(text: string, start: number, end: number): JsonNumber | undefined {
  const spelling = text.slice(start, end);
  if (!JSON_NUMBER.test(spelling)) {
    if (!/[eE][+-]?\d{16}/.test(spelling)) return undefined;
    throw new JsonError(`a number's exponent is past the limit of ${MAX_EXPONENT_DIGITS} digits`, text, start);
  }
  const number = readNumber(spelling);
  return typeof number === "number" && number < PLACEHOLDER ? undefined : number;
}

/** Built as text, since printing a number this large is slow. The space keeps it from joining bad input before it. */
function placeholderFor(index: number): string {
  return ` 1${String(index).padStart(SAFE_DIGITS, "0")}`;
}
