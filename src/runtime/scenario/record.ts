import {
  type FailureDetails,
  RECORD_VERSION,
  type ScenarioRecord,
  type ShapeRecord,
  type StepRecord,
} from "../../attachment/format";
import { RowBuilder } from "../../attachment/rows";
import type { Action } from "../../contract/action";
import type { Step, StepText } from "../../contract/contract";
import { promiseOf } from "../../contract/promise";
import { originOf } from "../../http/url";
import { parseQuery } from "../../json/query";
import type { Project } from "../../project/project";
import type { Secrets } from "../../secrets/secrets";
import { learnTemplateSecrets } from "../../secrets/written-secrets";
import { bindTemplate } from "../../template/bind/binder";
import type { Definitions } from "../../template/bind/library";
import type { Node } from "../../template/bind/tree";
import { groupBy } from "../../text/group-by";
import { recordExchange } from "../exchanges/record";
import type { StepLogEntry } from "../exchanges/step-log";

const ALWAYS_RECORDED_SHAPES = 8;

export interface ScenarioRun {
  project: Project;
  name: string;
  steps: Step[];
  definitions: Definitions;
  secrets: Secrets;
  /** By the index of the step. */
  entries: ReadonlyMap<number, StepLogEntry>;
  /** The address that the scenario ended with, and the one that it began with. */
  api?: string;
  defaultApi?: string;
  failure?: string;
  trouble?: FailureDetails;
  waivers?: string[];
  /** The shapes that earlier records of this run hold. This record's are added. */
  recordedShapes?: WeakSet<Node>;
}

export function recordScenario(run: ScenarioRun): ScenarioRecord {
  const { definitions, secrets, entries, api } = run;
  const builder = new RowBuilder(secrets);
  const rowsOf = (action: Action, check: StepLogEntry["check"]): StepRecord["rows"] => {
    if (check) {
      const { matcher, findings } = check.outcome;
      learnTemplateSecrets(matcher.node, secrets);
      return builder.build(secrets.text(check.name), matcher.node, { matcher, value: check.value }, findings);
    }
    const promise = boundPromiseOf(action, definitions, run.project.settings.envelope);
    if (promise) learnTemplateSecrets(promise.node, secrets);
    return promise && builder.build(secrets.text(promise.name), promise.node);
  };
  const steps = run.steps.flatMap(({ action, written }, index): StepRecord[] => {
    const definition = action.kind === "call" ? secrets.text(action.definition) : undefined;
    const { sent, exchange, check, webhook } = entries.get(index) ?? {};
    const masked = secrets.isEmpty ? undefined : maskedIfNeeded(written, secrets);
    const rows = rowsOf(action, check);
    if (!sent && !rows && !masked && !webhook && !definition) return [];
    return [
      {
        index,
        masked,
        endpoint: sent && secrets.text(sent.endpoint),
        host: sent?.origin && hostIfOther(sent.origin, run.defaultApi, secrets),
        exchange: exchange && recordExchange(exchange, secrets),
        received: webhook && recordExchange(webhook, secrets).request,
        definition,
        rows,
      },
    ];
  });
  const ifSecret = (text = ""): string | undefined => (secrets.text(text) === text ? undefined : secrets.text(text));
  return {
    waived: run.waivers?.length
      ? Object.fromEntries(Array.from(groupBy(run.waivers, String), ([name, all]) => [name, all.length]))
      : undefined,
    version: RECORD_VERSION,
    api: api && secrets.text(api.replace(/\/\/[^/]*@/, "//")),
    name: ifSecret(run.name),
    failure: ifSecret(run.failure),
    trouble: run.trouble,
    steps,
    shapes: describeShapes(builder, run.recordedShapes),
  };
}

function hostIfOther(origin: string, api: string | undefined, secrets: Secrets): string | undefined {
  return api && originOf(api) === origin ? undefined : secrets.text(new URL(origin).host);
}

/**
 * Describing one shape can bring up another, which the loop then reaches too. Where shapes refer to each other, every
 * scenario reaches them all. So past the nearest few, a record holds only those that no earlier one does.
 */
function describeShapes(builder: RowBuilder, recorded = new WeakSet<Node>()): ShapeRecord[] {
  const nearest = Math.max(builder.shapes.size, ALWAYS_RECORDED_SHAPES);
  const shapes: ShapeRecord[] = [];
  for (const [name, { node, sample }] of builder.shapes) {
    if (shapes.length < nearest || !recorded.has(node)) shapes.push({ name, rows: builder.build(name, node, sample) });
    recorded.add(node);
  }
  return shapes;
}

function boundPromiseOf(
  action: Action,
  definitions: Definitions,
  envelope: string,
): { name: string; node: Node } | undefined {
  try {
    const promise = promiseOf(action, definitions, envelope);
    const path = promise?.at?.text ?? "$";
    const name = path.includes("${") ? path : parseQuery(path).text;
    return promise && { name, node: bindTemplate(promise.template, { definitions }) };
  } catch {
    // A mistake is for the step itself to report, or for `cucumber-contracts check`.
    return undefined;
  }
}

function maskedIfNeeded(written: StepText, secrets: Secrets): StepText | undefined {
  const masked = secrets.step(written);
  return JSON.stringify(masked) === JSON.stringify(written) ? undefined : masked;
}
