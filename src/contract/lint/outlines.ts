import type { GherkinDocument, GherkinScenario } from "../gherkin";
import { blocksOf, dialectOf } from "../gherkin";
import type { LintProblem } from "./problem";

/** Two forms of templates, and the elements of HTML that are never closed. */
const NO_COLUMN = /^(?:any|timestamp|area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
const sorted = (name: string): string => [...name].sort().join("");

/** The column that `name` is a typo of: it differs in case or spacing, by a letter, or by two that are swapped. */
export function columnNear(name: string, columns: string[]): string | undefined {
  const { distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  return columns.find((column) => {
    const [left, right] = [bare(name), bare(column)];
    const longer = Math.max(left.length, right.length);
    const allowed = longer < 3 ? 0 : longer > 7 || (longer > 3 && sorted(left) === sorted(right)) ? 2 : 1;
    // The T of List<T> is not a typo of a column t.
    return longer > 1 && distance(left, right) <= allowed;
  });
}

function unfilledIn(scenario: GherkinScenario, isOutline: boolean): LintProblem[] {
  const tables = scenario.examples.flatMap(({ tableHeader, tableBody }) =>
    tableHeader && tableBody.length > 0 ? [tableHeader.cells.map(({ value }) => value)] : [],
  );
  const texts = [
    { ...scenario.location, text: scenario.name },
    ...scenario.steps.map(({ location, text, docString, dataTable }) => ({
      ...location,
      text: [
        text,
        docString?.content,
        ...(dataTable?.rows.flatMap(({ cells }) => cells.map(({ value }) => value)) ?? []),
      ].join("\n"),
    })),
  ];
  const whole = texts.map(({ text }) => text).join("\n");
  const problemWith = (name: string): string | undefined => {
    if (tables.every((columns) => columns.includes(name)) && tables.length > 0) return undefined;
    if (tables.flat().includes(name)) return "is not a column of every Examples table here. Add it to each.";
    if (NO_COLUMN.test(name) || whole.includes(`</${name}>`)) return undefined;
    if (scenario.examples.length === 0)
      return isOutline ? "is never filled in, because this outline has no Examples." : undefined;
    const near = columnNear(name, tables.flat());
    return near && `is not a column of the Examples. Did you mean <${near}>?`;
  };
  return texts.flatMap(({ text, ...place }) =>
    [...new Set(text.match(/<[\p{L}\p{N}_ .-]+>/gu))].flatMap((written) => {
      const problem = problemWith(written.slice(1, -1));
      return problem ? { ...place, message: `${written} ${problem}`, affects: scenario.id } : [];
    }),
  );
}

export function lintOutlines(document: GherkinDocument): LintProblem[] {
  const advice = document.uri?.endsWith(".md") ? " In Markdown, a table is indented by 2 to 5 spaces." : "";
  const isOutline = ({ keyword }: GherkinScenario): boolean =>
    keyword !== "Scenario" && dialectOf(document.feature?.language).scenarioOutline.includes(keyword);
  return blocksOf(document).flatMap((block) => {
    if (!("examples" in block) || (block.examples.length === 0 && !isOutline(block))) return [];
    const empty = block.examples.filter(({ tableBody }) => tableBody.length === 0);
    const message = `these Examples have no rows, so nothing runs for them.${advice}`;
    return [...unfilledIn(block, isOutline(block)), ...empty.map(({ location }) => ({ ...location, message }))];
  });
}
