/** What Cucumber's `{string}` matches. */
export const QUOTED = String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;

/** The text of each quoted argument. */
export function quotedIn(text: string): string[] {
  return Array.from(text.matchAll(new RegExp(QUOTED, "g")), ([quoted]) =>
    quoted.slice(1, -1).replace(/\\(["'])/g, "$1"),
  );
}
