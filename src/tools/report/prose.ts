import { type GherkinDocument, headingsOf } from "../../contract/gherkin";
import { proseLinesOf } from "../../contract/prose";
import { addTo } from "../../text/group-by";

/** A feature's own Markdown, by the line of the heading, step or table that it follows. */
export function proseOf(document: GherkinDocument, source: string | undefined): Map<number, string> {
  if (!document.uri?.endsWith(".md") || source === undefined) {
    return new Map(
      headingsOf(document).map(({ location, description }) => [
        location.line,
        description && dedent(description.split("\n")),
      ]),
    );
  }
  const runs = new Map<number, string[]>();
  for (const { text, after } of proseLinesOf(document, source)) addTo(runs, after, text);
  return new Map(Array.from(runs, ([line, run]) => [line, dedent(run)]));
}

function dedent(lines: string[]): string {
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), 1000);
  return lines
    .map((line) => line.slice(margin))
    .join("\n")
    .replace(/^\s*\n/, "")
    .trimEnd();
}
