import { type Action, isSending } from "./action";
import { FeatureStep } from "./feature-step";
import {
  type GherkinDocument,
  type GherkinScenario,
  type Pickle,
  type PickleStep,
  parseGherkin,
  placeOf,
} from "./gherkin";
import { actionOf, type Vocabulary } from "./vocabulary";

export interface StepText {
  text: string;
  docString?: string;
  table?: string[][];
}

/** Why a scenario has a step. A set-up or clean-up request is not what the scenario promises. */
export type Role = "set-up" | "own" | "clean-up";

export interface Step<Meaning extends Action = Action> {
  /** Unknown for a project's own step, and for one of ours that has a mistake. */
  action: Meaning;
  mistake?: Error;
  /** Left out for "own". */
  role?: Role;
  written: StepText;
  file: string;
  line: number;
  column: number;
  /** Where its text begins, after the keyword. */
  textColumn: number;
}

/** A scenario with its backgrounds, or one row of an outline. `planOf` gives its requests. */
export interface Contract {
  feature: string;
  name: string;
  description: string;
  tags: string[];
  file: string;
  /** Its own line, or that of its row of Examples. */
  line: number;
  headingLine: number;
  steps: Step[];
}

export function contractOf(document: GherkinDocument, pickle: Pickle, vocabulary: Vocabulary): Contract {
  const { scenario, line } = placeOf(document, pickle);
  const steps = pickle.steps.map((step) => readStep(new FeatureStep(document, step), vocabulary));
  markSetUp(steps, pickle, scenario);
  return {
    feature: document.feature?.name ?? "",
    name: pickle.name,
    description: scenario.description,
    tags: pickle.tags.map(({ name }) => name),
    file: pickle.uri,
    line,
    headingLine: scenario.location.line,
    steps,
  };
}

/** Set-up is the Background, and the Given steps before a request that is not one. */
function markSetUp(steps: Step[], pickle: Pickle, scenario: GherkinScenario): void {
  const first = steps.length - scenario.steps.length;
  const isGiven = (index: number): boolean => pickle.steps[index]?.type === "Context";
  const own = steps.findIndex(({ action }, index) => index >= first && isSending(action) && !isGiven(index));
  for (const step of steps.slice(0, Math.max(first, own))) step.role = "set-up";
}

export function stepTextOf({ text, argument }: PickleStep): StepText {
  return {
    text,
    docString: argument?.docString?.content,
    table: argument?.dataTable?.rows.map((row) => row.cells.map((cell) => cell.value)),
  };
}

export function stepMeaning(
  action: Action,
  { file, line, column, pickleStep, written }: FeatureStep,
  mistake?: Error,
): Step {
  return {
    action,
    mistake,
    written: stepTextOf(pickleStep),
    file,
    line,
    column,
    textColumn: column + written.keyword.length,
  };
}

export function readStep(step: FeatureStep, vocabulary: Vocabulary): Step {
  const found = vocabulary.find(step.pickleStep.text);
  try {
    if (found && step.pickleStep.argument && !found.wording.expression.endsWith(":"))
      throw new Error("This step takes no doc string or table. Those that do end in a colon.");
    return stepMeaning(found ? actionOf(found.wording, step, found.values) : { kind: "unknown" }, step);
  } catch (error) {
    return stepMeaning({ kind: "unknown" }, step, error as Error);
  }
}

/** Reads a feature's text with no run. It throws Gherkin's error for a text that cannot be parsed. */
export function contractsIn(file: string, text: string, vocabulary: Vocabulary, language = "en"): Contract[] {
  const { document, pickles } = parseGherkin(file, text, language);
  return pickles.map((pickle) => contractOf(document, pickle, vocabulary));
}
