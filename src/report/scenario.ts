import type { Contract, StepText } from "../contract/contract";
import { contractOf, stepTextOf } from "../contract/contract";
import { placeOf, writtenStep } from "../contract/gherkin";
import type { ShapeRecord, StepRecord } from "../record/format";
import { vocabulary } from "../steps/vocabulary";
import { Secrets } from "../support/secrets/secrets";
import { learnWrittenSecrets } from "../support/secrets/written-secrets";
import { settings } from "../support/settings/settings";
import type { Attempt } from "./run-log";
import { problemOf, type Verdict } from "./verdict";

export interface BookStep extends StepText, Pick<StepRecord, "endpoint" | "exchange" | "rows"> {
  keyword: string;
  state: "passed" | "failed" | "unchecked";
  /** The Markdown between this step and the next. */
  prose?: string;
}

export interface BookScenario {
  kind: "scenario";
  /** Its own line, or that of its row of Examples. */
  line: number;
  name: string;
  tags: string[];
  prose?: string;
  verdict: Verdict;
  steps: BookStep[];
  /** It belongs to the failed step, or if there is none, to the scenario as a whole. */
  failure?: string;
  shapes: ShapeRecord[];
}

/** What can be known to be secret without running anything. */
export function writtenSecretsOf({ steps }: Contract): Secrets {
  const secrets = new Secrets(["password", ...settings().redact]);
  learnWrittenSecrets(steps, secrets);
  return secrets;
}

export function bookScenario(attempt: Attempt, verdict: Verdict, prose: Map<number, string>): BookScenario {
  const { pickle, document, record } = attempt;
  const { scenario, line } = placeOf(document, pickle);
  // A record is masked already. The attach setting, or a cut-off file, can leave a scenario without one.
  const secrets = record ? new Secrets() : writtenSecretsOf(contractOf(document, pickle, vocabulary()));
  const problem = verdict === "broken" ? problemOf(attempt) : undefined;
  const failedStep = verdict === "known" ? attempt.steps.find(({ status }) => status === "SKIPPED") : problem?.step;

  const steps = pickle.steps.map((pickleStep, index): BookStep => {
    const written = writtenStep(document, pickleStep);
    const result = attempt.steps.find((step) => step.pickleStep === pickleStep);
    const { masked, endpoint, exchange, rows } = record?.steps.find((step) => step.index === index) ?? {};
    const isBetweenOwnSteps = scenario.steps.slice(0, -1).includes(written);
    return {
      ...(masked ?? secrets.step(stepTextOf(pickleStep))),
      keyword: written.keyword,
      state: failedStep && result === failedStep ? "failed" : result?.status === "PASSED" ? "passed" : "unchecked",
      prose: isBetweenOwnSteps ? prose.get(written.location.line) : undefined,
      endpoint,
      exchange,
      rows,
    };
  });

  const rows = scenario.examples.flatMap(({ tableBody }) => tableBody.map(({ location }) => location.line));
  const example = rows.length > 1 && pickle.name === scenario.name ? ` (example ${rows.indexOf(line) + 1})` : "";
  return {
    kind: "scenario",
    line,
    name: (record?.name ?? (secrets.text(pickle.name) || scenario.keyword)) + example,
    tags: [...new Set(pickle.tags.map(({ name }) => name))],
    prose: prose.get(scenario.location.line),
    verdict,
    steps,
    failure: problem && secrets.text(problem.message),
    shapes: record?.shapes ?? [],
  };
}
