import type { StepRecord } from "../../attachment/format";
import { addTo, groupBy } from "../../text/group-by";
import { type Problem, problemsOf } from "./problems";
import type { Attempt } from "./run-log";

export interface Cause {
  /** The problem that stands for the rest. */
  example: Problem;
  problems: Problem[];
  attempts: Attempt[];
}

/** Each cause once. The one that affects most scenarios comes first. */
export function causesOf(attempts: Attempt[]): Cause[] {
  const problems = attempts.flatMap(problemsOf);
  const byKey = new Map<string, Problem[]>();
  for (const problem of problems) for (const key of problem.keys) addTo(byKey, key, problem);
  const causes: Cause[] = [];
  const placed = new Set<Problem>();
  for (const first of problems) {
    if (placed.has(first)) continue;
    const kin = new Set([first]);
    for (const problem of kin) {
      placed.add(problem);
      for (const key of problem.keys) {
        for (const other of byKey.get(key) ?? []) kin.add(other);
        byKey.delete(key);
      }
    }
    const all = [...kin];
    // A template that is open sees only half of a rename.
    const example = all.find(({ difference }) => difference?.lines.length === 2) ?? first;
    causes.push({ example, problems: all, attempts: [...new Set(all.map(({ attempt }) => attempt))] });
  }
  return causes.sort((left, right) => right.attempts.length - left.attempts.length);
}

export function isDifference({ kind }: Problem): boolean {
  return kind === "difference" || kind === "remark";
}

/** Differences that affect the very same scenarios stand together, as they do in one message. */
export function together(causes: Cause[]): [Cause, ...Cause[]][] {
  const keyOf = (cause: Cause): unknown => {
    const ids = cause.attempts.map(({ pickle }) => pickle.id);
    return isDifference(cause.example) ? ids.sort().join() : cause;
  };
  return [...groupBy(causes, keyOf).values()] as [Cause, ...Cause[]][];
}

export function endpointName({ endpoint, host }: Pick<StepRecord, "endpoint" | "host">, withHost: boolean): string {
  return withHost && host ? `${endpoint} on ${host}` : `${endpoint}`;
}

export function endpointsOf({ problems }: Cause, withHosts: boolean): string[] {
  return [...new Set(problems.flatMap(({ request }) => (request?.endpoint ? endpointName(request, withHosts) : [])))];
}
