import { blocksOf, examplesIn, type GherkinDocument } from "../support/gherkin";

/** A feature's own Markdown, by the line of the heading, step or table that it follows. */
export function proseOf(document: GherkinDocument, source: string | undefined): Map<number, string> {
  const { feature } = document;
  if (!feature) return new Map();
  const blocks = blocksOf(document);
  const examples = examplesIn(document);
  const headings = [feature, ...feature.children.flatMap(({ rule }) => rule ?? []), ...blocks, ...examples];
  if (!document.uri?.endsWith(".md") || source === undefined) {
    return new Map(headings.map(({ location, description }) => [location.line, dedent(description.split("\n"))]));
  }

  // Gherkin drops most of a Markdown file's prose, so it is taken to be every line that Gherkin did not use.
  const lines = source.replace(/^\ufeff/, "").split(/\r?\n/);
  const steps = blocks.flatMap((block) => block.steps);
  const anchors = new Set([...headings, ...steps].map(({ location }) => location.line));
  const used = new Set(headings.flatMap((heading) => ("tags" in heading ? heading.tags : [])).map(lineOf));
  const useThrough = (first: number, isLast: (line: string, next: string) => boolean): void => {
    for (let line = first; line <= lines.length; line++) {
      used.add(line);
      if (isLast(lines[line - 1] ?? "", lines[line] ?? "")) return;
    }
  };
  for (const table of [...steps.map((step) => step.dataTable), ...examples.map((each) => each.tableHeader)]) {
    if (table) useThrough(lineOf(table), (_, next) => !/^\s*\|/.test(next));
  }
  for (const { docString } of steps) {
    if (!docString) continue;
    used.add(lineOf(docString));
    useThrough(lineOf(docString) + 1, (line) => line.trim().startsWith(docString.delimiter));
  }

  const runs = new Map<number, string[]>();
  let anchor = lineOf(feature);
  lines.forEach((text, index) => {
    if (anchors.has(index + 1)) anchor = index + 1;
    else if (!used.has(index + 1)) runs.get(anchor)?.push(text) ?? runs.set(anchor, [text]);
  });
  return new Map(Array.from(runs, ([line, run]) => [line, dedent(run)]));
}

function lineOf({ location }: { location: { line: number } }): number {
  return location.line;
}

function dedent(lines: string[]): string {
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), 1000);
  return lines
    .map((line) => line.slice(margin))
    .join("\n")
    .replace(/^\s*\n/, "")
    .trimEnd();
}
