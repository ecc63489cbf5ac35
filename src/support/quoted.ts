import type { Source } from "../template/source";
import { StepError } from "../text/step-error";

/** What Cucumber's `{string}` matches. */
export const QUOTED = String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;

/** The text of each quoted argument. */
export function quotedIn(text: string): string[] {
  return Array.from(text.matchAll(new RegExp(QUOTED, "g")), ([quoted]) =>
    quoted.slice(1, -1).replace(/\\(["'])/g, "$1"),
  );
}

/** Reads `"a", "b" and "c"`. */
export function quotedList(source: Source): Source[] {
  if (!new RegExp(`^${QUOTED}(?:(?:, *|,? and )${QUOTED})*$`).test(source.text)) {
    throw new StepError(`Expected paths in quotes, with commas between them, but found: ${source.text}`);
  }
  return quotedIn(source.text).map((text) => ({ ...source, text }));
}
