import { type Node, unwrap } from "../../../template/bind/tree";
import { type Change, change, distinct, gravityOf, inShape, isSafe, replaced } from "../change";
import { compareChoices, compareConditions } from "./choices";
import { type Compare, isAnything, isChoice, isOpaque, overlap, unknownIn } from "./facts";
import { compareLists } from "./lists";
import { Merger } from "./merge";
import { compareObjects } from "./objects";
import { compareScalars } from "./scalars";
import { signatureOf } from "./signature";

interface Verdict {
  changes: Change[];
  gravity: number;
  round: number;
  isUnderWay: boolean;
}

/**
 * The changes from one template to another. They are all safe only if `before` accepts every value that `after` does,
 * added fields aside.
 */
export function compareTemplates(before: Node, after: Node): Change[] {
  if (signatureOf(before) === signatureOf(after)) return [];
  const merger = new Merger();
  const verdicts = new Map<Node, Map<Node, Verdict>>();
  const assumed = new Set<Verdict>();
  let [round, isSettled] = [0, false];

  // A recursive shape meets itself, and takes its verdict of the round before. Rounds go on until none grows worse.
  const remembered: Compare = (old, next) => {
    const row = verdicts.get(old) ?? new Map<Node, Verdict>();
    const verdict = row.get(next) ?? { changes: [], gravity: 0, round: 0, isUnderWay: false };
    verdicts.set(old, row.set(next, verdict));
    if (verdict.isUnderWay) assumed.add(verdict);
    if (verdict.round === round) return verdict.changes;
    Object.assign(verdict, { round, isUnderWay: true });
    const changes = distinct(compareMeanings(old, next, compare));
    const gravity = Math.max(gravityOf(changes), verdict.gravity);
    if (assumed.has(verdict) && gravity > verdict.gravity) isSettled = false;
    return Object.assign(verdict, { changes, gravity, isUnderWay: false }).changes;
  };
  const compare: Compare = (old, next) => {
    const changes = remembered(merger.meaningOf(old), merger.meaningOf(next));
    const [name, newName] = [shapeOf(old), shapeOf(next)];
    if (name === undefined || newName === undefined) return changes;
    if (name === newName) return inShape(name, changes);
    return changes.every(({ path }) => path.length > 0) ? inShape(`${name} (now ${newName})`, changes) : changes;
  };

  try {
    for (;;) {
      [round, isSettled] = [round + 1, true];
      const changes = compare(before, after);
      if (isSettled) return distinct(changes);
    }
  } catch (error) {
    if (error instanceof RangeError) return [change("unread", { now: "its shapes are nested too deeply" })];
    throw error;
  }
}

function shapeOf(node: Node): string | undefined {
  return node.kind === "save" ? shapeOf(node.inner) : node.kind === "shape" ? node.name : undefined;
}

function compareMeanings(before: Node, after: Node, compare: Compare): Change[] {
  if (isAnything(before)) return isAnything(after) ? [] : replaced("narrowed", before, after);
  if (isChoice(after)) return compareChoices(before, after, compare);
  if (before.kind === "allOf" || after.kind === "allOf") return compareConditions(before, after, compare);
  if (isChoice(before)) return compareChoices(before, after, compare);
  if (isOpaque(before) || isOpaque(after)) return compareOpaque(before, after);
  if (isAnything(after)) return replaced("now-anything", before, after);
  if (!overlap(before, after)) return replaced("retyped", typeAlone(before), typeAlone(after));
  const [was, now] = [unknownIn(before), unknownIn(after)];
  const changes = compareKinds(before, after, compare);
  // A bound that is left out can only have narrowed the new wildcard.
  if (!was && "bounds" in after && isSafe(changes) && now) return replaced("narrowed", before, after);
  const isDecided = was === now && (was === "" || changes.length === 0 || !isSafe(changes));
  return isDecided ? changes : replaced("undecided", before, after);
}

/** Where the type has changed, the values of the examples are beside the point, and would make one change many. */
function typeAlone(node: Node): Node {
  if (node.kind !== "literal" || node.value === null) return node;
  const type = typeof node.value === "string" ? "String" : typeof node.value === "boolean" ? "Boolean" : "Number";
  return { kind: "type", type, bounds: {}, at: node.at };
}

function compareOpaque(before: Node, after: Node): Change[] {
  if (signatureOf(before) === signatureOf(after)) return [];
  const refused = before.kind === "not" ? unwrap(before.inner) : undefined;
  if (refused?.kind !== "literal" || refused.value !== null || isOpaque(after))
    return replaced("undecided", before, after);
  return replaced(overlap(refused, after) ? "now-nullable" : "narrowed", before, after);
}

/** Both nodes are of one JSON type. */
function compareKinds(before: Node, after: Node, compare: Compare): Change[] {
  switch (before.kind) {
    case "type":
      if (before.type === "Array") return compareLists(before, after, compare);
      return before.type === "Object" ? compareObjects(before, after, compare) : compareScalars(before, after);
    case "literal":
    case "pattern":
    case "near":
    case "text":
      return compareScalars(before, after);
    case "array":
    case "each":
    case "unordered":
      return compareLists(before, after, compare);
    case "object":
    case "eachValue":
      return compareObjects(before, after, compare);
    case "json":
    case "base64":
    case "jwt":
      if ("inner" in after && after.kind === before.kind) return compare(before.inner, after.inner);
      return replaced(after.kind === "type" ? "widened" : "undecided", before, after);
    // These are settled before their kind is asked.
    case "shape":
    case "save":
    case "nullable":
    case "oneOf":
    case "allOf":
    case "not":
    case "same":
    case "custom":
    case "unresolved":
      return replaced("undecided", before, after);
  }
}
