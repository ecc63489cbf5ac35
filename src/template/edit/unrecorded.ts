import { TemplateError } from "../syntax/error";
import type { Source } from "../syntax/source";

export const NOT_RECORDED = "not recorded yet";
export const LOOSEN_HINT =
  "This looks like a value that varies by itself. To accept any of its form, run: npx cucumber-contracts update --loosen";

/** For a text or a full response. The parser says the same of a template. */
export function unrecorded(source: Source): TemplateError {
  const solution = "Write it, or record it from the response: npx cucumber-contracts update";
  return new TemplateError(source, 0, `the doc string is empty: ${NOT_RECORDED}`, solution, "not-recorded");
}

/** Tells that failure from a broken promise. */
export function isUnrecorded(message: string): boolean {
  return message.split("\n", 1)[0]?.endsWith(` is empty: ${NOT_RECORDED}`) === true;
}
