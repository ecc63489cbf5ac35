import { setTimeout as sleep } from "node:timers/promises";
import { durationText } from "../../project/settings/deadline";
import { StepError } from "../../text/step-error";
import { count } from "../../text/words";
import type { Exchange } from "./exchange";
import { fail, failureOf } from "./failure";
import { TimedOut, Unreachable } from "./perform";

/** In milliseconds. */
export interface Polling {
  duration: number;
  interval: number;
}

/** The least time that a try is given. The last starts at the deadline, and the first may have to connect. */
const SHORTEST_TRY = { first: 1000, later: 250 };

/** Repeats a request until all the checks that follow it hold on one response. */
export class Poll {
  private readonly checks: (() => void)[] = [];
  private readonly started = performance.now();
  private tries = 0;

  constructor(
    private readonly perform: (timeLeft: number) => Promise<Exchange>,
    private readonly polling: Polling,
    private readonly receive: (exchange: Exchange) => void,
  ) {}

  private get timeLeft(): number {
    return this.started + this.polling.duration - performance.now();
  }

  /** A timer may fire a moment early. */
  private get isOver(): boolean {
    return this.timeLeft < 2;
  }

  /** Waits for a first response. */
  async start(): Promise<void> {
    await this.repeat(await this.send());
  }

  async until(check: () => void): Promise<void> {
    this.checks.push(check);
    await this.repeat(this.judge());
  }

  private judge(): Setback | undefined {
    const failure = failureOf(() => {
      for (const check of this.checks) check();
    });
    return failure === undefined ? undefined : { message: failure, isCheck: true };
  }

  private async repeat(first: Setback | undefined): Promise<void> {
    for (let setback = first; setback; setback = (await this.send(setback)) ?? this.judge()) {
      if (this.isOver) {
        const message = `Gave up after ${count(this.tries, "try", "tries")} in ${durationText(this.polling.duration)}. ${setback.message}`;
        throw setback.isCheck ? fail(message) : new StepError(message);
      }
      await sleep(Math.min(this.polling.interval, Math.ceil(this.timeLeft) + 1));
    }
  }

  /** Gives what kept it from a response. A try that the deadline cuts short says less than the one before it. */
  private async send(before?: Setback): Promise<Setback | undefined> {
    try {
      this.receive(await this.perform(Math.max(Math.ceil(this.timeLeft), SHORTEST_TRY[before ? "later" : "first"])));
      this.tries++;
      return undefined;
    } catch (error) {
      if (error instanceof TimedOut && before && this.isOver) return before;
      if (!(error instanceof Unreachable || error instanceof TimedOut)) throw error;
      this.tries++;
      // The poll's deadline is what ended it, so a longer timeout would not help.
      return { message: error.message.replace(/ To wait longer, .*/, ""), isCheck: false };
    }
  }
}

interface Setback {
  message: string;
  isCheck: boolean;
}
