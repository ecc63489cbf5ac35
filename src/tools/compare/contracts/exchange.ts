import type { Contract } from "../../../contract/contract";
import type { PlanContext } from "../../../plan/builder";
import type { Node } from "../../../template/bind/tree";
import type { Source } from "../../../template/syntax/source";
import type { ChangeCode } from "../catalog";

/** The contracts of a project at one time. */
export interface Revision {
  contracts: Contract[];
  project: PlanContext;
  /** It differs if the bytes of the file that a step names do. */
  digestOf(file: Source): string;
  /** By the name of a shape, a wildcard or "envelope": why it may not have been what it is taken for. */
  doubts: ReadonlyMap<string, string>;
  /** Changes are reported only for these files. */
  isChosen(file: string): boolean;
}

/** A request of a scenario, and all that is promised of its response. */
export interface ComparedExchange {
  endpoint: string;
  /** The address is not written in the feature, so nothing is sure of it. */
  isIndirect: boolean;
  /** As it is written. Undefined if no step checks it. */
  status?: string;
  contract: Contract;
  isChosen: boolean;
  /** By a name such as "the query parameter page". */
  sent: Map<string, RequestPart>;
  /** The exchange before it in its scenario. */
  previous?: ComparedExchange;
  aspects: Map<string, Aspect>;
  /** Why it could not be read in full. */
  doubts: string[];
}

export interface RequestPart {
  value: string;
  /** Words for what a client must keep to, whatever the value: its type. */
  form?: string;
  /** It is not sent, but is something that the client must do, such as following redirects. */
  isBehaviour?: boolean;
}

/** One thing about a response that is promised, such as its body or a header. */
export interface Aspect {
  kind: "body" | "matches" | "header" | "cookie" | "text" | "time" | "step" | "held";
  /** Unique among the aspects of one response. */
  key: string;
  /** What a sentence calls it: "The header ETag". */
  subject: string;
  /** A JSONPath, a header's name, or nothing. */
  path: string;
  /** Undefined for a promise that is either made or not. */
  template?: Node;
  /** The change that it is, when the promise is no longer made. */
  lost: ChangeCode;
  isUnread?: boolean;
}
