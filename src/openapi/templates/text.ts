import { printKey, stringify } from "../../json/print";
import { isScalar, type Json } from "../../json/value";
import { quoteForTemplate } from "../../template/print/node";
import { indent, reveal } from "../../text/words";

const WIDEST_LIST = 72;
const WIDEST_COMMENT = 100;
const LINE_OF_WORDS = new RegExp(`\\S.{0,${WIDEST_COMMENT - 4}}(?= |$)|\\S+`, "g");

export const ANYTHING = "Wildcard";

export interface Entry {
  text: string;
  comment?: string;
}

/** A list stays on one line if it is short and has no comment. */
export function list(open: string, entries: Entry[], close: string): string {
  const padding = open === "{" && entries.length > 0 ? " " : "";
  const line = open + padding + entries.map(({ text }) => text).join(", ") + padding + close;
  const isFlat = line.length <= WIDEST_LIST && !line.includes("\n") && entries.every(({ comment }) => !comment?.trim());
  if (isFlat) return line;
  const lines = entries.map(({ text, comment = "" }) => {
    const above = commented(comment);
    const fitsBeside = above && text.length + above.length < WIDEST_COMMENT && !(text + above.trim()).includes("\n");
    return fitsBeside ? `${text}, ${above.trim()}` : `${above}${text},`;
  });
  return `${open}\n${indent(lines.join("\n"))}\n${close}`;
}

/** Lines to stand above something. */
export function commented(text: string): string {
  const lines = text
    .split(/[\n\r\u2028\u2029]/)
    .flatMap((line) => line.replace(/\s+/g, " ").match(LINE_OF_WORDS) ?? []);
  return lines.map((line) => `// ${reveal(line.trim())}\n`).join("");
}

export function field(key: string, template: string): string {
  return `${printKey(key, quoteForTemplate)}: ${template}`;
}

/** `Name(subject, { options })`, without the options that are undefined. */
export function form(name: string, subject: string, options: Record<string, unknown> = {}): string {
  const given = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}`));
  return `${name}(${subject}${given.length > 0 ? `, { ${given.join(", ")} }` : ""})`;
}

export function combined(name: "OneOf" | "AllOf", templates: string[]): string {
  const distinct = [...new Set(templates)];
  return distinct.length === 1
    ? (distinct[0] as string)
    : list(
        `${name}(`,
        distinct.map((text) => ({ text })),
        ")",
      );
}

/** The template that is exactly this value. */
export function literal(value: Json): string {
  if (isScalar(value)) return typeof value === "string" ? quoteForTemplate(value) : stringify(value);
  if (Array.isArray(value))
    return list(
      "[",
      value.map((item) => ({ text: literal(item) })),
      "]",
    );
  return list(
    "{",
    Object.entries(value).map(([key, item]) => ({ text: field(key, literal(item)) })),
    "}",
  );
}
