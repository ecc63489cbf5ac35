import type { Step } from "../../contract/contract";
import type { GherkinDocument, GherkinStep, Heading } from "../../contract/gherkin";
import { isTemplatePart, partsOf } from "../../contract/parts";
import type { Feature } from "../../project/feature";
import { groupBy } from "../../text/group-by";
import { formatTemplate } from "./template";

const CELL = /(?:\\.|[^\\|])*\|/g;

/** The lines of a feature, each of which can be replaced by any number of lines. Each keeps its own line end. */
class Lines {
  readonly written: string[];
  private readonly ends: string[];
  private readonly replaced = new Map<number, string[]>();

  constructor(text: string) {
    const pieces = text.split(/(\r?\n)/);
    [this.written, this.ends] = [
      pieces.filter((_, index) => index % 2 === 0),
      pieces.filter((_, index) => index % 2 === 1),
    ];
  }

  at(line: number): string {
    return this.written[line - 1] ?? "";
  }

  /** Undefined for a line that nothing has laid out yet. */
  get(line: number): string[] | undefined {
    return this.replaced.get(line);
  }

  set(line: number, ...texts: string[]): void {
    this.replaced.set(line, texts);
  }

  indent(line: number, margin: string): void {
    this.set(line, margin + this.at(line).trim());
  }

  toString(): string {
    const endOf = (index: number): string => this.ends[index] ?? this.ends.at(-1) ?? "\n";
    const text = this.written.flatMap((line, index) =>
      (this.get(index + 1) ?? [line]).map((each) => each + endOf(index)),
    );
    return text.join("").replace(/\r?\n$/, "");
  }
}

const marginOf = (line: string): string => /^\s*/.exec(line)?.[0] ?? "";

/** A feature in the usual layout. In Markdown, only its tables and templates are touched, since the rest is a person's page. */
export function formatFeature({ file, text, document, contracts }: Feature): string {
  if (!document?.feature) return text;
  const [mark = ""] = /^\ufeff/.exec(text) ?? [];
  const lines = new Lines(text.slice(mark.length));
  const isMarkdown = file.endsWith(".md");
  const steps = groupBy(
    contracts.flatMap((contract) => contract.steps),
    ({ line }) => line,
  );
  const marginAt = (line: number, depth: number): string =>
    isMarkdown ? marginOf(lines.at(line)) : "  ".repeat(depth);
  const table = (rows: readonly { location: { line: number } }[], depth: number): void => {
    const numbers = rows.map(({ location }) => location.line);
    // In Markdown a row of dashes stands between the rows, and Gherkin leaves it out.
    const isPlain = !isMarkdown || numbers.every((line, index) => line === (numbers[0] ?? 0) + index);
    if (numbers[0] && isPlain) alignTable(lines, numbers, marginAt(numbers[0], depth));
  };
  const starts: number[] = [];
  const heading = ({ location, tags = [], description }: Heading, depth: number): void => {
    if (isMarkdown) return;
    for (const { line } of [...tags.map((tag) => tag.location), location]) lines.indent(line, marginAt(line, depth));
    if (depth > 0) starts.push(tags[0]?.location.line ?? location.line);
    indentDescription(lines, location.line, description, marginAt(0, depth + 1));
  };
  const children = (holder: Pick<NonNullable<GherkinDocument["feature"]>, "children">, depth: number): void => {
    for (const { rule, scenario, background } of holder.children) {
      heading((rule ?? scenario ?? background) as Heading, depth);
      if (rule) children(rule, depth + 1);
      const columns = scenario?.examples.flatMap(
        ({ tableHeader }) => tableHeader?.cells.map(({ value }) => `<${value}>`) ?? [],
      );
      for (const {
        location: { line },
        dataTable,
        docString,
      } of (scenario ?? background)?.steps ?? []) {
        if (!isMarkdown) lines.indent(line, marginAt(line, depth + 1));
        table(dataTable?.rows ?? [], depth + 2);
        const format = takesTemplate(steps.get(line))
          ? (template: string): string => formatTemplate({ text: template }, columns)
          : undefined;
        if (docString) layOutDocString(lines, docString, marginAt(docString.location.line, depth + 2), format);
      }
      for (const examples of scenario?.examples ?? []) {
        heading(examples, depth + 1);
        table([...(examples.tableHeader ? [examples.tableHeader] : []), ...examples.tableBody], depth + 2);
      }
    }
  };
  heading(document.feature, 0);
  children(document.feature, 1);
  if (!isMarkdown) layOutGaps(lines, starts);
  return mark + lines.toString();
}

