import { createHash } from "node:crypto";
import type { ScenarioRecord, ShapeRecord, StepRecord } from "../../attachment/format";
import { type StepText, stepTextOf } from "../../contract/contract";
import { rowOf } from "../../contract/examples";
import { hasTag, placeOf, writtenStep } from "../../contract/gherkin";
import { endpointName } from "./causes";
import { masksOf } from "./masks";
import type { Attempt, StepResult } from "./run-log";
import { actionIn, isFailure, reasonFor, type Verdict, wentWrong } from "./verdict";

/** What the book's lists need of a scenario. The rest is read for one card at a time, by `detailsOf`. */
export interface BookScenario {
  kind: "scenario";
  attempt: Attempt;
  /** Its own line, or that of its row of Examples. */
  line: number;
  name: string;
  verdict: Verdict;
  /** For a row of Examples: words for its link that do not depend on the rows around it. */
  rowKey?: string;
  /** The step that it is, if it is tagged `@define`. */
  defines?: string;
  endpoints: string[];
  shapes: BookShape[];
}

export interface BookShape extends ShapeRecord {
  /** Those of the scenario that it is from, which its links mean. */
  siblings: BookShape[];
}

export interface BookStep extends StepText, Pick<StepRecord, "exchange" | "received" | "definition" | "rows"> {
  isCleanUp: boolean;
  keyword: string;
  state: "passed" | "failed" | "unchecked";
  /** The Markdown between this step and the next. */
  prose?: string;
}

export interface ScenarioDetails {
  tags: string[];
  prose?: string;
  steps: BookStep[];
  /** It belongs to the failed step, or if there is none, to the scenario as a whole. */
  failure?: string;
}

/** `known` has each shape once, by its meaning, since scenarios may define different shapes under one name. */
export function bookScenario(
  attempt: Attempt,
  record: ScenarioRecord | undefined,
  verdict: Verdict,
  known: Map<string, BookShape>,
): BookScenario {
  const { pickle, document } = attempt;
  const { scenario, line } = placeOf(document, pickle);
  const rows = pickle.name === scenario.name ? scenario.examples.flatMap(({ tableBody }) => tableBody) : [];
  const example = rows.length > 1 ? ` (example ${rows.findIndex(({ location }) => location.line === line) + 1})` : "";
  const name = record?.name ?? ((record ? pickle.name : masksOf(attempt).text(pickle.name)) || scenario.keyword);
  const row = rowOf(document, pickle.astNodeIds[1]);
  return {
    kind: "scenario",
    attempt,
    line,
    name: name + example,
    verdict,
    shapes: shapesOf(record, known),
    rowKey: row && `${name} ${digestOf([...row].sort(), attempt)}`,
    defines: hasTag(pickle, "@define") ? scenario.name : undefined,
    endpoints: record?.steps.flatMap((step) => (step.endpoint ? endpointName(step, true) : [])) ?? [],
  };
}

/** A secret is masked first, so that the digest gives no way to guess it. */
function digestOf(cells: [column: string, value: string][], attempt: Attempt): string {
  const secrets = masksOf(attempt);
  const text = cells
    .map(([column, value]) => (secrets.isSecretField(column.slice(1, -1)) ? "" : secrets.text(value)))
    .join("\0");
  return createHash("sha256").update(text).digest("hex").slice(0, 6);
}

function shapesOf(record: ScenarioRecord | undefined, known: Map<string, BookShape>): BookShape[] {
  const siblings: BookShape[] = [];
  for (const shape of record?.shapes ?? []) {
    const meaning = JSON.stringify([shape.name, shape.rows.map((row) => ({ ...row, value: undefined }))]);
    const kept = known.get(meaning) ?? { ...shape, siblings };
    known.set(meaning, kept);
    if (kept.rows.every((row) => row.value === undefined)) Object.assign(kept, shape, { siblings });
    siblings.push(kept);
  }
  return siblings;
}

/** The step or hook at which a scenario stopped. */
export function stopOf(attempt: Attempt, verdict: Verdict): StepResult | undefined {
  if (verdict === "known") return attempt.steps.find(({ status }) => status === "SKIPPED");
  return isFailure(verdict) ? attempt.steps.find(wentWrong) : undefined;
}

export function detailsOf({ attempt, verdict }: BookScenario, prose: Map<number, string>): ScenarioDetails {
  const { pickle, document, record } = attempt;
  const results = attempt.hasPassed ? undefined : attempt.steps;
  const { scenario } = placeOf(document, pickle);
  const secrets = record ? undefined : masksOf(attempt);
  const stop = stopOf(attempt, verdict);

  const steps = pickle.steps.map((pickleStep, index): BookStep => {
    const written = writtenStep(document, pickleStep);
    const hasPassed = results?.some((step) => step.pickleStep === pickleStep && step.status === "PASSED") ?? true;
    const { masked, exchange, received, definition, rows } = record?.steps.find((step) => step.index === index) ?? {};
    const isBetweenOwnSteps = written !== scenario.steps.at(-1) && scenario.steps.includes(written);
    const { text, docString, table } = masked ?? secrets?.step(stepTextOf(pickleStep)) ?? stepTextOf(pickleStep);
    return {
      text,
      docString,
      table,
      keyword: written.keyword,
      state: stop?.pickleStep === pickleStep ? "failed" : hasPassed ? "passed" : "unchecked",
      prose: isBetweenOwnSteps ? prose.get(written.location.line) : undefined,
      isCleanUp: actionIn(attempt, pickleStep).kind === "cleanUp",
      exchange,
      received,
      definition,
      rows,
    };
  });
  return {
    tags: [...new Set(pickle.tags.map(({ name }) => name))],
    prose: prose.get(scenario.location.line),
    steps,
    failure:
      stop && verdict === "broken" ? (secrets?.text(reasonFor(stop)) ?? reasonFor(stop, record?.failure)) : undefined,
  };
}
