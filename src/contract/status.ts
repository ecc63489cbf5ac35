import { STATUS_CODES } from "node:http";
import { TemplateError } from "../template/syntax/error";
import type { Source } from "../template/syntax/source";
import { escapeRegExp } from "../text/words";

const CHOICE = /^([1-9](?:\d\d|xx))(?: +([a-z][^\d]*))?$/i;

/** Reads `200`, `2xx`, `301 or 302`, `404 Not Found`, `200 ...` or `anything`. */
export function statusTest(source: Source): (status: number, statusText: string) => boolean {
  if (/^[1-9]\d\d$/.test(source.text)) return (status) => status === Number(source.text);
  if (source.text.trim() === "anything") return () => true;
  if (source.text.includes("...")) return gappedTest(source.text);
  const choices = source.text
    .trim()
    .split(/\s*(?:,\s*or|,|\bor\b)\s*(?=\d)/)
    .map((choice) => {
      const [, code, reason] = CHOICE.exec(choice) ?? [];
      if (code) return { prefix: code.replace(/xx/i, ""), reason: reason?.toLowerCase() };
      throw new TemplateError(
        source,
        0,
        "this is not a status",
        "Write 200, 2xx, 301 or 302, 404 Not Found, or anything.",
      );
    });
  return (status, statusText) => {
    const reasons = [undefined, statusText.toLowerCase(), STATUS_CODES[status]?.toLowerCase()];
    return choices.some(({ prefix, reason }) => String(status).startsWith(prefix) && reasons.includes(reason));
  };
}

/** A gap at the start may also stand for the version, as in `... 200 OK`. */
function gappedTest(line: string): (status: number, statusText: string) => boolean {
  const pieces = line.split("...").map((piece) => escapeRegExp(piece.trim()));
  const pattern = new RegExp(`^${pieces.join(".*")}$`, "i");
  return (status, statusText) => pattern.test(`${status} ${statusText || STATUS_CODES[status] || ""}`.trim());
}
