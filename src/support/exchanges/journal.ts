import type { Json } from "../../json/value";
import type { Outcome } from "../../match/run";
import type { Exchange } from "./exchange";

export interface Entry {
  /** The request as the step writes it, which names its endpoint. */
  sent?: { method: string; url: string };
  exchange?: Exchange;
  /** `name` is that of the table's first row. */
  check?: { name: string; value: Json; outcome: Outcome };
}

/** What each step did. It becomes a record only when the scenario ends, once every secret is known. */
export class Journal {
  /** The index of the step that is running. */
  step = -1;
  readonly entries = new Map<number, Entry>();
  /** The index of the latest step that sent a request. */
  senderStep = -1;

  get current(): Entry {
    const entry = this.entries.get(this.step) ?? {};
    this.entries.set(this.step, entry);
    return entry;
  }

  get exchanges(): Exchange[] {
    const exchanges: Exchange[] = [];
    for (const { exchange } of this.entries.values()) if (exchange) exchanges.push(exchange);
    return exchanges;
  }

  addRequest(method: string, url: string): void {
    this.senderStep = this.step;
    this.current.sent = { method, url };
  }

  /** It belongs to the latest step that sent a request, which under polling is an earlier one. */
  addExchange(exchange: Exchange): void {
    (this.entries.get(this.senderStep) ?? this.current).exchange = exchange;
  }

  /** Makes a check write to the current step's entry, even when polling repeats it during a later step. */
  pin(check: () => void): () => void {
    const own = this.step;
    return () => {
      const running = this.step;
      this.step = own;
      try {
        check();
      } finally {
        this.step = running;
      }
    };
  }
}
