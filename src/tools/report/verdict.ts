import { NOT_RECORDED_TYPE } from "../../attachment/format";
import type { Action } from "../../contract/action";
import { isArrangement, mayCheck } from "../../contract/action";
import { readStep } from "../../contract/contract";
import { FeatureStep } from "../../contract/feature-step";
import { hasTag, type PickleStep, placeOf, writtenStep } from "../../contract/gherkin";
import type { Vocabulary } from "../../contract/vocabulary";
import type { Attempt, StepResult } from "./run-log";

/** The worst comes first. */
export const VERDICTS = ["broken", "unfinished", "unrecorded", "known", "skipped", "idle", "unrun", "holds"] as const;
export type Verdict = (typeof VERDICTS)[number];

const PROBLEMS: Record<string, string> = {
  FAILED: "It failed.",
  UNDEFINED: "This step is not defined. For advice, run: npx cucumber-contracts check",
  AMBIGUOUS: "This step matches several definitions.",
  PENDING: "This step is not written yet.",
};

export function worstOf(verdicts: Iterable<Verdict>): Verdict | undefined {
  const present = new Set(verdicts);
  return VERDICTS.find((verdict) => present.has(verdict));
}

export function isFailure(verdict: Verdict): boolean {
  return verdict === "broken" || verdict === "unrecorded";
}

export function wentWrong({ status = "UNKNOWN" }: StepResult): boolean {
  return Object.hasOwn(PROBLEMS, status);
}

/** `masked` stands for Cucumber's own copy of the message. */
export function reasonFor({ status = "UNKNOWN", message }: StepResult, masked?: string): string {
  return (status === "FAILED" && (masked ?? message)) || (PROBLEMS[status] as string);
}

/** The first step or hook that went wrong, and why. */
export function problemOf(attempt: Attempt): { step: StepResult; message: string } | undefined {
  const step = attempt.steps.find(wentWrong);
  return step && { step, message: reasonFor(step, attempt.record?.failure) };
}

export function verdictOf(attempt: Attempt): Verdict {
  if (attempt.hasPassed) return checksNothing(attempt) ? "idle" : "holds";
  const { steps, isFinished, pickle } = attempt;
  const wrong = steps.filter(wentWrong);
  if (wrong.length > 0) return wrong.every(isUnrecorded) ? "unrecorded" : "broken";
  if (!isFinished || steps.some(({ status }) => status === undefined)) return "unfinished";
  const hasRun = steps.some(({ pickleStep, status }) => pickleStep && status === "PASSED");
  return hasRun && hasTag(pickle, "@xfail") ? "known" : "skipped";
}

/** Message files of the first releases have only this sentence to tell it by. */
const NOT_RECORDED_IN_OLD_FILES = /^.* is empty: not recorded yet$/m;

/** Tells an empty template from a broken promise. */
export function isUnrecorded({ type, message = "" }: StepResult): boolean {
  return (
    type === NOT_RECORDED_TYPE || (type === "TemplateError" && NOT_RECORDED_IN_OLD_FILES.exec(message)?.index === 0)
  );
}

/** Steps of one text are checks alike, and most texts recur. */
const actionsByText = new WeakMap<Vocabulary, Map<string, Action>>();

export function actionIn({ document, project: { vocabulary } }: Attempt, step: PickleStep): Action {
  const known = actionsByText.get(vocabulary) ?? new Map<string, Action>();
  const action = known.get(step.text) ?? readStep(new FeatureStep(document, step), vocabulary).action;
  // One of ours with a mistake in its doc string is unknown too, and the next with its text may have none.
  if (action.kind !== "unknown") actionsByText.set(vocabulary, known.set(step.text, action));
  return action;
}

/** A background only sets the scene, and so does a project's own `Given` that one of our steps follows. */
function checksNothing(attempt: Attempt): boolean {
  const { document, pickle } = attempt;
  const { steps } = placeOf(document, pickle).scenario;
  const isOnlySetUp = (): boolean => pickle.steps.every((step) => isArrangement(actionIn(attempt, step)));
  // Such a definition only gives values to other scenarios, and is no promise that could lack a check.
  if (hasTag(pickle, "@define") && isOnlySetUp()) return false;
  let isFollowed = false;
  for (const step of pickle.steps.toReversed()) {
    if (!steps.includes(writtenStep(document, step))) break;
    const action = actionIn(attempt, step);
    const isOwn = action.kind === "unknown";
    if (mayCheck(action) && !(isOwn && isFollowed && step.type === "Context")) return false;
    isFollowed ||= !isOwn;
  }
  return true;
}
