import { endpointOf } from "../record/endpoint";
import {
  RECORD_VERSION,
  type ScenarioRecord,
  type ShapeRecord,
  type StepRecord,
  type StepText,
} from "../record/format";
import { RowBuilder } from "../record/rows";
import type { ScenarioDefinitions } from "./definitions";
import { recordExchange } from "./exchange-record";
import { FeatureStep } from "./feature-step";
import type { GherkinDocument, Pickle, PickleStep } from "./gherkin";
import type { Entry } from "./journal";
import { promiseOf } from "./promises";
import type { Secrets } from "./secrets";

export interface Story {
  pickle: Pickle;
  document: GherkinDocument;
  definitions: ScenarioDefinitions;
  secrets: Secrets;
  /** By the index of the step. */
  entries: ReadonlyMap<number, Entry>;
  api?: string;
  failure?: string;
}

export function recordScenario({
  pickle,
  document,
  definitions,
  secrets,
  entries,
  api,
  failure,
}: Story): ScenarioRecord {
  const builder = new RowBuilder(secrets);
  const rowsOf = (pickleStep: PickleStep, check: Entry["check"]): StepRecord["rows"] => {
    if (check) {
      const { matcher, findings } = check.outcome;
      return builder.build(secrets.text(check.name), matcher.node, { matcher, value: check.value }, findings);
    }
    const promise = promiseOf(new FeatureStep(document, pickleStep), definitions);
    return promise && builder.build(secrets.text(promise.name), promise.node);
  };
  const steps = pickle.steps.flatMap((pickleStep, index): StepRecord[] => {
    const { sent, exchange, check } = entries.get(index) ?? {};
    const masked = secrets.isEmpty ? undefined : maskedIfNeeded(pickleStep, secrets);
    const rows = rowsOf(pickleStep, check);
    if (!sent && !rows && !masked) return [];
    return [
      {
        index,
        masked,
        endpoint: sent && secrets.text(endpointOf(sent.method, sent.url)),
        exchange: exchange && recordExchange(exchange, secrets),
        rows,
      },
    ];
  });
  const ifSecret = (text = ""): string | undefined => (secrets.text(text) === text ? undefined : secrets.text(text));
  return {
    version: RECORD_VERSION,
    api: api && secrets.text(api.replace(/\/\/[^/]*@/, "//")),
    name: ifSecret(pickle.name),
    failure: ifSecret(failure),
    steps,
    shapes: describeShapes(builder),
  };
}

/** Describing one shape can bring up another, which the loop then reaches too. */
function describeShapes(builder: RowBuilder): ShapeRecord[] {
  const shapes: ShapeRecord[] = [];
  for (const [name, { node, sample }] of builder.shapes) shapes.push({ name, rows: builder.build(name, node, sample) });
  return shapes;
}

export function stepTextOf({ text, argument }: PickleStep, mask = (part: string): string => part): StepText {
  return {
    text: mask(text),
    docString: argument?.docString && mask(argument.docString.content),
    table: argument?.dataTable?.rows.map((row) => row.cells.map((cell) => mask(cell.value))),
  };
}

function maskedIfNeeded(step: PickleStep, secrets: Secrets): StepText | undefined {
  const masked = stepTextOf(step, (part) => secrets.text(part));
  return JSON.stringify(masked) === JSON.stringify(stepTextOf(step)) ? undefined : masked;
}
