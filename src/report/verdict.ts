import { hasTag } from "../contract/gherkin";
import type { Attempt } from "./run-log";

/** The worst comes first. */
export const VERDICTS = ["broken", "unfinished", "known", "skipped", "unrun", "holds"] as const;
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

/** The first step or hook that went wrong, and why. */
export function problemOf({ steps, record }: Attempt): { step: Attempt["steps"][number]; message: string } | undefined {
  const step = steps.find(({ status = "" }) => Object.hasOwn(PROBLEMS, status));
  if (!step) return undefined;
  const own = step.status === "FAILED" ? (record?.failure ?? step.message) : undefined;
  return { step, message: own || (PROBLEMS[step.status as string] as string) };
}

export function verdictOf(attempt: Attempt): Verdict {
  const { steps, isFinished, pickle } = attempt;
  if (problemOf(attempt)) return "broken";
  if (!isFinished || steps.some(({ status }) => status === undefined)) return "unfinished";
  // A scenario without steps checks nothing.
  if (pickle.steps.length > 0 && steps.every(({ status }) => status === "PASSED")) return "holds";
  const hasRun = steps.some(({ pickleStep, status }) => pickleStep && status === "PASSED");
  return hasRun && hasTag(pickle, "@xfail") ? "known" : "skipped";
}
