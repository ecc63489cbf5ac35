import { blocksOf, type GherkinDocument, hasTag, type Pickle, writtenStep } from "../../contract/gherkin";
import type { Edit } from "../../template/edit/edit";
import type { SourceRevision } from "../../template/edit/revision";
import { lowerCaseWords } from "../../text/names";
import { lineStarts } from "../../text/position";
import { escapeRegExp, escapeUnits } from "../../text/words";

const FIELD_OR_TEXT = /"(?:[^"\\\n]|\\.)*"|(\w+): (true|false|-?[\d.]+)\b/g;

/** A doc string's text as a step gets it, and where each of its characters stands in the feature. */
interface Mapped {
  text: string;
  /** One more than the text has. Undefined inside what Gherkin has replaced. */
  offsets: (number | undefined)[];
  /** The offsets in `text` of what the Examples supplied. */
  supplied: Set<number>;
}

/** Turns edits of a doc string's text into edits of its feature. Undefined if one touches a value of the Examples. */
export function editsInFeature(
  { source, edits }: SourceRevision,
  feature: string,
  document: GherkinDocument,
  pickle: Pickle,
  isProse: boolean,
): Edit[] | undefined {
  const pickleStep = pickle.steps.findLast(
    (step) => (writtenStep(document, step).docString?.location.line ?? Number.POSITIVE_INFINITY) < (source.line ?? 0),
  );
  const docString = pickleStep && writtenStep(document, pickleStep).docString;
  if (!docString) return undefined;
  const { values, columns } = examplesOf(document, pickleStep.astNodeIds[1]);
  const starts = lineStarts(feature);
  const lines = feature.split(/\r?\n/);
  const first = docString.location.line;
  const margin = /^\s*/.exec(lines[first - 1] ?? "")?.[0] ?? "";
  const lineEnd = feature[(starts[first] ?? 0) - 2] === "\r" ? "\r\n" : "\n";
  const args = hasTag(pickle, "@define") ? values : [];
  const place = (text: string): string =>
    (isProse ? asProse(text, columns) : withArguments(asData(text, columns), args)).replace(
      /\n(?=(\n)?)/g,
      (_, blank) => lineEnd + (blank ? "" : margin),
    );

  if (docString.content.trim() === "") {
    const closing = lines.findIndex((line, index) => index >= first && line.trim() !== "");
    const text = margin + place(edits.map((edit) => edit.text).join("")) + lineEnd;
    return [{ start: starts[first] as number, end: starts[closing] as number, text }];
  }

  const escaped = docString.delimiter.replace(/./g, "\\$&");
  const isMarkdown = document.uri?.endsWith(".md");
  const mapped: Mapped = { text: "", offsets: [], supplied: new Set() };
  docString.content.split("\n").forEach((content, index) => {
    const line = lines[first + index] ?? "";
    const written =
      line.endsWith(content) || isMarkdown ? content : content.replace(docString.delimiter, () => escaped);
    const replaced = new Map(written === content ? values : [...values, [escaped, docString.delimiter]]);
    if (index > 0) mapped.text += "\n";
    mapLine(mapped, written, (starts[first + index] as number) + line.length - written.length, replaced);
  });
  // A full response's template is only the end of its doc string.
  if (!mapped.text.endsWith(source.text)) return undefined;
  const shift = mapped.text.length - source.text.length;

  const supplied = [...mapped.supplied];
  const placed = edits.flatMap((edit): Edit[] => {
    const [start, end] = [mapped.offsets[edit.start + shift], mapped.offsets[edit.end + shift]];
    const isSupplied = supplied.some((at) => at >= edit.start + shift && at < edit.end + shift);
    return start === undefined || end === undefined || isSupplied ? [] : [{ start, end, text: place(edit.text) }];
  });
  return placed.length === edits.length ? placed : undefined;
}

function mapLine(mapped: Mapped, written: string, lineStart: number, replaced: Map<string, string>): void {
  const pieces =
    replaced.size === 0
      ? [written]
      : written.split(new RegExp(`(${[...replaced.keys()].map(escapeRegExp).join("|")})`));
  let at = lineStart;
  for (const piece of pieces) {
    const value = replaced.get(piece);
    const from = mapped.text.length;
    mapped.text += value ?? piece;
    for (let index = 0; from + index < mapped.text.length; index++) {
      if (value === undefined || index === 0) mapped.offsets[from + index] = at + index;
      if (value !== undefined && piece.startsWith("<")) mapped.supplied.add(from + index);
    }
    at += piece.length;
  }
  mapped.offsets[mapped.text.length] = at;
}

/** The values of one row of Examples by `<name>`, and the names of all the outline's columns. */
function examplesOf(
  document: GherkinDocument,
  rowId: string | undefined,
): { values: [string, string][]; columns: string[] } {
  const tables =
    blocksOf(document)
      .map((block) => ("examples" in block ? block.examples : []))
      .find((examples) => examples.some(({ tableBody }) => tableBody.some(({ id }) => id === rowId))) ?? [];
  const namesOf = ({ tableHeader }: (typeof tables)[number]): string[] =>
    tableHeader?.cells.map(({ value }) => `<${value}>`) ?? [];
  const values = tables.flatMap((table) => {
    const cells = table.tableBody.find(({ id }) => id === rowId)?.cells ?? [];
    return cells.map(({ value }, index): [string, string] => [namesOf(table)[index] as string, value]);
  });
  return { values, columns: tables.flatMap(namesOf) };
}

/**
 * The callers of a defined outline give other arguments than its Examples do. So a value that repeats an argument is written
 * as its column: any text that equals it, and a number or a Boolean in a field of the column's name.
 */
function withArguments(template: string, args: [column: string, value: string][]): string {
  return template.replace(FIELD_OR_TEXT, (found, key?: string, bare?: string) => {
    const isRepeated = ([column, value]: [string, string]): boolean =>
      key ? value === bare && lowerCaseWords(column) === lowerCaseWords(key) : value !== "" && found === `"${value}"`;
    const [column] = args.find(isRepeated) ?? [];
    return !column ? found : key ? `${key}: ${column}` : `"${column}"`;
  });
}

/** A text has no escapes, so a gap stands for what Gherkin would take for a column. */
function asProse(text: string, columns: string[]): string {
  return columns.reduce((safe, column) => safe.replaceAll(column, () => `...${column.slice(1)}`), text);
}

/** Respells what Gherkin or Markdown would act on. In new text, these stand only within strings. */
function asData(text: string, columns: string[]): string {
  return columns
    .reduce((safe, column) => safe.replaceAll(column, () => escapeUnits("<") + column.slice(1)), text)
    .replace(/(?:\\"){3,}/g, (quotes) => escapeUnits(quotes.replaceAll("\\", "")))
    .replace(/`{3,}/g, escapeUnits);
}
