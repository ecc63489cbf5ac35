import type { Json } from "../json/value";
import { TemplateError } from "../template/error";
import { parseSyntax } from "../template/parser";
import type { Source } from "../template/source";
import type { MemberSyntax, Syntax } from "../template/syntax";
import { StepError } from "../text/step-error";
import type { FeatureStep } from "./feature-step";
import type { Scenario } from "./scenario";

const DATA_FORMS = ["Number", "Boolean", "String", "File"];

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
export function cellValue(scenario: Scenario, cell: Source): Json {
  return parsesAsData(cell) ? scenario.value(cell, "a cell") : scenario.text(cell);
}

export function textPairs(scenario: Scenario, step: FeatureStep): [string, string][] {
  return step.pairs().map(([name, value]) => [scenario.text(name), scenario.text(value)]);
}

function toRecord(scenario: Scenario, pairs: [Source, Source][]): Json {
  const fields = new Map<string, Json>();
  for (const [cell, value] of pairs) {
    const name = scenario.text(cell);
    if (fields.has(name)) throw new StepError(`The name "${name}" appears twice in this table.`);
    fields.set(name, cellValue(scenario, value));
  }
  return Object.fromEntries(fields);
}

/** One record: a doc string, or a table with a name and a value on each row. */
export function readRecord(scenario: Scenario, step: FeatureStep): Json {
  return step.hasTable ? toRecord(scenario, step.pairs()) : scenario.value(step.docString(), "this data");
}

/** Several records: a doc string, or a table with the names in its first row. */
export function readRecords(scenario: Scenario, step: FeatureStep): Json {
  if (!step.hasTable) return scenario.value(step.docString(), "this data");
  const [names = [], ...rows] = step.table();
  return rows.map((row) =>
    toRecord(
      scenario,
      row.map((cell, index) => [names[index] as Source, cell]),
    ),
  );
}
