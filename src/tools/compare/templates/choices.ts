import { fromValue } from "../../../template/bind/data";
import { type Node, unwrap } from "../../../template/bind/tree";
import { groupBy } from "../../../text/group-by";
import { series } from "../../../text/words";
import { type Change, change, distanceOf, gravityOf, isSafe, replaced, wordsFor } from "../change";
import { nearestOf } from "../pairing";
import { type Compare, choicesOf, overlap } from "./facts";
import { signatureOf } from "./signature";

const MOST_LISTED = 50;

/** For a `OneOf` or a `Nullable` on either side: each new choice must fit an old one. */
export function compareChoices(before: Node, after: Node, compare: Compare): Change[] {
  if (before.kind === "nullable" && after.kind === "nullable" && compare(before.inner, after.inner).length === 0)
    return [];
  const [olds, news] = [bySignature(before), bySignature(after)];
  const replacedOlds = [...olds].flatMap(([signature, old]) => (news.has(signature) ? [] : old));
  const unused = new Set(replacedOlds);
  const isLone = [olds, news].every((side) => [...side.values()].filter((node) => !isNull(node)).length === 1);

  const changesTo = (choice: Node): Change[] => {
    const related = replacedOlds.filter((old) => overlap(old, choice) || (isLone && !isNull(old) && !isNull(choice)));
    const partner = nearestOf(related, (old) => distanceOf(compare(old, choice)));
    const changes = partner ? compare(partner, choice) : [];
    const candidates = partner ? [partner, ...olds.values()] : [...olds.values()];
    const fit = candidates.find((old) => isSafe(compare(old, choice)) && !hides(compare(old, choice), old, partner));
    unused.delete(fit ?? (partner as Node));
    if (fit) return compare(fit, choice);
    const cases = casesOf(choice);
    if (cases?.every((each) => candidates.some((old) => isSafe(compare(old, each)))))
      return replaced("narrowed", before, after);
    const isUndecided = candidates.some((old) => compare(old, choice).every(({ id }) => id === "undecided"));
    if (partner && (isLone || changes.some(({ path }) => path.length > 0))) return changes;
    if (isUndecided) return replaced("undecided", before, after);
    return [change(isNull(choice) ? "now-nullable" : "new-choice", { at: before.at, now: wordsForChoice(choice) })];
  };

  const changes = [...news].flatMap(([signature, choice]) => (olds.has(signature) ? [] : changesTo(choice)));
  const ofParts = changes.filter(({ id, path }) => id !== "narrowed" || path.length > 0);
  const isNarrowed = isSafe(changes) && (unused.size > 0 || ofParts.length < changes.length);
  return isNarrowed ? [...replaced("narrowed", before, after), ...ofParts] : ofParts;
}

function bySignature(node: Node): Map<string, Node> {
  return new Map(Array.from(groupBy(choicesOf(node), signatureOf), ([key, [first]]) => [key, first as Node]));
}

function isNull(written: Node): boolean {
  const node = unwrap(written);
  return node.kind === "literal" ? node.value === null : node.kind === "type" && node.type === "Null";
}

/** A field is not new if the choice that is being replaced had it. */
function hides(changes: Change[], old: Node, partner: Node | undefined): boolean {
  const named = partner && partner !== old ? keysOf(partner) : [];
  return changes.some(({ id, path }) => id === "added" && path.length === 1 && named.includes(path[0] as string));
}

function keysOf(written: Node): string[] {
  const node = unwrap(written);
  return node.kind === "object" ? node.fields.map(({ key }) => key) : [];
}

function wordsForChoice(node: Node): string {
  const keys = node.kind === "object" ? keysOf(node) : [];
  return keys.length > 0 ? `a group with the fields ${series(keys, "and")}` : wordsFor(node).replace(/^exactly /, "");
}

/** Cases that together make up a wildcard, and that may each fit another choice. */
function casesOf(written: Node): Node[] | undefined {
  const node = unwrap(written);
  if (node.kind !== "type") return undefined;
  const { type, bounds, at } = node;
  if (type === "Boolean") return [fromValue(true, at), fromValue(false, at)];
  if (type === "Timestamp") return (["String", "Integer"] as const).map((type) => ({ ...node, type, bounds: {} }));
  const { min, max } = bounds;
  if (type !== "Integer" || !Number.isSafeInteger(min) || !Number.isSafeInteger(max)) return undefined;
  if (Number(max) - Number(min) > MOST_LISTED) return undefined;
  return Array.from({ length: Number(max) - Number(min) + 1 }, (_, step) => fromValue(Number(min) + step, at));
}

/** For an `AllOf` on either side: each old condition must follow from a new one. */
export function compareConditions(before: Node, after: Node, compare: Compare): Change[] {
  if (!overlap(before, after)) return replaced("retyped", before, after);
  const [olds, news] = [conditionsOf(before), conditionsOf(after)];
  const changes = olds.flatMap((old) => {
    const rank = (next: Node): number => {
      const changes = compare(old, next);
      return gravityOf(changes) * 2 + (next.kind === old.kind ? 0 : 1) + 1 - 1 / (1 + distanceOf(changes));
    };
    return compare(old, nearestOf(news, rank) as Node);
  });
  if (!isSafe(changes)) return changes;
  // A condition that only repeats another is no change, however much narrower that other is.
  const isNew = news.some((next) => !olds.some((old) => isSafe(compare(next, old))));
  const ofParts = changes.filter(({ path }) => path.length > 0);
  return ofParts.length > 0 ? ofParts : isNew ? replaced("narrowed", before, after) : [];
}

function conditionsOf(node: Node): Node[] {
  return node.kind === "allOf" ? node.branches : [node];
}
