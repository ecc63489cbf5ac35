import type { Node, NodeOf, Size } from "../../../template/bind/tree";
import { EVERY, patternText } from "../../../template/diff/groups";
import { anything } from "../../../template/ops/build";
import { groupBy } from "../../../text/group-by";
import { below, type Change, change, distanceOf, isSafe, replaced } from "../change";
import { nearestOf, pairOff } from "../pairing";
import type { Compare } from "./pairs";
import { signatureOf } from "./signature";
import { compareSizes, sizeText } from "./sizes";

/** Any node for arrays, in one form. */
interface List extends Size {
  node: Node;
  /** The items that are written one by one. */
  items: Node[];
  /** What any other item may be. Undefined if there can be none. */
  rest?: Node;
}

function listOf(node: Node): List {
  if (node.kind === "each")
    return { node, items: [], rest: node.max === 0 ? undefined : node.inner, min: node.min, max: node.max };
  const rest = anything(node.at);
  if (!("items" in node)) {
    const { minLength: min = 0, maxLength: max } = (node as NodeOf<"type">).bounds;
    return { node, items: [], rest: max === 0 ? undefined : rest, min, max };
  }
  const { items } = node;
  const isOpen = node.kind === "array" ? node.gaps.length > 0 : node.open;
  return isOpen ? { node, items, rest, min: items.length } : { node, items, min: items.length, max: items.length };
}

export function compareLists(before: Node, after: Node, compare: Compare): Change[] {
  const [old, next] = [listOf(before), listOf(after)];
  const ofItems =
    old.items.length === 0
      ? compareWithEach(old, next, compare)
      : next.items.length === 0
        ? old.items.flatMap((item, index) => (next.rest ? below(index, compare(item, next.rest)) : []))
        : compareItems(old, next, compare);
  const changes = [...compareLengths(old, next), ...groupByItem(ofItems)];
  return changes.length === 0 && layoutOf(old) !== layoutOf(next) ? replaced("narrowed", before, after) : changes;
}

function layoutOf({ node, min, max }: List): string {
  return [min, max, node.kind === "each" ? [node.uniqueBy, node.sortedBy] : max === 0 || node.kind].join();
}

/** Two lists that are written out in full, or counted, have two exact lengths. */
function compareLengths(old: List, next: List): Change[] {
  const areExact = [old, next].every(({ node, min, max }) => node.kind !== "each" && min === max);
  if (!areExact || old.min === next.min || next.min === 0) return compareSizes(old, next, "item", old.node);
  return [change("other-length", { at: old.node.at, was: sizeText(old, "item"), now: sizeText(next, "item") })];
}

/** For an old list that says the same of every item. */
function compareWithEach({ node: before, rest }: List, next: List, compare: Compare): Change[] {
  if (!rest) return [];
  const after = next.node;
  const changes = next.items.flatMap((item, index) => below(index, compare(rest, item)));
  if (next.rest) changes.push(...below(EVERY, compare(rest, next.rest)));
  if (before.kind !== "each" || next.max === 0) return changes;
  const rules = after.kind === "each" ? rulesOf(after) : [];
  for (const rule of rulesOf(before).filter((each) => !rules.includes(each))) {
    if (next.items.length > 0) changes.push(...replaced("undecided", before, after));
    else changes.push(change("rule-dropped", { at: before.at, was: rule }));
  }
  return changes;
}

function rulesOf({ uniqueBy, sortedBy, order }: NodeOf<"each">): string[] {
  const by = (field: string): string => (field === "$" ? "" : ` by ${field}`);
  return [
    ...(uniqueBy === undefined ? [] : [`items that are unique${by(uniqueBy)}`]),
    ...(sortedBy === undefined ? [] : [`items sorted${by(sortedBy)}, ${order === "asc" ? "lowest" : "highest"} first`]),
  ];
}

/** For two lists whose items are written one by one. */
function compareItems(old: List, next: List, compare: Compare): Change[] {
  const [before, after] = [old.node, next.node];
  const numbered = ({ items }: List): { node: Node; index: number }[] => items.map((node, index) => ({ node, index }));
  const { pairs, gone, added } = pairOff(numbered(old), numbered(next), [({ node }) => signatureOf(node)], (a, b) => {
    const changes = compare(a.node, b.node);
    return isSafe(changes) ? 0 : distanceOf(changes);
  });
  const paired = pairs.flatMap(([item, partner]) => below(item.index, compare(item.node, partner.node)));
  // The further items of an exact list should still be laid out like the old ones.
  const ofFurther = (old.rest ? [] : added).flatMap(({ node, index }) => {
    const model = nearestOf(old.items, (item) => distanceOf(compare(item, node))) as Node;
    return below(index, compare(model, node)).filter(({ level }) => level === "breaking");
  });
  const ofGone = gone.flatMap(({ node, index }) => (next.rest ? below(index, compare(node, next.rest)) : []));
  const changes = [...paired, ...ofFurther, ...ofGone];
  if (before.kind !== "array") return changes;
  if (after.kind !== "array") {
    const isOrdered = next.max !== 1 && !(old.items.length === 1 && before.gaps.length === 2);
    return isOrdered ? [change("rule-dropped", { at: before.at, was: "a fixed order" }), ...changes] : changes;
  }
  const isSameLayout = old.min === next.min && before.gaps.join() === after.gaps.join();
  const inPlace = isSameLayout ? old.items.flatMap((item, at) => below(at, compare(item, next.items[at] as Node))) : [];
  if (isSameLayout) return isSafe(inPlace) || paired.length > 0 ? inPlace : [change("reordered", { at: before.at })];
  if (!old.rest || !isSafe(changes)) return changes;
  return replaced(fitsGaps(before, after, compare) ? "narrowed" : "undecided", before, after);
}

/** Whether the old items fit new ones in order, with the old gaps taking up all else. */
function fitsGaps(before: NodeOf<"array">, after: NodeOf<"array">, compare: Compare): boolean {
  const slots = [...after.items, undefined].flatMap((item, index) => [
    ...(after.gaps.includes(index) ? [undefined] : []),
    ...(item ? [item] : []),
  ]);
  let reached = [0];
  for (const [index, item] of [...before.items, undefined].entries()) {
    const [first = Infinity] = reached;
    if (before.gaps.includes(index)) reached = [...slots.keys(), slots.length].filter((at) => at >= first);
    if (item) reached = reached.filter((at) => slots[at] && isSafe(compare(item, slots[at]))).map((at) => at + 1);
  }
  return reached.includes(slots.length);
}

/** What happened to several items in the same way is one change, to every item. */
function groupByItem(changes: Change[]): Change[] {
  const groups = groupBy(changes, ({ key, path }) => `${key}\n${patternText(path.slice(1))}`);
  return Array.from(groups.values(), (group) => {
    const first = group[0] as Change;
    return group.length > 1 && first.path.length > 0 ? { ...first, path: [EVERY, ...first.path.slice(1)] } : first;
  });
}
