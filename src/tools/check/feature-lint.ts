import type { Contract, Step } from "../../contract/contract";
import type { Diagnostic } from "../../contract/diagnostic";
import { diagnosticOf, diagnosticText, spanAt } from "../../contract/diagnostic";
import { lintFeature } from "../../contract/lint";
import type { LintProblem } from "../../contract/lint/problem";
import type { Plan } from "../../plan/plan";
import { planOf } from "../../plan/planner";
import { fixtureNamesIn } from "../../project/definitions/fixture";
import type { Feature } from "../../project/feature";
import type { Project } from "../../project/project";
import type { StepDefinition } from "../../support/lint";
import { indent, reveal } from "../../text/words";
import { nearestStep, withArguments } from "./nearest-step";
import { lintSteps } from "./step-lint";

const NO_STEPS = 'No steps are loaded. A support file must import "cucumber-contracts/steps".';

/** What `check` needs besides the features. */
export interface LintContext {
  project: Project;
  /** The step definitions that are not ours. */
  ownSteps: StepDefinition[];
  /** False if no support file imports our steps. The features are then read with all of them. */
  hasOurSteps: boolean;
}

/** Every mistake in one feature that shows without a server. */
export function lintFeatureFile(feature: Feature, context: LintContext, plans?: Plan[]): Diagnostic[] {
  const [{ file, text, document, contracts, problems }, { project, ownSteps }] = [feature, context];
  const placed = (code: string, { message, ...place }: LintProblem): Diagnostic => ({
    code,
    span: spanAt({ file, ...place }),
    message,
  });
  if (!document) return problems.map((problem) => placed("unreadable-feature", problem));
  const isStep = (words: string): boolean =>
    project.vocabulary.find(words) !== undefined || ownSteps.some((own) => own.matchesStepName(words));
  const steps = new Map(
    contracts.flatMap(({ steps }) => steps).map((step) => [`${step.line} ${step.written.text}`, step]),
  );
  const all = [
    ...(plans ?? contracts.map((contract) => planOf(contract, project))).flatMap((plan) => lintSteps(plan, project)),
    ...[...steps.values()].flatMap((step) => lintWording(step, context)),
    ...contracts.flatMap((contract) => unknownFixtures(contract, project)),
    ...lintFeature(document, text, isStep).map((problem) => placed("misread-gherkin", problem)),
  ];
  const isLater = (left: Diagnostic, right: Diagnostic): number =>
    Number(left.span.file !== file) - Number(right.span.file !== file) ||
    (left.span.file === right.span.file ? left.span.start.line - right.span.start.line : 0);
  return distinctDiagnostics(all).sort(isLater);
}

/** The rows of an outline, and the scenarios under a background, would repeat a diagnostic. */
export function distinctDiagnostics(all: Diagnostic[]): Diagnostic[] {
  return [...new Map(all.map((each) => [each.code === "no-steps" ? each.code : diagnosticText(each), each])).values()];
}

/** The wordings, ours and the project's, that a step's text matches. */
export function wordingsMatching(text: string, { project, ownSteps }: LintContext): string[] {
  return [
    ...Array.from(project.vocabulary.matches(text), ({ wording }) => wording.expression),
    ...ownSteps.filter((own) => own.matchesStepName(text)).map(({ pattern }) => patternText(pattern)),
  ];
}

const patternText = (pattern: string | RegExp): string => (typeof pattern === "string" ? pattern : pattern.source);

function lintWording(step: Step, context: LintContext): Diagnostic[] {
  const [{ text }, { project, ownSteps, hasOurSteps }] = [step.written, context];
  const diagnostic = (code: string, message: string): Diagnostic[] => [{ code, span: spanAt(step), message }];
  const isOwn = (): boolean => ownSteps.some((own) => own.matchesStepName(text));
  if (!hasOurSteps)
    return !isOwn() && (step.action.kind !== "unknown" || ownSteps.length === 0)
      ? diagnostic("no-steps", NO_STEPS)
      : [];
  const wordings = wordingsMatching(text, context);
  if (wordings.length > 1)
    return diagnostic("ambiguous-step", `this step matches several definitions:\n\n${indent(wordings.join("\n"))}`);
  if (wordings.length === 1) return [];

  const all = [
    ...project.vocabulary.all.map(({ expression }) => expression),
    ...ownSteps.map(({ pattern }) => patternText(pattern)),
  ];
  const wording = nearestStep(text, all);
  const quotes = /[“”‘’]/.test(text) ? "\nWrite straight quotes in place of the curly ones." : "";
  const unquoted = /(?<!")<[^<>]+>/.exec(wording ?? "")?.[0];
  const argument = unquoted ? `\nTo make ${unquoted} an argument, put it in quotes in the outline's name.` : "";
  const sameNameAt = project.definedScenarios.placeOfName(text);
  const advice = sameNameAt
    ? `The scenario at ${sameNameAt} has this name. To use it as a step, tag it @define.`
    : wording
      ? `The nearest is: ${wording}${quotes}${argument}`
      : "No step has a similar wording.";
  const start = { line: step.line, column: step.textColumn };
  const span = { file: step.file, start, end: { line: step.line, column: start.column + text.length } };
  const mended = !sameNameAt && wording && withArguments(wording, text);
  const fix =
    mended && wordingsMatching(mended, context).length === 1 ? [{ span, text: mended, replaces: text }] : undefined;
  return [
    {
      code: "undefined-step",
      span: { ...span, start: spanAt(step).start },
      message: `there is no step: ${reveal(text)}\n\n${advice}`,
      fix,
    },
  ];
}

function unknownFixtures({ tags, file, headingLine: line }: Contract, { code }: Project): Diagnostic[] {
  return fixtureNamesIn(tags).flatMap((name) => {
    try {
      code.fixtures.get(name);
      return [];
    } catch (error) {
      return diagnosticOf("unknown-fixture", error, { file, line });
    }
  });
}
