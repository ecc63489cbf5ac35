import type { Data, Pair } from "../../contract/action";
import type { Json } from "../../json/value";
import { TemplateError } from "../../template/syntax/error";
import { parseSyntax } from "../../template/syntax/parser";
import type { Source } from "../../template/syntax/source";
import type { MemberSyntax, Syntax } from "../../template/syntax/syntax";
import { StepError } from "../../text/step-error";
import type { Scope } from "./scope";

const DATA_FORMS = ["Number", "Boolean", "String", "Typed", "File", "Base64"];

function isData(syntax: Syntax | MemberSyntax): boolean {
  if (syntax.kind === "array") return syntax.items.every(isData);
  if (syntax.kind === "object") return syntax.members.every(isData);
  if (syntax.kind === "field") return isData(syntax.value);
  if (syntax.kind === "call") return syntax.args !== undefined && DATA_FORMS.includes(syntax.name);
  return syntax.kind !== "regex" && syntax.kind !== "gap";
}

function parsesAsData(cell: Source): boolean {
  try {
    const syntax = parseSyntax(cell);
    // "24 // 7" and "nil" are more likely text than a number with a comment and Ruby's null.
    return isData(syntax) && syntax.end - syntax.start === cell.text.length && cell.text !== "nil";
  } catch (error) {
    if (error instanceof TemplateError) return false;
    throw error;
  }
}

/** A JSON5 value where the cell parses as one, and otherwise text. */
export function cellValue(scope: Scope, cell: Source): Json {
  return parsesAsData(cell) ? scope.value(cell, "a cell") : scope.text(cell);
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
