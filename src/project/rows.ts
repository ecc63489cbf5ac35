import type { Json } from "../json/value";
import type { Source } from "../template/syntax/source";
import { StepError } from "../text/step-error";
import { count, messageOf } from "../text/words";
import type { ProjectFiles } from "./files";

/** One row of a CSV or JSON file. */
export interface DataRow {
  /** The file and the line on which the row begins. */
  place: string;
  cells: Map<string, Json>;
}

export const MOST_ROWS = 10_000;
const DELIMITERS = [",", ";", "\t"];

export function readRows(files: ProjectFiles, file: string): DataRow[] {
  if (!/\.(?:csv|tsv|json)$/i.test(file)) throw new StepError(`${file} is not a .csv or .json file.`);
  const rows = /\.json$/i.test(file) ? jsonRows(files.read(file)) : csvRows(files.read(file));
  if (rows.length === 0) throw new StepError(`${file} has no rows, so this step would check nothing.`);
  if (rows.length > MOST_ROWS) throw new StepError(`${file} has ${rows.length} rows, and the limit is ${MOST_ROWS}.`);
  return rows;
}

function jsonRows(source: Source): DataRow[] {
  const { readData } = require("../openapi/reading/data") as typeof import("../openapi/reading/data");
  return readData(source, () => source)
    .items()
    .map((row) => ({
      place: `${source.file}:${row.position.line}`,
      cells: new Map(row.entries().map(([name, { value = null }]) => [name, value])),
    }));
}

/** Spreadsheets also save with semicolons or tabs, with a first line that names the delimiter, and with empty rows and columns. */
function csvRows({ text: saved, file }: Source): DataRow[] {
  const { parse } = require("csv-parse/sync") as typeof import("csv-parse/sync");
  const [hint = "", named] = /^"?sep=(.)"?(?=\r?\n)/.exec(saved) ?? [];
  const text = saved.slice(hint.length).replaceAll("\r\n", "\n");
  const heading =
    text
      .replace(/"[^"]*"/g, "")
      .trimStart()
      .split("\n", 1)[0] ?? "";
  const delimiter =
    named ?? DELIMITERS.reduce((best, each) => (heading.split(each).length > heading.split(best).length ? each : best));

  const records: { line: number; cells: string[] }[] = [];
  try {
    const on_record = (cells: string[], { lines }: { lines: number }): undefined => {
      if (cells.some((cell) => cell.trim() !== ""))
        records.push({ line: lines + 1 - cells.join().split("\n").length, cells });
    };
    parse(text, { delimiter, relax_column_count: true, relax_quotes: true, on_record });
  } catch (error) {
    throw new StepError(`${file} cannot be read as CSV: ${messageOf(error)}`);
  }

  const names = records.shift()?.cells.map((name) => name.trim()) ?? [];
  const repeated = names.find((name, index) => name !== "" && names.indexOf(name) < index);
  if (repeated) throw new StepError(`${file} has two columns named "${repeated}".`);
  return records.map(({ line, cells }) => {
    const fits = cells.every((cell, index) => cell === "" || names[index]) && !names.slice(cells.length).some(Boolean);
    if (!fits)
      throw new StepError(
        `${file}:${line} has ${count(cells.length, "cell")}, but the first row names ${count(names.filter(Boolean).length, "column")}.`,
      );
    return {
      place: `${file}:${line}`,
      cells: new Map(names.flatMap((name, index) => (name ? [[name, cells[index] ?? ""]] : []))),
    };
  });
}
