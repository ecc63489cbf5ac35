/** Template text that is not yet broken into lines. */
export type Sketch = string | Sketch[] | { open: "{" | "["; entries: Sketch[] };

export interface Style {
  /** The white space that begins the current line. Undefined keeps everything on that line. */
  margin: string | undefined;
  indent: string;
  trailingComma: boolean;
}

const WIDEST_LINE = 72;

function isList(sketch: Sketch): sketch is Exclude<Sketch, string | Sketch[]> {
  return typeof sketch !== "string" && !Array.isArray(sketch);
}

function holdsObject(sketch: Sketch): boolean {
  if (typeof sketch === "string") return false;
  return isList(sketch) ? sketch.open === "{" && sketch.entries.length > 0 : sketch.some(holdsObject);
}

/** A list stays on one line if it is short and flat. With `spread`, the outermost object never does. */
export function layOutSketch(sketch: Sketch, style: Style, spread = false): string {
  if (typeof sketch === "string") return sketch;
  if (!isList(sketch)) return sketch.map((part, index) => layOutSketch(part, style, spread && index < 2)).join("");
  const { open, entries } = sketch;
  const close = open === "{" ? "}" : "]";
  if (entries.length === 0) return open + close;
  const { margin, indent, trailingComma } = style;
  if (margin === undefined || !((spread && open === "{") || entries.some(holdsObject))) {
    const padding = open === "{" ? " " : "";
    const flat = entries.map((entry) => layOutSketch(entry, { ...style, margin: undefined }));
    const line = open + padding + flat.join(", ") + padding + close;
    if (margin === undefined || margin.length + line.length <= WIDEST_LINE) return line;
  }
  const lines = entries.map((entry) => margin + indent + layOutSketch(entry, { ...style, margin: margin + indent }));
  return `${open}\n${lines.join(",\n")}${trailingComma ? "," : ""}\n${margin}${close}`;
}

export function marginAt(text: string, offset: number): string {
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, offset))?.[0] ?? "";
}

/** The style of the text around `offset`. A template on one line stays on one. */
export function styleAt(text: string, offset: number): Style {
  const isOneLine = !text.trim().includes("\n") && text.trim().length > 2;
  return {
    margin: isOneLine ? undefined : marginAt(text, offset),
    indent: /^[ \t]+(?=\S)/m.exec(text)?.[0] ?? "  ",
    trailingComma: !quotesKeys(text),
  };
}

/** True for a template that is written like JSON, so that it stays so. */
export function quotesKeys(text: string): boolean {
  return /[{,]\s*"\w+"\s*:/.test(text) && !/^\s*(?:[{[]\s*)*\w+\s*(?::|=>)/m.test(text);
}
