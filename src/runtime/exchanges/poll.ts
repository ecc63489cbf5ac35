import { setTimeout as sleep } from "node:timers/promises";
import { retryAfterOf } from "../../http/message";
import { durationText } from "../../project/settings/deadline";
import { count } from "../../text/words";
import type { Exchange } from "./exchange";
import { errorOf } from "./failure";
import { RequestError } from "./perform";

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
  /** What the latest response's Retry-After header asks for, in milliseconds. */
  private retryAfter = 0;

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

  private judge(): Error | undefined {
    return errorOf(() => {
      for (const check of this.checks) check();
    });
  }

  private async repeat(first: Error | undefined): Promise<void> {
    for (let error = first; error; error = (await this.send(error)) ?? this.judge()) {
      if (this.isOver) {
        error.message = `Gave up after ${count(this.tries, "try", "tries")} in ${durationText(this.polling.duration)}. ${error.message}`;
        throw error;
      }
      await sleep(Math.min(Math.max(this.polling.interval, this.retryAfter), Math.ceil(this.timeLeft) + 1));
    }
  }

  /** Gives what kept it from a response. A try that the deadline cuts short says less than the one before it. */
  private async send(before?: Error): Promise<Error | undefined> {
    this.retryAfter = 0;
    try {
      const exchange = await this.perform(Math.max(Math.ceil(this.timeLeft), SHORTEST_TRY[before ? "later" : "first"]));
      this.retryAfter = retryAfterOf(exchange.response.headers);
      this.receive(exchange);
      this.tries++;
      return undefined;
    } catch (error) {
      if (!(error instanceof RequestError) || error.code === "failed") throw error;
      if (error.code === "timed-out" && before && this.isOver) return before;
      this.tries++;
      return error;
    }
  }
}
