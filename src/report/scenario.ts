import type { ShapeRecord, StepRecord, StepText } from "../record/format";
import { blocksOf, type GherkinDocument, type GherkinScenario, type Pickle, writtenStep } from "../support/gherkin";
import { stepTextOf } from "../support/scenario-record";
import { Secrets } from "../support/secrets";
import { settings } from "../support/settings";
import { learnWrittenSecrets } from "../support/written-secrets";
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

const placesByDocument = new WeakMap<GherkinDocument, Map<string, { scenario: GherkinScenario; line: number }>>();

export function placeOf(document: GherkinDocument, pickle: Pickle): { scenario: GherkinScenario; line: number } {
  let places = placesByDocument.get(document);
  if (!places) {
    const scenarios = blocksOf(document).filter((block) => "examples" in block);
    places = new Map(
      scenarios.flatMap((scenario) =>
        [scenario, ...scenario.examples.flatMap(({ tableBody }) => tableBody)].map(({ id, location }) => [
          id,
          { scenario, line: location.line },
        ]),
      ),
    );
    placesByDocument.set(document, places);
  }
  return places.get(pickle.astNodeIds.at(-1) as string) as { scenario: GherkinScenario; line: number };
}

/** What can be known to be secret without running anything. */
export function writtenSecretsOf(pickle: Pickle): Secrets {
  const secrets = new Secrets(["password", ...settings().redact]);
  learnWrittenSecrets(pickle.steps, secrets);
  return secrets;
}

export function bookScenario(attempt: Attempt, verdict: Verdict, prose: Map<number, string>): BookScenario {
  const { pickle, document, record } = attempt;
  const { scenario, line } = placeOf(document, pickle);
  // A record is masked already. The attach setting, or a cut-off file, can leave a scenario without one.
  const secrets = record ? new Secrets() : writtenSecretsOf(pickle);
  const problem = verdict === "broken" ? problemOf(attempt) : undefined;
  const failedStep = verdict === "known" ? attempt.steps.find(({ status }) => status === "SKIPPED") : problem?.step;

  const steps = pickle.steps.map((pickleStep, index): BookStep => {
    const written = writtenStep(document, pickleStep);
    const result = attempt.steps.find((step) => step.pickleStep === pickleStep);
    const { masked, endpoint, exchange, rows } = record?.steps.find((step) => step.index === index) ?? {};
    const isBetweenOwnSteps = scenario.steps.slice(0, -1).includes(written);
    return {
      ...(masked ?? stepTextOf(pickleStep, (part) => secrets.text(part))),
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
