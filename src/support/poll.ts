import { setTimeout as sleep } from "node:timers/promises";
import { count } from "../text/words";
import { durationText } from "./deadline";
import { fail, failureOf } from "./failure";
import { type Plan, perform, TimedOut } from "./perform";
import type { Scenario } from "./scenario";

export const DEFAULT_POLL_INTERVAL = 250;
/** The last try starts at the deadline, and needs a moment to be answered. */
const GRACE = 1000;

/** Repeats a request until all the checks that follow it hold on one response. */
export class Poll {
  private readonly checks: (() => void)[] = [];
  private tries = 1;

  constructor(
    private readonly scenario: Scenario,
    private readonly plan: Plan,
    private readonly timing: { started: number; duration: number; interval: number },
  ) {}

  async until(check: () => void): Promise<void> {
    const { conversation, journal } = this.scenario;
    const { started, duration, interval } = this.timing;
    const timeLeft = (): number => started + duration - performance.now();
    this.checks.push(journal.pin(check));
    for (;;) {
      const failure = failureOf(() => {
        for (const each of this.checks) each();
      });
      if (failure === undefined) return;
      const giveUp = (): never =>
        fail(`Gave up after ${count(this.tries, "try", "tries")} in ${durationText(duration)}. ${failure}`);
      if (timeLeft() <= 0) giveUp();
      await sleep(Math.min(interval, Math.ceil(timeLeft()) + 1));
      try {
        conversation.receive(await perform(this.plan, timeLeft() + GRACE));
        this.tries++;
      } catch (error) {
        if (error instanceof TimedOut && timeLeft() <= 0) giveUp();
        throw error;
      }
    }
  }
}

export function firstTryLimit(duration: number): number {
  return duration + GRACE;
}
