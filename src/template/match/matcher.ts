import type { Segment } from "../../json/path";
import type { Json } from "../../json/value";
import type { Field, Node } from "../bind/tree";

/** One node of a template, ready to be run against values. */
export interface Matcher {
  node: Node;
  /** The verdict. It alone decides whether a template matches. */
  accepts(value: Json): boolean;
  /** Pairs the parts of a value, matching or not, with those of the node. A matcher without parts has none. */
  inspect?(value: Json, visitor: Visitor): void;
  /** From 0 to 1, how close a rejected value comes. It looks `depth` levels down. */
  resemblance?(value: Json, depth: number): number;
  /** What else to know of a value that is rejected as a whole. It never quotes a value, since hints are not masked. */
  hint?(value: Json): string | undefined;
  /** Inside a `Not`: why a value is accepted although it differs. */
  doubt?(value: Json): string | undefined;
}

/** Told by `inspect` how a value comes apart. Differences, saved values and rewrites are all built from this. */
export interface Visitor {
  part(matcher: Matcher, value: Json, segment?: Segment): void;
  missing(segment: Segment, node: Node): void;
  /** `forbiddenBy` is the `Absent` field, if that is why it is extra. */
  extra(segment: Segment, value: Json, forbiddenBy?: Field): void;
  /** With no rule, the value is not of the node's kind at all. */
  changed(rule?: BrokenRule): void;
}

export interface BrokenRule {
  name: "min" | "max" | "uniqueBy" | "sortedBy" | "keys" | "others" | "same";
  wanted: string;
  got?: string;
  hint?: string;
  /** Where below the value the rule is broken. */
  below?: Segment[];
}

export const PENDING = Symbol("pending");

/** What each `Save` has taken, for its `Same`. */
export type Taken = ReadonlyMap<string, Json | typeof PENDING | undefined>;

/** How the nodes at some place in a template are read. */
export interface Reading {
  /** Every object is open. */
  partial: boolean;
  /** Inside a `Not`. */
  negated: boolean;
  /** Inside an odd number of them, where to accept a value is to fail it. */
  generous: boolean;
}

export interface Context extends Reading {
  taken: Taken;
  matcherOf(node: Node): Matcher;
  with(changes: Partial<Reading>): Context;
}

const RESEMBLANCE_DEPTH = 4;

export function inspect(matcher: Matcher, value: Json, visitor: Visitor): void {
  if (matcher.inspect) matcher.inspect(value, visitor);
  else if (!matcher.accepts(value)) visitor.changed();
}

/** A visitor that cares only for the parts. */
export function onParts(part: Visitor["part"]): Visitor {
  return { part, missing() {}, extra() {}, changed() {} };
}

/** 1 for a value that matches, and less the further it is from matching. */
export function similarity(matcher: Matcher, value: Json, depth = RESEMBLANCE_DEPTH): number {
  if (matcher.accepts(value)) return 1;
  return depth > 0 && matcher.resemblance ? Math.min(matcher.resemblance(value, depth), 0.99) : 0;
}