/** Whether the whole doc string is a template, for every row of Examples. */
function takesTemplate(uses: Step[] = []): boolean {
  const isTemplate = ({ action, written, line }: Step): boolean =>
    partsOf(action).some(
      (part) =>
        isTemplatePart(part) &&
        part.source.line !== line &&
        part.source.text.length >= (written.docString?.length ?? 0),
    );
  return uses.length > 0 && uses.every(isTemplate);
}

function alignTable(lines: Lines, numbers: number[], margin: string): void {
  const rows = numbers.map((line) => {
    const text = lines.at(line).trim().slice(1);
    const cells = text.match(CELL) ?? [];
    return {
      cells: cells.map((cell) => cell.slice(0, -1).replace(/^[ \t]+|(?<!\\)[ \t]+$/g, "")),
      rest: text.slice(cells.join("").length),
    };
  });
  const widthOf = (cell = ""): number => [...cell].length;
  const widths =
    rows[0]?.cells.map((_, column) => rows.reduce((most, { cells }) => Math.max(most, widthOf(cells[column])), 0)) ??
    [];
  for (const [index, { cells, rest }] of rows.entries()) {
    const padded = cells.map(
      (cell, column) => ` ${cell}${" ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)))} |`,
    );
    lines.set(numbers[index] as number, `${margin}|${padded.join("")}${rest}`);
  }
}

/** Gherkin takes the opening line's margin off each line, so the text stays the same if they all move together. */
function layOutDocString(
  lines: Lines,
  { location, delimiter }: NonNullable<GherkinStep["docString"]>,
  margin: string,
  format?: (text: string) => string,
): void {
  const first = location.line;
  const last = lines.written.findIndex((line, index) => index >= first && line.trimStart().startsWith(delimiter)) + 1;
  if (last === 0) return;
  const old = marginOf(lines.at(first));
  const written = lines.written.slice(first, last - 1);
  const content = written.map((line) => line.slice(Math.min(old.length, marginOf(line).length)));
  const placed = (line: string): string => line && margin + line;
  const text = content.join("\n");
  const formatted = format?.(text) ?? text;
  for (const line of [first, last]) lines.indent(line, margin);
  for (const [index, line] of written.entries()) {
    if (formatted !== text) lines.set(first + 1 + index, ...(index === 0 ? formatted.split("\n").map(placed) : []));
    else lines.set(first + 1 + index, old === margin ? line : placed(content[index] as string));
  }
}

/** A description is Markdown, so its lines keep their margins relative to each other. */
function indentDescription(lines: Lines, heading: number, description: string, margin: string): void {
  const texts = description.split("\n").filter((line) => line.trim() !== "");
  const least = texts.reduce((most, line) => Math.min(most, marginOf(line).length), Infinity);
  for (let line = heading + 1, next = 0; next < texts.length && line <= lines.written.length; line++) {
    if (lines.at(line).trim() === texts[next]?.trim()) lines.set(line, margin + (texts[next++] as string).slice(least));
    else if (next > 0 && lines.at(line).trim() === "") lines.set(line, "");
  }
}

/** A comment gets the margin of what follows it. One empty line stands before each heading, and never two together. */
function layOutGaps(lines: Lines, headings: number[]): void {
  const starts = new Set(headings);
  let [margin, isAboveHeading] = ["", false];
  for (let line = lines.written.length; line > 0; line--) {
    const [laidOut, isEmpty] = [lines.get(line), lines.at(line).trim() === ""];
    if (laidOut) {
      if (isAboveHeading) lines.set(line, ...laidOut, "");
      [margin, isAboveHeading] = [marginOf(laidOut[0] ?? margin), starts.has(line)];
    } else if (isEmpty) {
      lines.set(line, ...(line === 1 || (lines.at(line - 1).trim() === "" && !lines.get(line - 1)) ? [] : [""]));
      isAboveHeading = false;
    } else lines.indent(line, margin);
  }
}
