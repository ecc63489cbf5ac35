import type { Json } from "../../json/value";
import type { Secrets } from "../../secrets/secrets";
import type { Source } from "../../template/syntax/source";
import type { Exchange } from "../exchanges/exchange";
import type { Summarised } from "../exchanges/failure";
import type { StepLog } from "../exchanges/step-log";
import type { Scope } from "../values/scope";

/** What any check needs. */
export interface Checker {
  scope: Scope;
  log: StepLog;
  /** The secrets, with all that can be known of them by now. Use this before showing anything. */
  masks(): Secrets;
  /** For a check that is true as written, but surely not meant. It fails with the `strict` setting, and warns without it. */
  suspect(about: Summarised, problem: string): void;
  /** Set only during `cucumber-contracts update`. True if the contract holds once it is revised. */
  repairs?(source: Source, value: Json, exchange?: Exchange, form?: "text" | "response"): boolean;
}

/** The same, for a check of a response. */
export interface Checking extends Checker {
  exchange: Exchange;
}

export function checkingOf({ scope, log, masks, suspect, repairs }: Checker, exchange: Exchange): Checking {
  return { scope, log, masks, suspect, repairs, exchange };
}
