import { plain } from "../../../contract/draft";
import { printKey, stringify } from "../../../json/print";
import { isScalar, type Json } from "../../../json/value";
import { type Doc, printDoc } from "../../../template/print/layout";
import { quoteForTemplate } from "../../../template/print/node";
import type { Source } from "../../../template/syntax/source";
import { escapeUnits } from "../../../text/words";
import { untranslatable } from "./pending";

/**
 * Plain text in which variables stand between two characters that Unicode keeps for a program's own use. It can be
 * parsed and joined like any text, and a `${` in it is only text.
 */
export type MarkedText = string;

export const MARK = /\ufdd0[^\ufdd1]*\ufdd1/;

export const mark = (variable: string): MarkedText => `\ufdd0${variable}\ufdd1`;

/** Every text from an input goes through this, so that it cannot pass for a variable. */
export function unmarked(text: string): MarkedText {
  return /[\ufdd0\ufdd1]/.test(text) ? untranslatable("this text holds a Unicode noncharacter") : text;
}

/** Text at the even places, and variables at the odd ones. */
export const splitAtMarks = (text: MarkedText): string[] => text.split(/[\ufdd0\ufdd1]/);

export const variablesIn = (text: MarkedText): string[] => splitAtMarks(text).filter((_, index) => index % 2);

/** The variable that is the whole of the text, if one is. */
export const soleVariable = (text: MarkedText): string | undefined => /^\ufdd0([^\ufdd1]*)\ufdd1$/.exec(text)?.[1];

function print(text: MarkedText, escaped: (piece: string, isLast: boolean) => string): string {
  return splitAtMarks(text)
    .map((piece, index, all) => (index % 2 ? `\${${piece}}` : escaped(piece, index === all.length - 1)))
    .join("");
}

/** For a URL, a header, a path or a text body. */
export function sourceOf(text: MarkedText): Source {
  if (text.includes("$\ufdd0")) untranslatable("a variable cannot follow a $ in plain text");
  return { text: print(text, (piece) => plain(piece).text) };
}

/** A string in a template. */
export function quoted(text: MarkedText): string {
  const inside = print(text, (piece, isLast) => {
    const escaped = quoteForTemplate(piece).slice(1, -1);
    return isLast ? escaped : escaped.replace(/\$$/, escapeUnits);
  });
  return `"${inside}"`;
}

/** A value as a template. `string` spells each of its strings, and `key` each key that cannot stand bare. */
export function sketchOf(value: Json, string: (text: string) => string, key: (text: string) => string): Doc {
  if (typeof value === "string") return string(value);
  if (isScalar(value)) return stringify(value);
  const inner = (item: Json): Doc => sketchOf(item, string, key);
  if (Array.isArray(value)) return { open: "[", entries: value.map(inner) };
  const label = (name: string): string => (name.includes("$") ? key(name) : printKey(name, key));
  return { open: "{", entries: Object.entries(value).map(([name, item]) => [`${label(name)}: `, inner(item)]) };
}

export function templateOf(sketch: Doc): Source {
  return { text: printDoc(sketch, { margin: "", indent: "  ", trailingComma: true }) };
}
