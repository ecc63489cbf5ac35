import type { Contract } from "../../../contract/contract";
import type { Definitions } from "../../../template/bind/library";
import type { Node } from "../../../template/bind/tree";
import type { Source } from "../../../template/syntax/source";
import type { ChangeCode } from "../catalog";

/** The contracts of a project at one time, and what they refer to. */
export interface Revision {
  contracts: Contract[];
  definitions: Definitions;
  /** The shape of that name in the folder `shapes` beside a feature. */
  shapeBeside(feature: string, name: string): Source | undefined;
  envelope: string;
  /** It differs if the bytes of the file that a step names do. */
  digestOf(file: Source): string;
  /** Why a shape, a wildcard or "envelope" may not have been what it is taken for. */
  doubtOf(name: string): string | undefined;
  /** Changes are told only for these files. */
  isChosen(file: string): boolean;
}

/** A request of a scenario, and all that is promised of its response. */
export interface Exchange {
  endpoint: string;
  /** The address is not written in the feature, so nothing is sure of it. */
  isIndirect: boolean;
  /** As it is written. Undefined if no step checks it. */
  status?: string;
  contract: Contract;
  isChosen: boolean;
  /** By a name such as "the query parameter page". */
  sent: Map<string, Sent>;
  aspects: Map<string, Aspect>;
  /** Why it could not be read in full. */
  doubts: string[];
}

export interface Sent {
  value: string;
  /** Words for what a client must keep to, whatever the value: its type. */
  form?: string;
}

/** One thing about a response that is promised, such as its body or a header. */
export interface Aspect {
  key: string;
  /** What a sentence calls it: "The header ETag". */
  subject: string;
  /** A JSONPath, a header's name, or nothing. */
  path: string;
  /** Undefined for a promise that is either made or not. */
  template?: Node;
  /** The change that it is, when the promise is no longer made. */
  lost: ChangeCode;
  /** No change to it is worse than one to review. */
  isMinor?: boolean;
  isUnread?: boolean;
}

/** What reading one step needs. */
export interface Reading extends Pick<Revision, "definitions" | "envelope" | "digestOf"> {
  /** `at` is the path that the template is for. */
  bind(source: Source, at?: Source): Node;
}
