import { JsonError } from "./error";
import { JSON_NUMBER, type JsonNumber, MAX_EXPONENT_DIGITS, readNumber } from "./number";

/**
 * `JSON.parse` would alter some numbers, so each of those is swapped for `PLACEHOLDER - its index` first, which is quick
 * to print and to read. Real numbers this low are swapped too, so a response cannot imitate a placeholder.
 */
export const PLACEHOLDER = -1e8;
const PLACEHOLDER_LENGTH = String(PLACEHOLDER).length;
const SAFE_DIGITS = 15;
const PIECES_AT_ONCE = 1000;
/** So many characters of a string are read one by one, and make its print. Searching is quicker for the rest. */
const SHORT_STRING = 24;
/** The print of a key that another spelling may repeat. */
const ESCAPED = -1;
/** In a wider object, counting its keys afterwards is quicker than comparing them here. */
const MOST_KEYS_COMPARED = 32;
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

export interface Scan {
  /** The text to give to `JSON.parse`. */
  text: string;
  numbers: JsonNumber[];
  /** How many keys are written. A parsed value with fewer has lost a repeated one. */
  keys: number;
  /** False if the keys of each object plainly differ. */
  mayRepeatKeys: boolean;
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
  const pieces: (string | number)[] = [];
  let swapped = "";
  /** The prints of the keys of the objects that are open, and where those of each depth begin. */
  const prints: number[] = [];
  const firstPrints: number[] = [];
  const codes = codesOf(text);
  const { length } = codes;
  let [copiedTo, keys, depth, printed, print] = [0, 0, 0, 0, 0];
  let mayRepeatKeys = false;
  for (let at = 0; at < length; at++) {
    const code = codes[at] as number;
    if (code === QUOTE) {
      const opening = at;
      let next = 0;
      for (print = 0; ++at < length && at - opening < SHORT_STRING; print = ((print << 5) - print + next) & 0xffffff) {
        next = codes[at] as number;
        if (next === QUOTE || next === BACKSLASH) break;
      }
      if (next !== QUOTE) {
        at = endOfString(text, opening);
        if (next === BACKSLASH) print = ESCAPED;
      }
    } else if (code === COLON) {
      keys++;
      if (mayRepeatKeys) continue;
      const first = firstPrints[depth] as number;
      for (let earlier = first; earlier < printed; earlier++) mayRepeatKeys ||= prints[earlier] === print;
      mayRepeatKeys ||= print === ESCAPED || printed - first >= MOST_KEYS_COMPARED;
      prints[printed++] = print;
    } else if (code > COLON) {
      // Square brackets differ from braces by the same bit as capitals from small letters.
      const bracket = code | LOWER_CASE;
      if (bracket === CLOSE_BRACE) printed = firstPrints[depth--] ?? 0;
      else if (bracket === OPEN_BRACE) {
        if (++depth > maxDepth)
          throw new JsonError(`it is nested more than ${maxDepth} levels deep (the maxDepth limit)`, text, at);
        firstPrints[depth] = printed;
      }
    } else if (code >= ZERO || code === MINUS) {
      const start = at;
      let dot = -1;
      let exponent = false;
      while (++at < length) {
        const next = codes[at] as number;
        if (next >= ZERO && next <= NINE) continue;
        if (next === DOT) dot = at;
        else if ((next | LOWER_CASE) === LETTER_E || next === PLUS || next === MINUS) exponent = true;
        else break;
      }
      const respelled = dot >= 0 && (codes[at - 1] === ZERO || (codes[dot + 1] === ZERO && isTiny(text, dot)));
      const isLow = code === MINUS && (dot < 0 ? at : dot) - start >= PLACEHOLDER_LENGTH;
      if (exponent || respelled || isLow || at - start > SAFE_DIGITS) {
        const number = numberToSwap(text, start, at, dot < 0 && !exponent && code > ZERO);
        if (number !== undefined) {
          pieces.push(text.slice(copiedTo, start), PLACEHOLDER - numbers.push(number) + 1);
          copiedTo = at;
          // Joined as it goes, so that the pieces die young.
          if (pieces.length > PIECES_AT_ONCE) swapped += pieces.splice(0).join("");
        }
      }
      at--;
    }
  }
  return {
    text: copiedTo === 0 ? text : swapped + pieces.join("") + text.slice(copiedTo),
    numbers,
    keys,
    mayRepeatKeys,
  };
}

/** `charCodeAt` asks at each call how the string is stored, which takes longer than this copy. */
function codesOf(text: string): Uint16Array {
  const bytes = Buffer.from(text, "utf16le");
  if (!IS_LITTLE_ENDIAN) bytes.swap16();
  return new Uint16Array(bytes.buffer, bytes.byteOffset, text.length);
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
  return text.startsWith("000000", dot + 1);
}

function numberToSwap(text: string, start: number, end: number, isNatural: boolean): JsonNumber | undefined {
  const spelling = text.slice(start, end);
  if (!isNatural && !JSON_NUMBER.test(spelling)) {
    if (!/[eE][+-]?\d{16}/.test(spelling)) return undefined;
    throw new JsonError(`a number's exponent is past the limit of ${MAX_EXPONENT_DIGITS} digits`, text, start);
  }
  const number = readNumber(spelling, isNatural);
  return typeof number === "number" && number > PLACEHOLDER ? undefined : number;
}
