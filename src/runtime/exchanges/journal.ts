import type { Json } from "../../json/value";
import type { Waiver } from "../../openapi/conformance.js";
import type { PathPattern } from "../../template/diff/groups";
import type { Difference } from "../../template/match/difference";
import type { Outcome } from "../../template/match/run";
import type { Exchange } from "./exchange";

export interface Entry {
  /** `url` is as the step writes it, which names its endpoint. `title` is how messages name the request. */
  sent?: { method: string; url: string; title?: string; origin?: string };
  exchange?: Exchange;
  /** `name` is that of the table's first row. */
  check?: { name: string; value: Json; outcome: Outcome };
}

/** How a value differs, unmasked. `name` and `pathOf` are how messages speak of the value. */
export interface Mismatch {
  name: string;
  pathOf?(pattern: PathPattern): string;
  differences: Difference[];
}

/** What each step did. It becomes a record only when the scenario ends, once every secret is known. */
export class Journal {
  /** The index of the step that is running. */
  step = -1;
  readonly entries = new Map<number, Entry>();
  /** The index of the latest step that sent a request. */
  senderStep = -1;
  /** By the text that shows each in a failure's message. */
  readonly mismatches = new Map<string, Mismatch>();

  /** One for each response that passed only through an option of the `openapi` setting. */
  readonly waivers: Waiver[] = [];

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

  addRequest(sent: Entry["sent"]): void {
    this.senderStep = this.step;
    this.current.sent = sent;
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
