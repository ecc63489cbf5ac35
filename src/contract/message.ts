import { TemplateError } from "../template/syntax/error";
import type { Source } from "../template/syntax/source";
import type { ActionOf, Pair } from "./action";

export interface WrittenMessage {
  first: Source;
  headers: Pair[];
  body: Source;
}

export function splitRequestLine(line: Source): [method: string, url: Source] {
  const [, method, url] = /^([A-Z][A-Z-]*) +(\S.*?)(?: +HTTP\/[\d.]+)?$/.exec(line.text) ?? [];
  if (!method || !url) throw new TemplateError(line, 0, "this is not a request line", "Write it like: POST /comments");
  return [method, { ...line, text: url, indent: (line.indent ?? 0) + line.text.indexOf(url) }];
}

/** Splits a doc string that is written like an HTTP message, keeping each part's place in the feature. */
export function splitMessage(source: Source): WrittenMessage {
  const lines = source.text.split("\n");
  const part = (index: number, text: string, column = 0): Source => ({
    text,
    file: source.file,
    line: (source.line ?? 1) + index,
    indent: (source.indent ?? 0) + column,
  });
  const start = Math.max(
    0,
    lines.findIndex((line) => line.trim() !== ""),
  );
  const blank = lines.findIndex((line, index) => index > start && line.trim() === "");
  const end = blank < 0 ? lines.length : blank;
  const headers = lines.slice(start + 1, end).map((line, offset): Pair => {
    const index = start + 1 + offset;
    const [, name, gap = "", value = ""] = /^([\w!#$%&'*+.^`|~-]+)(:\s*)(.*)$/.exec(line) ?? [];
    if (name) return [part(index, name), part(index, value.trimEnd(), name.length + gap.length)];
    throw new TemplateError(
      part(index, line),
      0,
      "this is not a header",
      "Write Name: value, or put a blank line before the body.",
    );
  });
  return {
    first: part(start, lines[start]?.trim() ?? ""),
    headers,
    body: part(end + 1, lines.slice(end + 1).join("\n")),
  };
}

/** Whether the body is a template depends on the response. Without one, the feature's own signs must do. */
export function likelyTemplateIn({ headers, body }: ActionOf<"expectResponse">): Source | undefined {
  const saysJson = headers.some(({ name, value }) => /^content-type$/i.test(name.text) && /json/.test(value.text));
  // A line of a log, such as "[INFO] Started", is no list.
  const looksLikeOne = /^\s*(?:\{|\[(?![^[\]{}"']*\] *[^\s/])|[A-Z]\w+\()/.test(body.text);
  return body.text.trim() !== "" && (saysJson || looksLikeOne) ? body : undefined;
}
