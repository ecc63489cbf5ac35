import { unescape as percentDecode } from "node:querystring";
import type { PickleStep } from "./gherkin";
import { QUOTED, quotedIn } from "./quoted";

type Field = [name: string, text: string];

const SCALAR = String.raw`${QUOTED}|-?\d[\d.]*`;
const WHOLLY_QUOTED = new RegExp(`^${QUOTED}$`);
const IN_A_TEMPLATE = new RegExp(String.raw`(?<![\w-])([\w-]+)["']?\s*(?::|=>)\s*(${SCALAR})`, "g");
const IN_A_QUERY = /(?:^|[?&])([\w-]+)=([^&#\s]+)/gm;
/** Such as `the variable "pin" is 7` and `the response at "user.pin" should be 7`. */
const IN_THE_WORDING = new RegExp(String.raw`(?<![\w-])([\w-]+)(?:['"]\])?["'] (?:is|should be) (${SCALAR})$`, "g");
const TAKES_PAIRS =
  /^the (?:(?:query parameters|form fields|(?:GraphQL )?variables|request headers) are|response headers should include|following \S+ exists):$/;
const TAKES_RECORDS = /^the following \S+ exist:$/;

const unquoted = (text: string): string => (WHOLLY_QUOTED.test(text) ? (quotedIn(text)[0] as string) : text);

function fieldsMatching(pattern: RegExp, text: string): Field[] {
  return Array.from(text.matchAll(pattern), ([, name = "", value = ""]) => [name, unquoted(value)]);
}

/** Whatever in a step could be a name with its value, since only running the step would tell. */
export function fieldsWrittenIn({ text, argument }: PickleStep): Field[] {
  const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value)) ?? [];
  const blocks = [argument?.docString?.content ?? "", ...rows.flat()];
  const inQueries = [...quotedIn(text), ...blocks].flatMap((part) => fieldsMatching(IN_A_QUERY, part));
  return [
    ...fieldsInTable(text, rows),
    ...fieldsMatching(IN_THE_WORDING, text),
    ...[text, ...blocks].flatMap((part) => fieldsMatching(IN_A_TEMPLATE, part)),
    ...inQueries.flatMap(([name, value]): Field[] => [
      [name, value],
      [name, percentDecode(value)],
    ]),
  ];
}

/** Two columns under a project's own step may be pairs or records, so they are read both ways. */
function fieldsInTable(stepText: string, written: string[][]): Field[] {
  const rows = written.map((row) => row.map(unquoted));
  const [heading = [], ...records] = rows;
  const pairs = heading.length === 2 && !TAKES_RECORDS.test(stepText) ? (rows as Field[]) : [];
  if (TAKES_PAIRS.test(stepText)) return pairs;
  return [...pairs, ...records.flatMap((row) => row.map((cell, column): Field => [heading[column] ?? "", cell]))];
}
