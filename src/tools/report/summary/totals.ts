import { count } from "../../../text/words";
import type { Attempt } from "../run-log";

/** What Cucumber calls a scenario's result, worst first, with its sign of progress. */
export const SIGNS = {
  failed: "F",
  ambiguous: "A",
  undefined: "U",
  pending: "P",
  unfinished: "?",
  skipped: "-",
  passed: ".",
} as const;
const OUTCOMES = Object.keys(SIGNS) as Outcome[];

export type Outcome = keyof typeof SIGNS;
export type Paint = (outcome: Outcome, text: string) => string;

export function outcomeOf({ results, isFinished, hasPassed }: Attempt): Outcome {
  if (hasPassed) return "passed";
  const statuses = results.map((result) => result?.status.toLowerCase());
  return OUTCOMES.find((one) => statuses.includes(one) || (one === "unfinished" && !isFinished)) ?? "passed";
}

/** "42 scenarios (40 failed, 2 passed)". */
export function totalsOf(attempts: Attempt[], paint: Paint): string {
  const outcomes = attempts.map(outcomeOf);
  const shares = OUTCOMES.flatMap((outcome) => {
    const amount = outcomes.filter((each) => each === outcome).length;
    return amount > 0 ? paint(outcome, `${amount} ${outcome}`) : [];
  });
  return count(attempts.length, "scenario") + (shares.length > 0 ? ` (${shares.join(", ")})` : "");
}
