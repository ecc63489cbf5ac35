import type { Json } from "../../json/value";
import type { Outcome } from "../../template/match/run";
import type { Exchange } from "./exchange";

export interface StepLogEntry {
  sent?: { endpoint: string; origin?: string };
  exchange?: Exchange;
  /** The request that a webhook listener received. */
  webhook?: Exchange;
  /** `name` is that of the table's first row. */
  check?: { name: string; value: Json; outcome: Outcome };
}

/** What each step did. It becomes a record only when the scenario ends, once every secret is known. */
export class StepLog {
  /** The index of the step that is running. */
  step = -1;
  readonly entries = new Map<number, StepLogEntry>();
  /** The index of the latest step that sent a request. */
  senderStep = -1;

  get current(): StepLogEntry {
    const entry = this.entries.get(this.step) ?? {};
    this.entries.set(this.step, entry);
    return entry;
  }

  get exchanges(): Exchange[] {
    const exchanges: Exchange[] = [];
    for (const { webhook, exchange = webhook } of this.entries.values()) if (exchange) exchanges.push(exchange);
    return exchanges;
  }

  addRequest(sent: StepLogEntry["sent"]): void {
    this.senderStep = this.step;
    this.current.sent = sent;
  }

  /** It belongs to the latest step that sent a request, which under polling is an earlier one. */
  addExchange(exchange: Exchange): void {
    (this.entries.get(this.senderStep) ?? this.current).exchange = exchange;
  }

  /** Makes a check write to its own step's entry, though it is repeated during a later step. */
  at(step: number, check: () => unknown): void {
    const running = this.step;
    this.step = step;
    try {
      check();
    } finally {
      this.step = running;
    }
  }
}
