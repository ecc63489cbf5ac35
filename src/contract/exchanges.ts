import {
  type Arrangement,
  type Check,
  isCheck,
  isPreparation,
  isShellAction,
  type Preparation,
  type Sending,
} from "./action";
import type { Contract, Step } from "./contract";

/** A request, and what is expected of its response. */
export interface PlannedExchange {
  request: Step<Sending>;
  /** All that the scenario has arranged by then, in order. */
  arrangements: Step<Arrangement>[];
  preparations: Step<Preparation>[];
  checks: Step<Check>[];
  /** A project's own step may send a request, so it and the checks after it may be about another response. */
  uncertain: Step[];
}

export function exchangesOf({ steps }: Pick<Contract, "steps">): PlannedExchange[] {
  const exchanges: PlannedExchange[] = [];
  const arranged: Step<Arrangement>[] = [];
  const prepared: Step<Preparation>[] = [];
  for (const step of steps) {
    const [{ action }, latest] = [step, exchanges.at(-1)];
    if (action.kind === "send" || action.kind === "follow") {
      const before = { arrangements: [...arranged], preparations: prepared.splice(0) };
      exchanges.push({ request: { ...step, action }, ...before, checks: [], uncertain: [] });
    } else if (action.kind === "unknown" || (isCheck(action) && latest?.uncertain.length)) latest?.uncertain.push(step);
    else if (isCheck(action)) latest?.checks.push({ ...step, action });
    else if (isPreparation(action)) prepared.push({ ...step, action });
    else if (action.kind !== "pending" && !isShellAction(action)) arranged.push({ ...step, action });
  }
  return exchanges;
}
