import type { DocString } from "./feature-step";

export const JSON_TYPE = "application/json";
export const TEXT_TYPE = "text/plain; charset=utf-8";
const JSON_MARKS = ["", "json", "json5", "jsonc", "js", "javascript"];

export function typeOfName(name: string): string | undefined {
  return (require("mime-types") as typeof import("mime-types")).lookup(name) || undefined;
}

/** The content type that a doc string's mark stands for. */
export function typeOfDocString({ mediaType = "" }: DocString): string {
  const mark = mediaType.trim();
  if (JSON_MARKS.includes(mark.toLowerCase())) return JSON_TYPE;
  if (mark.includes("/")) return mark;
  const type = typeOfName(mark) ?? "text/plain";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
}
