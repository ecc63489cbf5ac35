import { positionIn, type Source } from "../syntax/source";

/** Template text that is not yet broken into lines. */
export type Doc = string | Doc[] | { open: keyof typeof CLOSING; entries: Doc[] };

export interface Style {
  /** The white space that begins the current line. Undefined keeps everything on that line. */
  margin: string | undefined;
  indent: string;
  trailingComma: boolean;
}

const CLOSING = { "{": "}", "[": "]", "(": ")" };
const WIDEST_LINE = 72;

function isList(sketch: Doc): sketch is Exclude<Doc, string | Doc[]> {
  return typeof sketch !== "string" && !Array.isArray(sketch);
}

function holdsObject(sketch: Doc): boolean {
  if (typeof sketch === "string") return false;
  if (!isList(sketch)) return sketch.some(holdsObject);
  return sketch.open === "(" ? sketch.entries.some(holdsObject) : sketch.open === "{" && sketch.entries.length > 0;
}

/** A list stays on one line if it is short and flat. With `spread`, the outermost object never does. */
export function printDoc(sketch: Doc, style: Style, spread = false): string {
  if (typeof sketch === "string") return sketch;
  if (!isList(sketch)) return sketch.map((part, index) => printDoc(part, style, spread && index < 2)).join("");
  const { open, entries } = sketch;
  const close = CLOSING[open];
  if (entries.length === 0) return open + close;
  const { margin, indent, trailingComma } = style;
  if (margin === undefined || !((spread && open === "{") || entries.some(holdsObject))) {
    const padding = open === "{" ? " " : "";
    const flat = entries.map((entry) => printDoc(entry, { ...style, margin: undefined }));
    const line = open + padding + flat.join(", ") + padding + close;
    if (margin === undefined || margin.length + line.length <= WIDEST_LINE) return line;
  }
  const lines = entries.map((entry) => margin + indent + printDoc(entry, { ...style, margin: margin + indent }));
  return `${open}\n${lines.join(",\n")}${trailingComma ? "," : ""}\n${margin}${close}`;
}

export const PLAIN_STYLE: Style = { margin: "", indent: "  ", trailingComma: true };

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
