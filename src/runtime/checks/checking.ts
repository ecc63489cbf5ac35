import type { Json } from "../../json/value";
import type { Secrets } from "../../secrets/secrets";
import type { Source } from "../../template/syntax/source";
import type { Exchange } from "../exchanges/exchange";
import type { Journal } from "../exchanges/journal";
import type { Scope } from "../values/scope";

/** What any check needs. */
export interface Checker {
  scope: Scope;
  journal: Journal;
  /** The secrets, with all that can be known of them by now. Use this before showing anything. */
  masks(): Secrets;
  /** Set only during `cucumber-contracts update`. True if the contract holds once it is revised. */
  repairs?(source: Source, value: Json, exchange?: Exchange, form?: "text" | "response"): boolean;
}

/** The same, for a check of a response. */
export interface Checking extends Checker {
  exchange: Exchange;
}
