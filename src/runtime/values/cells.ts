import type { Data, Pair } from "../../contract/action";
import { isDataCell } from "../../contract/cells";
import type { Json } from "../../json/value";
import type { Source } from "../../template/syntax/source";
import { StepError } from "../../text/step-error";
import type { Scope } from "./scope";

/** A JSON5 value where the cell parses as one, and otherwise text. */
export function cellValue(scope: Scope, cell: Source): Json {
  return isDataCell(cell) ? scope.value(cell, "a cell") : scope.text(cell);
}

function toRecord(scope: Scope, pairs: Pair[]): Json {
  const fields = new Map<string, Json>();
  for (const [cell, value] of pairs) {
    const name = scope.text(cell);
    if (fields.has(name)) throw new StepError(`The name "${name}" appears twice in this table.`);
    fields.set(name, cellValue(scope, value));
  }
  return Object.fromEntries(fields);
}

export function dataValue(scope: Scope, data: Data): Json {
  if ("template" in data) return scope.value(data.template, "this data");
  if ("pairs" in data) return toRecord(scope, data.pairs);
  const [names = [], ...rows] = data.rows;
  const pairsIn = (row: Source[]): Pair[] => row.map((cell, index) => [names[index] as Source, cell]);
  return rows.map((row) => toRecord(scope, pairsIn(row)));
}
