import { blocksOf, examplesIn, type GherkinDocument, headingsOf } from "./gherkin";

export interface ProseLine {
  text: string;
  line: number;
  /** The line of the heading or step that it follows. */
  after: number;
}

const lineOf = ({ location }: { location: { line: number } }): number => location.line;

/** Every line that Gherkin has made nothing of. It drops most of a Markdown file's, so they are taken from the source. */
export function proseLinesOf(document: GherkinDocument, source: string): ProseLine[] {
  const lines = source.replace(/^\ufeff/, "").split(/\r?\n/);
  const [headings, steps] = [headingsOf(document), blocksOf(document).flatMap((block) => block.steps)];
  const anchors = new Set([...headings, ...steps].map(lineOf));
  const used = new Set(headings.flatMap((heading) => heading.tags ?? []).map(lineOf));
  const useThrough = (first: number, isLast: (line: string, next: string) => boolean): void => {
    for (let line = first; line <= lines.length; line++) {
      used.add(line);
      if (isLast(lines[line - 1] ?? "", lines[line] ?? "")) return;
    }
  };
  for (const table of [
    ...steps.map((step) => step.dataTable),
    ...examplesIn(document).map((each) => each.tableHeader),
  ]) {
    if (table) useThrough(lineOf(table), (_, next) => !/^\s*\|/.test(next));
  }
  for (const { docString } of steps) {
    if (!docString) continue;
    used.add(lineOf(docString));
    useThrough(lineOf(docString) + 1, (line) => line.trim().startsWith(docString.delimiter));
  }
  let after = document.feature?.location.line ?? 1;
  return lines.flatMap((text, index) => {
    const line = index + 1;
    if (anchors.has(line)) after = line;
    return anchors.has(line) || used.has(line) ? [] : { text, line, after };
  });
}
