import type { GherkinDocument } from "../gherkin";
import { blocksOf, examplesIn, headingsOf } from "../gherkin";
import type { LintProblem } from "./problem";
import { scenarioAt } from "./problem";

const ROW = /^\s*\|/;
const SEPARATOR = /^[\s|:-]+$/;
const DASH_CELL = /\|\s*:?-+:?\s*(?=\|)/;

/** The lines of a step's table, or of Examples, that Gherkin has passed over. */
export function droppedRowsIn(document: GherkinDocument, lines: string[]): LintProblem[] {
  const tables = [
    ...blocksOf(document)
      .flatMap(({ steps }) => steps.filter((step) => !step.docString))
      .map(({ location, dataTable }) => ({ location, rows: dataTable?.rows ?? [] })),
    ...examplesIn(document).map(({ location, tableHeader, tableBody }) => ({
      location,
      rows: [tableHeader ?? [], tableBody].flat(),
    })),
  ];
  return tables.flatMap(({ location, rows }) => {
    const kept = new Set(rows.map((row) => row.location.line));
    let first = rows[0]?.location.line ?? location.line + 1;
    while (rows.length === 0 && lines[first - 1]?.trim() === "") first++;
    while (ROW.test(lines[first - 2] ?? "")) first--;
    // A table at the margin that Gherkin takes no row of is the page's own.
    if (rows.length === 0 && !/^\s{2,5}\|/.test(lines[first - 1] ?? "")) return [];
    const problems: LintProblem[] = [];
    for (let line = first; ROW.test(lines[line - 1] ?? "") || line < (rows.at(-1)?.location.line ?? 0); line++) {
      const text = lines[line - 1] ?? "";
      if (kept.has(line) || !ROW.test(text) || (line === first + 1 && SEPARATOR.test(text))) continue;
      const message = DASH_CELL.test(text)
        ? "Gherkin drops this row, because a cell holds only dashes. Put that value in a variable, or this scenario in a .feature file."
        : "Gherkin drops this row. In Markdown, a table is indented by 2 to 5 spaces.";
      problems.push({ line, column: text.indexOf("|") + 1, message, affects: scenarioAt(document, line) });
    }
    return problems;
  });
}

/** Gherkin takes a tag from anywhere in a line. These two would keep a scenario from failing. */
export function tagsInProseOf(document: GherkinDocument, lines: string[]): LintProblem[] {
  const isProse = (line: number): boolean =>
    /\p{L}/u.test((lines[line - 1] ?? "").replace(/`@[^`]+`|^\W*\p{L}+\W*:/gu, ""));
  return headingsOf(document).flatMap((heading) =>
    (heading.tags ?? [])
      .filter(({ name, location }) => (name === "@skip" || name === "@xfail") && isProse(location.line))
      .map(({ name, location }) => ({
        ...location,
        message: `Gherkin takes this ${name} for a tag of what follows. Put a tag on a line of its own, or in prose leave out its backticks.`,
        affects: scenarioAt(document, heading.location.line),
      })),
  );
}
