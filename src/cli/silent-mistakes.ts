import { examplesIn, type GherkinDocument } from "../contract/gherkin";
import { strayStepsIn } from "../contract/stray-steps";
import type { RunLog } from "../report/run-log";

/** What Gherkin accepts, but reads in such a way that a step or a scenario never runs. */
export function silentMistakesIn({ documents, sources }: RunLog): string[] {
  return [...documents].flatMap(([uri, document]) => {
    const source = sources.get(uri) ?? "";
    if (source.includes("\r") && !source.includes("\n")) {
      return `${uri}:1:1: this file is read as one line. Save it with LF or CRLF line ends.`;
    }
    return [...strayStepsIn(document, source), ...examplesWithoutRows(document)].map(
      ({ line, column = 1, message }) => `${uri}:${line}:${column}: ${message}`,
    );
  });
}

function examplesWithoutRows(document: GherkinDocument): { line: number; column?: number; message: string }[] {
  const advice = document.uri?.endsWith(".md") ? " In Markdown, a table is indented by 2 to 5 spaces." : "";
  return examplesIn(document)
    .filter(({ tableBody }) => tableBody.length === 0)
    .map(({ location }) => ({
      ...location,
      message: `these Examples have no rows, so nothing runs for them.${advice}`,
    }));
}
