import type { ScenarioRecord, ShapeRecord, StepRecord } from "../../attachment/format";
import { mayCheck } from "../../contract/action";
import { type StepText, stepTextOf } from "../../contract/contract";
import { placeOf, writtenStep } from "../../contract/gherkin";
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
  requests: BookRequest[];
  shapes: BookShape[];
}

export interface BookRequest {
  endpoint: string;
  host: string | undefined;
  /** It may be better than its scenario's. */
  verdict: Verdict;
}

export interface BookShape extends ShapeRecord {
  /** Those of the scenario that it is from, which its links mean. */
  siblings: BookShape[];
}

export interface BookStep extends StepText, Pick<StepRecord, "exchange" | "rows"> {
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
  const requests = record ? requestsOf(attempt, record, verdict) : [];
  return { kind: "scenario", attempt, line, name: name + example, verdict, requests, shapes: shapesOf(record, known) };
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

/** A scenario stops where it fails, so only its last request can be at fault. */
function requestsOf(attempt: Attempt, { steps, trouble }: ScenarioRecord, verdict: Verdict): BookRequest[] {
  const sent = steps.filter((step) => step.endpoint !== undefined);
  const stop = stopOf(attempt, verdict);
  const isCheck = stop?.pickleStep !== undefined && mayCheck(actionIn(attempt, stop.pickleStep));
  const isLastAtFault = !trouble || (!trouble.endpoint && (trouble.request !== undefined || isCheck));
  return sent.map((step) => ({
    endpoint: step.endpoint as string,
    host: step.host,
    verdict: stop && !(isLastAtFault && step === sent.at(-1)) ? "holds" : verdict,
  }));
}

function stopOf(attempt: Attempt, verdict: Verdict): StepResult | undefined {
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
    const { masked, exchange, rows } = record?.steps.find((step) => step.index === index) ?? {};
    const isBetweenOwnSteps = written !== scenario.steps.at(-1) && scenario.steps.includes(written);
    const { text, docString, table } = masked ?? secrets?.step(stepTextOf(pickleStep)) ?? stepTextOf(pickleStep);
    return {
      text,
      docString,
      table,
      keyword: written.keyword,
      state: stop?.pickleStep === pickleStep ? "failed" : hasPassed ? "passed" : "unchecked",
      prose: isBetweenOwnSteps ? prose.get(written.location.line) : undefined,
      exchange,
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
