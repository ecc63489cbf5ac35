import { unescape as percentDecode } from "node:querystring";
import type { Step, StepText } from "../contract/contract";
import type { Part } from "../contract/parts";
import { QUOTED, quotedIn } from "../text/quoted";

type Field = [name: string, text: string];

const SCALAR = String.raw`${QUOTED}|-?\d[\d.]*`;
const WHOLLY_SCALAR = new RegExp(`^(?:${SCALAR})$`);
const IN_A_TEMPLATE = new RegExp(String.raw`(?<![\w-])([\w-]+)["']?\s*(?::|=>)\s*(${SCALAR})`, "g");
const IN_A_QUERY = /(?:^|[?&])([\w-]+)=([^&#\s]+)/gm;
/** A name in quotes, a word or two, and a value. */
const IN_A_SENTENCE = new RegExp(String.raw`(?<![\w-])([\w-]+)(?:['"]\])?["'](?: \w+){1,2} (${SCALAR})$`, "g");

export const unquoted = (text: string): string => (WHOLLY_SCALAR.test(text) ? (quotedIn(text)[0] ?? text) : text);

function fieldsMatching(pattern: RegExp, text: string): Field[] {
  return Array.from(text.matchAll(pattern), ([, name = "", value = ""]) => [name, unquoted(value)]);
}

/** Whatever in a step could be a name with its value, since only running the step would tell. */
export function fieldsWrittenIn({ action, written }: Step, parts: Part[]): Field[] {
  const blocks = [written.docString ?? "", ...(written.table?.flat() ?? [])];
  const inQueries = [...quotedIn(written.text), ...blocks].flatMap((part) => fieldsMatching(IN_A_QUERY, part));
  return [
    ...(action.kind === "unknown" ? guessedFields(written) : []),
    ...parts.flatMap(({ role, name, source: { text } }): Field[] =>
      name && (role === "text" || WHOLLY_SCALAR.test(text)) ? [[name, unquoted(text)]] : [],
    ),
    ...[written.text, ...blocks].flatMap((part) => fieldsMatching(IN_A_TEMPLATE, part)),
    ...inQueries,
    ...inQueries.map(([name, value]): Field => [name, percentDecode(value)]),
  ];
}

/** Two columns under a project's own step may be pairs or records, so they are read both ways. */
function guessedFields({ text, table = [] }: StepText): Field[] {
  const rows = table.map((row) => row.map(unquoted));
  const [heading = [], ...records] = rows;
  return [
    ...fieldsMatching(IN_A_SENTENCE, text),
    ...(heading.length === 2 ? (rows as Field[]) : []),
    ...records.flatMap((row) => row.map((cell, column): Field => [heading[column] ?? "", cell])),
  ];
}
