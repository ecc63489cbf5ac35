import { JSON_NUMBER, MAX_EXPONENT_DIGITS, readNumber, toJsonSpelling } from "../../../json/number";
import { escapeUnits, messageOf } from "../../../text/words";
import type { Scanner } from "../scanner";
import type { InterpolationSyntax, LiteralSyntax, RegexSyntax, VariableSyntax } from "../syntax";
import { readVariable } from "./variable";

const NUMBER_LIKE = /[+-]?[\w.]*(?:(?<=[eE])[+-]\d+)?/y;
const PLAIN_STRING = /"[^"\\$\n\r]*"|'[^'\\$\n\r]*'/y;
const REGEX_FLAGS = /[a-z]*/y;

export function readNumberLiteral(scanner: Scanner): LiteralSyntax {
  const start = scanner.at;
  const written = scanner.read(NUMBER_LIKE) ?? "";
  if (JSON_NUMBER.test(written)) return { kind: "literal", value: readNumber(written), start, end: scanner.at };
  const spelling = toJsonSpelling(written);
  if (spelling === undefined)
    scanner.fail(`${written} is not a JSON number`, "If it is text, put it in quotes.", start);
  if (!JSON_NUMBER.test(spelling)) {
    scanner.fail(`this exponent is past the limit of ${MAX_EXPONENT_DIGITS} digits`, undefined, start);
  }
  return { kind: "literal", value: readNumber(spelling), start, end: scanner.at };
}

/** Variables are found before escapes are decoded, so that `\${x}` is plain text. */
export function readString(scanner: Scanner): LiteralSyntax | InterpolationSyntax {
  const start = scanner.at;
  const plain = scanner.read(PLAIN_STRING);
  if (plain) return { kind: "literal", value: plain.slice(1, -1), start, end: scanner.at };
  const quote = scanner.text.charAt(scanner.at++);
  const parts: (string | VariableSyntax)[] = [];
  let from = scanner.at;
  const endPiece = (end: number): number => parts.push(decode(scanner, quote, from, end));
  while (scanner.next !== quote) {
    const at = scanner.at;
    const character = scanner.next;
    if (character === "" || character === "\n" || character === "\r") {
      scanner.fail(
        "this string is not closed",
        `End it with ${quote} on the same line. Write a line break as \\n`,
        start,
      );
    } else if (character === "\\") {
      if (!scanner.take("\\\r\n")) scanner.at += 2;
    } else if (character === "$" && scanner.take("$${")) {
      endPiece(at);
      from = at + 1;
    } else if (character === "$" && scanner.text.startsWith("${", at)) {
      endPiece(at);
      parts.push(readVariable(scanner));
      from = scanner.at;
    } else {
      scanner.at++;
    }
  }
  endPiece(scanner.at++);
  const span = { start, end: scanner.at };
  return parts.every((part) => typeof part === "string")
    ? { kind: "literal", value: parts.join(""), ...span }
    : { kind: "interpolation", parts, ...span };
}

function decode(scanner: Scanner, quote: string, start: number, end: number): string {
  const raw = scanner.text.slice(start, end);
  if (!raw.includes("\\")) return raw;
  // json5 prints a warning for these two characters unless they are escaped.
  const quiet = raw.replace(/\\[\s\S]|([\u2028\u2029])/g, (found, separator) =>
    separator ? escapeUnits(found) : found,
  );
  return (
    readJson5<string>(quote + quiet + quote) ??
    scanner.fail("this string has a bad escape", "Write a backslash as \\\\", start + raw.indexOf("\\"))
  );
}

export function readJson5<Value>(text: string): Value | undefined {
  try {
    return (require("json5") as typeof import("json5")).parse(text);
  } catch {
    return undefined;
  }
}

export function readRegex(scanner: Scanner): RegexSyntax {
  const start = scanner.at++;
  for (let inClass = false; inClass || scanner.next !== "/"; scanner.at++) {
    if (scanner.next === "" || scanner.next === "\n")
      scanner.fail("this pattern is not closed", "End it with /", start);
    if (scanner.next === "\\") scanner.at++;
    else if (scanner.next === "[" || scanner.next === "]") inClass = scanner.next === "[";
  }
  const pattern = scanner.text.slice(start + 1, scanner.at++);
  const flags = scanner.read(REGEX_FLAGS) ?? "";
  if (/[gy]/.test(flags)) scanner.fail("the flags g and y have no meaning here", "Leave them out.", start);
  if (/(?<!\\)\$\{/.test(pattern)) {
    scanner.fail("a pattern cannot hold a variable", 'Write Text("... ${name} ...") instead.', start);
  }
  try {
    return { kind: "regex", regex: new RegExp(pattern, flags), start, end: scanner.at };
  } catch (error) {
    scanner.fail(messageOf(error), undefined, start);
  }
}
