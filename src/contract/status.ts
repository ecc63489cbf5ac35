import { STATUS_CODES } from "node:http";
import { TemplateError } from "../template/error";
import type { Source } from "../template/source";

const CHOICE = /^([1-9](?:\d\d|xx))(?: +([a-z][^\d]*))?$/i;

/** Reads `200`, `2xx`, `301 or 302`, `404 Not Found` or `anything`. */
export function statusTest(source: Source): (status: number, statusText: string) => boolean {
  if (/^[1-9]\d\d$/.test(source.text)) return (status) => status === Number(source.text);
  if (source.text.trim() === "anything") return () => true;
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
