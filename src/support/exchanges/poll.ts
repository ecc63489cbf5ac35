import { setTimeout as sleep } from "node:timers/promises";
import { count } from "../../text/words";
import { durationText } from "../settings/deadline";
import type { Exchange } from "./exchange";
import { fail, failureOf } from "./failure";
import type { Plan } from "./perform";
import { perform, TimedOut } from "./perform";

/** In milliseconds. */
export interface Polling {
  duration: number;
  interval: number;
}

/** The last try starts at the deadline, and needs a moment to be answered. */
const GRACE = 1000;

/** Repeats a request until all the checks that follow it hold on one response. */
export class Poll {
  private readonly checks: (() => void)[] = [];
  private readonly started = performance.now();
  private tries = 1;

  constructor(
    private readonly plan: Plan,
    private readonly polling: Polling,
    private readonly receive: (exchange: Exchange) => void,
  ) {}

  private get timeLeft(): number {
    return this.started + this.polling.duration - performance.now();
  }

  get timeLimit(): number {
    return this.timeLeft + GRACE;
  }

  async until(check: () => void): Promise<void> {
    const { duration, interval } = this.polling;
    this.checks.push(check);
    for (;;) {
      const failure = failureOf(() => {
        for (const each of this.checks) each();
      });
      if (failure === undefined) return;
      const giveUp = (): never =>
        fail(`Gave up after ${count(this.tries, "try", "tries")} in ${durationText(duration)}. ${failure}`);
      if (this.timeLeft <= 0) giveUp();
      await sleep(Math.min(interval, Math.ceil(this.timeLeft) + 1));
      try {
        this.receive(await perform(this.plan, this.timeLimit));
        this.tries++;
      } catch (error) {
        if (error instanceof TimedOut && this.timeLeft <= 0) giveUp();
        throw error;
      }
    }
  }
}
