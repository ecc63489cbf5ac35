import type { Node, Origin } from "../../template/bind/tree";
import { type PathPattern, patternText } from "../../template/diff/groups";
import { groupBy } from "../../text/group-by";
import { clip } from "../../text/words";
import { CATALOG, type ChangeCode, LEVELS, type Level } from "./catalog";
import { haveSameWords, type Operand, operandText } from "./operand";

export interface Change {
  code: ChangeCode;
  level: Level;
  path: PathPattern;
  /** The shape in which the change was made, and the path within that. */
  shape?: { name: string; path: PathPattern };
  /** The part of the old template that it concerns. */
  at?: Origin;
  was?: Operand;
  now?: Operand;
  /** The same for changes that differ only in their place. It is never shown, since it may hold a secret. */
  key: string;
}

const LONGEST_OPERAND = 160;
const WEIGHTS: Record<Level, number> = { safe: 1, review: 2, breaking: 3 };

export function change(code: ChangeCode, details: Pick<Change, "at" | "was" | "now"> = {}): Change {
  const key = [code, operandText(details.was), operandText(details.now)].join("\n");
  return { code, level: CATALOG[code][0], path: [], key, ...details };
}

/** A change of one whole node into another. */
export function replaced(code: ChangeCode, before: Node, after: Node): Change[] {
  const style = haveSameWords(before, after) ? "source" : "words";
  const now: Operand = { node: after, style: code === "widened" && style === "words" ? "widest" : style };
  return [change(code, { at: before.at, was: { node: before, style }, now })];
}

export function below(segment: PathPattern[number], changes: Change[]): Change[] {
  return changes.map((each) => ({ ...each, path: [segment, ...each.path] }));
}

/** Marks the changes as made in this shape, unless they lie in a shape further down. */
export function inShape(name: string, changes: Change[]): Change[] {
  return changes.map((each) => (each.shape ? each : { ...each, shape: { name, path: each.path } }));
}

export function isSafe(changes: Change[]): boolean {
  return changes.every(({ level }) => level === "safe");
}

/** From 0 for no change to 3 for a breaking one. */
export function severityOf(changes: Change[]): number {
  return changes.reduce((worst, { level }) => Math.max(worst, LEVELS.indexOf(level) + 1), 0);
}

/** How unlike two things are. A change to the whole outweighs those to its parts. */
export function distanceOf(changes: Change[]): number {
  return changes.reduce((sum, { level }) => sum + WEIGHTS[level], 0) + (changes.some(replacesWhole) ? 1000 : 0);
}

function replacesWhole({ code, path }: Change): boolean {
  return path.length === 0 && (code === "retyped" || code === "now-anything");
}

/** Of the changes that have the same sentence, keeps the one with the shortest path. */
export function distinct(changes: Change[]): Change[] {
  if (changes.length < 2) return changes;
  const groups = groupBy(
    changes,
    ({ key, path, shape }) => `${key}\n${shape?.name}${patternText(shape?.path ?? path)}`,
  );
  return Array.from(groups.values(), (same) => same.reduce((a, b) => (b.path.length < a.path.length ? b : a)));
}

/** "The field author.email is gone." `whole` names what the path starts from. */
export function sentenceOf(change: Change, whole = "The response"): string {
  const predicate = CATALOG[change.code][1].replace(/WAS|NOW/g, (slot) =>
    clip(operandText(slot === "WAS" ? change.was : change.now), LONGEST_OPERAND),
  );
  return `${subjectOf(change, whole)} ${predicate}.`;
}

function subjectOf({ path, shape }: Change, whole: string): string {
  const within = shape?.path ?? path;
  if (within.length === 0) return shape ? `The shape ${shape.name}` : whole;
  const name = patternText(within).replace(/^(?:\[\*\])?\./, "");
  const part =
    typeof within.at(-1) === "string" ? `The field ${name}` : name === "[*]" ? "Each item" : `The item ${name}`;
  return shape ? `${part} of ${shape.name}` : part;
}
