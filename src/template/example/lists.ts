import { parseSegments } from "../../json/path";
import type { Json } from "../../json/value";
import type { Node, NodeOf } from "../bind/tree";
import { brokenListRules } from "../match/lists/rules";
import { atPath, GENERATED, ofType } from "../ops/build";
import { below, type Place, type Search } from "./place";

const USUAL_LENGTH = 2;
const MAX_LENGTH = 20_000;
/** How many variants of an item are tried, for one that no other has. */
const TRIES = 60;
/** A repeat further back than this is left for the matcher to find. */
const LOOK_BACK = 100;

/** Lists for all the nodes at once, of a few lengths. */
export function* listsFor(nodes: Node[], place: Place, search: Search): Generator<Json> {
  const ranges = nodes.map(lengthsOf);
  const fewest = Math.max(...ranges.map(([min]) => min));
  const most = Math.min(MAX_LENGTH, ...ranges.map(([, max]) => max ?? MAX_LENGTH));
  const isWritten = nodes.some((node) => "items" in node && node.items.length > 0);
  const usual = Array.isArray(place.like) ? place.like.length : place.minimal || isWritten ? 0 : USUAL_LENGTH;
  const together = nodes.reduce((sum, node) => sum + ("items" in node ? node.items.length : 0), 0);
  for (const length of new Set([Math.min(Math.max(usual, fewest), most), fewest, fewest + 1, together])) {
    const list = length >= fewest && length <= most ? listOf(length, nodes, place, search) : undefined;
    if (list) yield list;
  }
}

function lengthsOf(node: Node): [min: number, max?: number] {
  if (node.kind === "each") return [node.min, node.max];
  if (node.kind === "type") return [node.bounds.minLength ?? 0, node.bounds.maxLength];
  if (!("items" in node)) return [0];
  const isOpen = node.kind === "array" ? node.gaps.length > 0 : node.open;
  return [node.items.length, isOpen ? undefined : node.items.length];
}

function listOf(length: number, nodes: Node[], place: Place, search: Search): Json[] | undefined {
  const rules = nodes.filter((node) => node.kind === "each");
  const shared = rules.flatMap((rule) => [rule.inner, ...keysOf(rule)]);
  const asked = Array.from({ length }, () => [...shared]);
  const placeOf = (index: number, step = index): Place => below(place, index, step);
  const seat = (item: Node, from: number, to: number): number => {
    const fits = (others: Node[], index: number): boolean =>
      index >= from &&
      index <= to &&
      (others.length === shared.length || search.find([...others, item], placeOf(index)) !== undefined);
    const index = from === to ? from : asked.findIndex(fits);
    asked[index]?.push(item);
    return index;
  };
  for (const { items, gaps } of nodes.filter((node) => node.kind === "array")) {
    let next = 0;
    for (const [index, item] of items.entries()) {
      const last = length - items.length + index;
      const isAtEnd = index >= (gaps.at(-1) ?? 0);
      next = 1 + seat(item, isAtEnd ? last : next, isAtEnd || gaps.includes(index) ? last : next);
    }
  }
  for (const { items } of nodes.filter((node) => node.kind === "unordered")) {
    const taken = new Set<number>();
    for (const item of items) {
      const isFree = (index: number): boolean =>
        !taken.has(index) && search.find([...(asked[index] ?? []), item], placeOf(index)) !== undefined;
      const index = asked.findIndex((_, at) => isFree(at));
      taken.add(index);
      asked[index]?.push(item);
    }
  }

  const list: Json[] = [];
  const unique = rules.flatMap((rule) => (rule.uniqueBy === undefined ? [] : { ...rule, sortedBy: undefined }));
  const isNew = (item: Json): boolean => unique.every((rule) => keeps(rule, [...list.slice(-LOOK_BACK), item]));
  let step = 0;
  for (const [index, wanted] of asked.entries()) {
    let item = search.find(wanted, placeOf(index, step++));
    for (let tries = 0; item !== undefined && !isNew(item); tries++) {
      if (tries > TRIES) return undefined;
      item = search.find(wanted, { ...placeOf(index, step++), like: undefined, shuffled: tries > 2 });
    }
    if (item === undefined) return undefined;
    list.push(item);
  }
  for (const rule of rules.filter(({ sortedBy }) => sortedBy !== undefined)) {
    const order = { ...rule, uniqueBy: undefined };
    list.sort((left, right) => Number(keeps(order, [right, left])) - Number(keeps(order, [left, right])));
  }
  return list;
}

function keeps(rule: NodeOf<"each">, items: Json[]): boolean {
  return brokenListRules(rule, items).next().done === true;
}

/** An item must have the key that it is told apart or sorted by. */
function keysOf({ uniqueBy, sortedBy }: NodeOf<"each">): Node[] {
  return [uniqueBy, sortedBy].flatMap((by): Node[] => {
    if (by === undefined || by === "$") return [];
    const paths = [parseSegments(`.${by}`) ?? [by], [by]];
    return [{ kind: "oneOf", branches: paths.map((path) => atPath(path, ofType("Any"))), at: GENERATED }];
  });
}
