import { formatSegment } from "../../json/path";
import { escapeRegExp } from "../../text/words";
import { quoteForTemplate } from "../print/node";
import type { VariableSyntax } from "../syntax/syntax";

/** A piece of a text: as it stands, a variable as it is written in `${…}`, or a pattern for what varies. */
export type Part = string | { variable: string } | Gap;

export interface Gap {
  pattern: string;
}

export const ANY: Gap = { pattern: ".*" };

const LONGEST_PATTERN = 100;
const READS_IN_A_PATTERN = /^[\w.,:;/@?=&#%+~*()[\]-]*$/;
const PIECE_OF_PATTERN = /((?:\[[^\]]+\]|\\[dw]|\([^()]+\))(?:[+*?]|\{[\d,]+\})?)|\\([^\w])|([^\\.+*?^$()[\]{}|])/gy;

export function isGap(part: Part | undefined): part is Gap {
  return typeof part === "object" && "pattern" in part;
}

export function isVariable(part: Part): part is { variable: string } {
  return typeof part === "object" && "variable" in part;
}

/** Cuts each find out of the plain parts. `replace` gives undefined for a find that is to stay. */
export function splitParts(parts: Part[], find: RegExp, replace: (found: string) => Part[] | undefined): Part[] {
  return parts.flatMap((part): Part[] => {
    if (typeof part !== "string") return [part];
    const pieces: Part[] = [];
    let from = 0;
    for (const { 0: found, index } of part.matchAll(find)) {
      const replacement = replace(found);
      if (!replacement) continue;
      pieces.push(part.slice(from, index), ...replacement);
      from = index + found.length;
    }
    return [...pieces, part.slice(from)];
  });
}

/** Joins neighbours of one sort. */
export function joined(parts: Part[]): Part[] {
  const result: Part[] = [];
  for (const part of parts.filter((each) => each !== "")) {
    const last = result.at(-1);
    if (typeof part === "string" && typeof last === "string") result[result.length - 1] = last + part;
    else if (!isGap(part) || !isGap(last)) result.push(part);
    else result[result.length - 1] = part === ANY || last === ANY ? ANY : { pattern: last.pattern + part.pattern };
  }
  return result;
}

/** False if the parts would accept any text, or nearly. */
export function saysSomething(parts: Part[]): boolean {
  return !parts.includes(ANY) || parts.some((part) => isVariable(part) || isWordy(part));
}

export function isWordy(part: Part): boolean {
  return typeof part === "string" && /(?:[\p{L}\p{N}][^\p{L}\p{N}]*){3}/u.test(part);
}

/** A string, a pattern where that is short and has no prose in it, and otherwise a `Text`. */
export function printParts(parts: Part[]): string {
  const quoted = `"${printGapped(parts, (text) => quoteForTemplate(text).slice(1, -1))}"`;
  if (!parts.some(isGap)) return quoted;
  const reads = (part: Part): boolean => (typeof part === "string" ? READS_IN_A_PATTERN.test(part) : isGap(part));
  const pattern = parts.map((part) => (isGap(part) ? part.pattern : escapeRegExp(String(part)))).join("");
  return parts.every(reads) && !parts.includes(ANY) && pattern.length <= LONGEST_PATTERN
    ? `/^${pattern}$/`
    : `Text(${quoted})`;
}

/** With `...` for each gap. `spell` makes plain text data. */
export function printGapped(parts: Part[], spell: (text: string) => string): string {
  const print = (part: Part, index: number): string => {
    if (typeof part !== "string") return isGap(part) ? "..." : `\${${part.variable}}`;
    const next = parts[index + 1];
    // A dot would run into the gap's own, and a dollar sign would escape the variable.
    if (isGap(next)) return spell(part.replace(/\.+$/, ""));
    return next && part.endsWith("$") ? `${spell(part.slice(0, -1))}\\u0024` : spell(part);
  };
  return parts.map(print).join("");
}

/** Reads a pattern of the sort that `printParts` writes. Undefined for any other. */
export function partsOfPattern({ source, flags }: RegExp): Part[] | undefined {
  const inner = flags === "" ? /^\^(.*)\$$/.exec(source)?.[1] : undefined;
  const pieces = [...(inner ?? "").matchAll(PIECE_OF_PATTERN)];
  if (pieces.map(([found]) => found).join("") !== inner) return undefined;
  return joined(pieces.map(([, pattern, escaped, plain]) => (pattern ? { pattern } : (escaped ?? plain ?? ""))));
}

/** Reads a string or a `Text` as it is written. */
export function partsOfPieces(pieces: (string | VariableSyntax)[], hasGaps: boolean): Part[] {
  const parts = pieces.flatMap((piece): Part[] => {
    // No response gives a variable without a name, so a text with a sum in it is never rewritten.
    if (typeof piece !== "string")
      return [{ variable: piece.arithmetic ? "" : piece.name + piece.segments.map(formatSegment).join("") }];
    return hasGaps ? piece.split("...").flatMap((text, index) => (index > 0 ? [ANY, text] : [text])) : [piece];
  });
  return joined(parts);
}

export function keepsVariables(old: Part[], now: Part[]): boolean {
  const names = now.filter(isVariable).map(({ variable }) => variable);
  return old.filter(isVariable).every(({ variable }) => names.includes(variable));
}
