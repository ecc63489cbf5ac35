import { dirname, join, resolve } from "node:path";
import type { Attempt, RunLog, TestStep } from "../report/run-log";
import { ScenarioDefinitions } from "../support/definitions";
import { FeatureStep } from "../support/feature-step";
import { quotedIn } from "../support/quoted";
import type { Source } from "../template/source";
import { StepReader } from "./step-reader";

export interface SurveyedStep {
  step: FeatureStep;
  /** The wordings of the definitions that it matches. */
  wordings: string[];
  reader: StepReader;
}

const OUR_CODE = dirname(__dirname);

/** Reads a scenario of a dry run as far as that is possible without a server. */
export function survey(log: RunLog, { pickle, document, steps }: Attempt): SurveyedStep[] {
  const definitions = new ScenarioDefinitions(() => pickle.uri);
  return steps.flatMap(({ pickleStep, testStep }) => {
    if (!pickleStep) return [];
    const step = new FeatureStep(document, pickleStep);
    const matched = (testStep.stepDefinitionIds ?? []).flatMap((id) => log.definitions.get(id) ?? []);
    const reader = new StepReader(step, definitions);
    const [only] = matched;

    const isOurs = resolve(only?.sourceReference.uri ?? "").startsWith(join(OUR_CODE, "/"));
    if (only && matched.length === 1 && isOurs)
      reader.read(only.pattern.source, argumentsOf(step, testStep, only.pattern.source));
    return [{ step, wordings: matched.map(({ pattern }) => pattern.source), reader }];
  });
}

function argumentsOf(step: FeatureStep, { stepMatchArgumentsLists }: TestStep, wording: string): Source[] {
  const types = wording.match(/\{[\w-]*\}/g) ?? [];
  return (stepMatchArgumentsLists?.[0]?.stepMatchArguments ?? []).map(({ group: { value = "" } }, index) =>
    step.inline(types[index] === "{string}" ? (quotedIn(value)[0] ?? "") : value),
  );
}
