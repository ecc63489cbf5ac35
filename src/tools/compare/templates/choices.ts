import { fromValue } from "../../../template/bind/data";
import { type Node, unwrap } from "../../../template/bind/tree";
import { choicesOf, typesOverlap } from "../../../template/ops/inspect";
import { groupBy } from "../../../text/group-by";
import { type Change, change, distanceOf, isSafe, replaced, severityOf } from "../change";
import { nearestOf } from "../pairing";
import type { Compare } from "./pairs";
import { signatureOf } from "./signature";

const MOST_LISTED = 50;

/** For a `OneOf` or a `Nullable` on either side: each new choice must fit an old one. */
export function compareChoices(before: Node, after: Node, compare: Compare): Change[] {
  const [olds, news] = [bySignature(before), bySignature(after)];
  const replacedOlds = [...olds].flatMap(([signature, old]) => (news.has(signature) ? [] : old));
  const unused = new Set(replacedOlds);
  const hasOneChoice = [olds, news].every((side) => [...side.values()].filter((node) => !isNull(node)).length === 1);

  const changesTo = (choice: Node): Change[] => {
    const related = replacedOlds.filter(
      (old) => typesOverlap(old, choice) || (hasOneChoice && !isNull(old) && !isNull(choice)),
    );
    const partner = nearestOf(related, (old) => distanceOf(compare(old, choice)));
    const changes = partner ? compare(partner, choice) : [];
    const candidates = partner ? [partner, ...olds.values()] : [...olds.values()];
    const fit = candidates.find(
      (old) => isSafe(compare(old, choice)) && !repeatsPartnerField(compare(old, choice), old, partner),
    );
    unused.delete(fit ?? (partner as Node));
    if (fit) return compare(fit, choice);
    const cases = casesOf(choice);
    if (cases?.every((each) => candidates.some((old) => isSafe(compare(old, each)))))
      return replaced("narrowed", before, after);
    const isUndecided = candidates.some((old) => compare(old, choice).every(({ code }) => code === "undecided"));
    if (partner && (hasOneChoice || changes.some(({ path }) => path.length > 0))) return changes;
    if (isUndecided) return replaced("undecided", before, after);
    return [
      change(isNull(choice) ? "now-nullable" : "new-choice", { at: before.at, now: { node: choice, style: "choice" } }),
    ];
  };

  // A choice that is written as before can still have changed, through a shape.
  const ofKept = [...news].flatMap(([signature, choice]) => {
    const old = olds.get(signature);
    return old ? compare(old, choice) : [];
  });
  const changes = [...news].flatMap(([signature, choice]) => (olds.has(signature) ? [] : changesTo(choice)));
  const ofParts = changes.filter(({ code, path }) => code !== "narrowed" || path.length > 0);
  const isNarrowed = isSafe(changes) && (unused.size > 0 || ofParts.length < changes.length);
  return [...(isNarrowed ? replaced("narrowed", before, after) : []), ...ofParts, ...ofKept];
}

function bySignature(node: Node): Map<string, Node> {
  return new Map(Array.from(groupBy(choicesOf(node), signatureOf), ([key, [first]]) => [key, first as Node]));
}

function isNull(written: Node): boolean {
  const node = unwrap(written);
  return node.kind === "literal" ? node.value === null : node.kind === "type" && node.type === "Null";
}

/** A field is not new if the choice that is being replaced had it. */
function repeatsPartnerField(changes: Change[], old: Node, partner: Node | undefined): boolean {
  const named = partner && partner !== old ? keysOf(partner) : [];
  return changes.some(({ code, path }) => code === "added" && path.length === 1 && named.includes(path[0] as string));
}

function keysOf(written: Node): string[] {
  const node = unwrap(written);
  return node.kind === "object" ? node.fields.map(({ key }) => key) : [];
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
  if (!typesOverlap(before, after) && signatureOf(before) !== signatureOf(after))
    return replaced("retyped", before, after);
  const [olds, news] = [conditionsOf(before), conditionsOf(after)];
  const changes = olds.flatMap((old) => {
    const kept = news.find((next) => signatureOf(next) === signatureOf(old));
    const rank = (next: Node): number => {
      const changes = compare(old, next);
      return severityOf(changes) * 2 + (next.kind === old.kind ? 0 : 1) + 1 - 1 / (1 + distanceOf(changes));
    };
    return compare(old, kept ?? (nearestOf(news, rank) as Node));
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
