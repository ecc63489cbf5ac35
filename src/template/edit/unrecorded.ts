import { TemplateError } from "../syntax/error";
import type { Source } from "../syntax/source";

export const NOT_RECORDED = "not recorded yet";

/** For a text or a full response. The parser says the same of a template. */
export function unrecorded(source: Source): TemplateError {
  const solution = "Write it, or record it from the response: npx cucumber-contracts update";
  return new TemplateError(source, 0, `the doc string is empty: ${NOT_RECORDED}`, solution, "not-recorded");
}
