import type { Node, Origin } from "../../template/bind/tree";
import { type PathPattern, patternText } from "../../template/diff/groups";
import { describe, phraseText } from "../../template/print/describe";
import { printNode } from "../../template/print/node";
import { groupBy } from "../../text/group-by";
import { clip } from "../../text/words";

/** From the least to the most serious. */
export const LEVELS = ["safe", "review", "breaking"] as const;
export type Level = (typeof LEVELS)[number];

/** Each kind of change: its level, and what its sentence says of the thing that changed. */
const KINDS = {
  gone: ["breaking", "is gone"],
  renamed: ["breaking", "is now called NOW"],
  "no-longer-promised": ["breaking", "is no longer promised"],
  "now-anything": ["breaking", "was WAS, and can now be anything"],
  retyped: ["breaking", "was WAS, and is now NOW"],
  widened: ["breaking", "was WAS, and can now be NOW"],
  "new-choice": ["breaking", "can now also be NOW"],
  "now-optional": ["breaking", "may now be left out"],
  "now-nullable": ["breaking", "can now be null"],
  "may-be-empty": ["breaking", "may now be empty"],
  resized: ["breaking", "had WAS, and can now have NOW"],
  "rule-dropped": ["breaking", "no longer promises WAS"],
  "other-value": ["review", "was WAS, and is now NOW"],
  "other-length": ["review", "had WAS, and now has NOW"],
  reordered: ["review", "has the same items in another order"],
  "no-longer-absent": ["review", "was never there, and may now be"],
  "optional-gone": ["review", "was sometimes there, and now never is"],
  undecided: ["review", "was WAS, and is now NOW; a person must judge whether that allows more"],
  "sends-more": ["review", "now also sends NOW"],
  "sends-other": ["review", "was sent as WAS, and is now sent as NOW"],
  "new-example": ["review", "has a new example with other values, in NOW"],
  "example-gone": ["review", "has lost its example in WAS, and no other promises the same"],
  unchecked: ["review", "is no longer checked in the same way"],
  "step-gone": ["review", "is gone or has changed"],
  "not-held": ["review", "is now skipped, or expected to fail"],
  unread: ["review", "could not be compared in full: NOW"],
  added: ["safe", "is new"],
  narrowed: ["safe", "was WAS, and is now NOW"],
  "now-promised": ["safe", "is now promised"],
  "now-required": ["safe", "is now always there"],
  "now-absent": ["safe", "is now promised not to be there"],
  "now-open": ["safe", "may now have other fields"],
  "now-closed": ["safe", "now has no other fields"],
} as const satisfies Record<string, [Level, string]>;

export type ChangeId = keyof typeof KINDS;

export interface Change {
  id: ChangeId;
  level: Level;
  path: PathPattern;
  /** The shape in which the change was made, and the path within that. */
  shape?: { name: string; path: PathPattern };
  /** The part of the old template that it concerns. */
  at?: Origin;
  was?: string;
  now?: string;
}

const LONGEST_WORDS = 160;

export function change(id: ChangeId, details: Partial<Change> = {}): Change {
  return { id, level: KINDS[id][0], path: [], ...details };
}

export function wordsFor(node: Node): string {
  return phraseText(describe(node, "reader")).replace(/^nothing$/, "null");
}

/** A change of one whole node into another. */
export function replaced(id: ChangeId, before: Node, after: Node): Change[] {
  const spell = wordsFor(before) === wordsFor(after) ? printNode : wordsFor;
  const now = id === "widened" ? spell(after).replace(/^(?:a )?(text|number)$/, "any $1") : spell(after);
  return [change(id, { at: before.at, was: spell(before), now })];
}

export function below(segment: PathPattern[number], changes: Change[]): Change[] {
  return changes.map((each) => ({ ...each, path: [segment, ...each.path] }));
}

/** Gives the shape to the changes that lie in no shape further down. */
export function inShape(name: string, changes: Change[]): Change[] {
  return changes.map((each) => (each.shape ? each : { ...each, shape: { name, path: each.path } }));
}

export function isSafe(changes: Change[]): boolean {
  return changes.every(({ level }) => level === "safe");
}

/** 0 for no change, and 3 for a breaking one. */
export function gravityOf(changes: Change[]): number {
  return changes.reduce((worst, { level }) => Math.max(worst, LEVELS.indexOf(level) + 1), 0);
}

/** How unlike two things are. A change to the whole outweighs those to its parts. */
export function distanceOf(changes: Change[]): number {
  const weights = { safe: 1, review: 2, breaking: 3 };
  return changes.reduce((sum, { level }) => sum + weights[level], 0) + (changes.some(isUnrelated) ? 1000 : 0);
}

function isUnrelated({ id, path }: Change): boolean {
  return path.length === 0 && (id === "retyped" || id === "now-anything");
}

/** Of the changes that would be told in the same words, keeps the one with the shortest path. */
export function distinct(changes: Change[]): Change[] {
  if (changes.length < 2) return changes;
  const told = groupBy(changes, ({ id, path, shape, was, now }) =>
    [id, shape?.name, patternText(shape?.path ?? path), was, now].join("\n"),
  );
  return Array.from(told.values(), (same) => same.reduce((a, b) => (b.path.length < a.path.length ? b : a)));
}

export function pathOf({ path }: Pick<Change, "path">): string {
  return `$${patternText(path)}`;
}

/** "The field author.email is gone." `whole` names what the path starts from. */
export function sentenceOf({ id, path, shape, was = "", now = "" }: Change, whole = "The response"): string {
  const within = shape?.path ?? path;
  const name = patternText(within).replace(/^(?:\[\*\])?\./, "");
  const part =
    typeof within.at(-1) === "string" ? `The field ${name}` : name === "[*]" ? "Each item" : `The item ${name}`;
  const subject = shape
    ? `${within.length === 0 ? "The shape" : `${part} of`} ${shape.name}`
    : within.length === 0
      ? whole
      : part;
  return `${subject} ${KINDS[id][1].replace(/WAS|NOW/g, (slot) => clip(slot === "WAS" ? was : now, LONGEST_WORDS))}.`;
}
