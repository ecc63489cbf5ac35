import { positionIn, type Source } from "../syntax/source";

/** Template text that is not yet broken into lines. An array is its parts, one after the other. */
export type Doc = string | Doc[] | List;

export interface List {
  open: keyof typeof CLOSING;
  entries: (Doc | Commented)[];
  /** A comment on the line of the opening bracket. */
  opening?: string;
  /** Comment lines after the last entry. */
  closing?: string[];
}

/** An entry of a list. Each comment has its `//`, and an empty line above stays empty. */
export interface Commented {
  doc: Doc;
  above?: string[];
  beside?: string;
}

export interface Style {
  /** The white space that begins the current line. Undefined keeps everything on that line, but for comments. */
  margin: string | undefined;
  indent: string;
  trailingComma: boolean;
}

export const PLAIN_STYLE: Style = { margin: "", indent: "  ", trailingComma: true };

const CLOSING = { "{": "}", "[": "]", "(": ")" };
const WIDEST_LINE = 72;

const isList = (doc: Doc): doc is List => typeof doc !== "string" && !Array.isArray(doc);
const asCommented = (entry: Doc | Commented): Commented =>
  typeof entry === "object" && "doc" in entry ? entry : { doc: entry };

function holdsObject(entry: Doc | Commented): boolean {
  const { doc } = asCommented(entry);
  if (typeof doc === "string") return false;
  if (!isList(doc)) return doc.some(holdsObject);
  return doc.open === "(" ? doc.entries.some(holdsObject) : doc.open === "{" && doc.entries.length > 0;
}

function hasComment(entry: Doc | Commented): boolean {
  const { doc, above, beside } = asCommented(entry);
  if (above?.length || beside) return true;
  if (typeof doc === "string") return false;
  return isList(doc)
    ? Boolean(doc.opening || doc.closing?.length) || doc.entries.some(hasComment)
    : doc.some(hasComment);
}

/** A whole template, for a doc string or a shape's file. */
export function printTemplate(doc: Doc, style = PLAIN_STYLE): string {
  return printDoc(doc, style, true);
}

/** For a table's cell or a step's line. The doc must have no comments. */
export function printOneLine(doc: Doc): string {
  return printDoc(doc, { ...PLAIN_STYLE, margin: undefined });
}

/** A list stays on one line if it is short, flat and without comments. With `isRoot`, the outermost object never does. */
export function printDoc(doc: Doc, style: Style, isRoot = false): string {
  if (typeof doc === "string") return doc;
  if (!isList(doc)) return doc.map((part, index) => printDoc(part, style, isRoot && index < 2)).join("");
  const { open, entries } = doc;
  if (!hasComment(doc)) {
    if (entries.length === 0) return open + CLOSING[open];
    if (style.margin === undefined) return printFlat(doc);
    const line = (isRoot && open === "{") || entries.some(holdsObject) ? undefined : printFlat(doc);
    if (line !== undefined && style.margin.length + line.length <= WIDEST_LINE) return line;
  }
  return printBroken(doc, style);
}

function printFlat(entry: Doc | Commented): string {
  const { doc } = asCommented(entry);
  if (typeof doc === "string") return doc;
  if (!isList(doc)) return doc.map(printFlat).join("");
  const padding = doc.open === "{" && doc.entries.length > 0 ? " " : "";
  return doc.open + padding + doc.entries.map(printFlat).join(", ") + padding + CLOSING[doc.open];
}

function printBroken({ open, entries, opening, closing = [] }: List, style: Style): string {
  const outer = style.margin ?? "";
  const margin = outer + style.indent;
  const indented = (line: string): string => line && margin + line;
  const lines = entries.map(asCommented).flatMap(({ doc, above = [], beside }, index) => {
    const comma = style.trailingComma || index < entries.length - 1 ? "," : "";
    return [
      ...above.map(indented),
      margin + printDoc(doc, { ...style, margin }) + comma + (beside ? ` ${beside}` : ""),
    ];
  });
  return [open + (opening ? ` ${opening}` : ""), ...lines, ...closing.map(indented), outer + CLOSING[open]].join("\n");
}

const styles = new WeakMap<Source, Style & { quotesKeys: boolean }>();

/** A template on one line stays on one, and one that is written like JSON stays so. */
export function styleOf(source: Source): Style & { quotesKeys: boolean } {
  const known = styles.get(source);
  if (known) return known;
  const { text } = source;
  const quotesKeys = /[{,]\s*"\w+"\s*:/.test(text) && !/^[ \t{[]*\w+\s*(?::|=>)/m.test(text);
  const style = {
    margin: !text.trim().includes("\n") && text.trim().length > 2 ? undefined : "",
    indent: /^[ \t]+(?=\S)/m.exec(text)?.[0] ?? PLAIN_STYLE.indent,
    trailingComma: !quotesKeys,
    quotesKeys,
  };
  styles.set(source, style);
  return style;
}

/** The style of the text around `offset`. */
export function styleAt(source: Source, offset: number): Style {
  const style = styleOf(source);
  if (style.margin === undefined) return style;
  const lineStart = offset - (positionIn(source, offset).column - 1 - (source.indent ?? 0));
  return { ...style, margin: /^[ \t]*/.exec(source.text.slice(lineStart, offset))?.[0] ?? "" };
}
