import { isMistypedParent, isOneSlipFrom, isTypoOf } from "./near-names";
import { childOf, formatPath, formatSegment, type Segment } from "./path";
import { keyOf, type Query } from "./query";
import { isObject, isScalar, type Json } from "./value";
import { containersFrom, enter, keysOf, type Leg, type Place, type Selector, segmentsTo, walk } from "./walk";

interface Search {
  root: Json;
  /** The last name is meant to be missing, and may well resemble one that is there. */
  seeksAbsence: boolean;
  inFilter?: boolean;
}

const pathTo = (place: Place, ...more: Segment[]): string => formatPath([...segmentsTo(place), ...more]);
const has = ({ value }: Place, key: Segment): boolean => childOf(value, key) !== undefined;
const holds = ({ value }: Place, key: Segment): boolean => !isScalar(childOf(value, key) ?? null);
const childrenOf = (place: Place): Place[] => keysOf(place.value).map((key) => enter(place, key));
const below = (places: Place[]): Place[] => places.flatMap((place) => [...containersFrom(place)]);
const isList = ({ value }: Place): boolean => Array.isArray(value) && value.length > 0;
const takesEach = (leg?: Leg): boolean => leg?.selectors.some(({ kind }) => kind !== "key") ?? false;

/**
 * Why a path that finds nothing looks in the wrong place, and what to write. Undefined if nothing is there
 * to find: an empty list, a null or an optional parent.
 */
export function whyAstray({ legs }: Query, root: Json, seeksAbsence = false): string | undefined {
  return slipAlong(legs, [{ value: root }], { root, seeksAbsence });
}

/** The first item that lacks what the rest of the path names. An empty list lacks nothing for its items. */
export function firstLacking({ legs }: Query, root: Json): string | undefined {
  const visit = (place: Place, [leg, ...rest]: Leg[], item: Place): string | undefined => {
    if (!leg) return undefined;
    const isAny = leg.deep && !rest.some(takesEach);
    const found = walk(isAny ? [leg, ...rest] : [leg], [place], { root });
    if (found.length === 0)
      return takesEach(leg) && rest.length > 0 && Array.isArray(place.value) ? undefined : pathTo(item);
    return isAny ? undefined : first(found, (next) => visit(next, rest, keyOf(leg) === undefined ? next : item));
  };
  return visit({ value: root }, legs, { value: root });
}

function first<Item>(items: Iterable<Item>, tell: (item: Item) => string | undefined): string | undefined {
  for (const item of items) {
    const told = tell(item);
    if (told !== undefined) return told;
  }
  return undefined;
}

function slipAlong(legs: Leg[], starts: Place[], search: Search, areItems = false): string | undefined {
  const [leg, ...rest] = legs;
  if (!leg) return undefined;
  const found = walk([leg], starts, search);
  if (found.length > 0) return slipAlong(rest, found, search, !leg.deep && takesEach(leg));
  const holders = leg.deep ? below(starts) : starts;
  return first(leg.selectors, (selector) => {
    if (selector.kind === "filter") return filterSlip(selector, holders, search);
    const wrongKind = leg.deep ? undefined : kindSlip(selector, holders, areItems);
    if (wrongKind || selector.kind !== "key" || typeof selector.key !== "string") return wrongKind;
    if (rest.length === 0) return lastNameSlip(selector.key, holders, search);
    return parentSlip(selector.key, holders, rest, leg.deep);
  });
}

/** A list taken for an object, or an object for a list. */
function kindSlip(selector: Selector, holders: Place[], areItems: boolean): string | undefined {
  if (selector.kind === "all") return undefined;
  const key = selector.kind === "key" ? selector.key : 0;
  const notList = (place?: Place): string | undefined =>
    place && `${pathTo(place)} is an object, not a list, so write a name directly after it.`;
  const objects = holders.filter(({ value }) => isObject(value));
  if (typeof key === "number") {
    if (holders.some(({ value }) => Array.isArray(value))) return undefined;
    return notList(objects.find(({ value }) => keysOf(value).length > 0));
  }
  const isIndex = /^-?\d+$/.test(key);
  const isMeant = (list: Place): boolean => objects.length === 0 || childrenOf(list).some((item) => has(item, key));
  const list = holders.filter(isList).find(isMeant);
  if (list)
    return `${pathTo(list)} is a list, so write ${pathTo(list)}${isIndex ? `[${key}]` : `[*]${formatSegment(key)}`}`;
  return areItems ? notList(holders.find(({ from }) => from && has(from.parent, key))?.from?.parent) : undefined;
}

function parentSlip(name: string, holders: Place[], [next, ...rest]: Leg[], isDeep: boolean): string | undefined {
  const [holder] = holders.filter(({ value }) => isObject(value));
  if (!holder) return undefined;
  const likely = namesIn(holders, holds).find((key) => isMistypedParent(key, name));
  const deeper = likely === undefined ? below(holders).find((place) => holds(place, name)) : undefined;
  const nextName = next && rest.length > 0 ? keyOf(next) : undefined;
  const above = nextName === undefined ? undefined : holders.find((place) => holds(place, nextName));
  const meant = likely ?? (deeper && pathTo(deeper, name)) ?? (above && pathTo(above, nextName as Segment));
  if (meant === undefined) return undefined;
  const parent = isDeep ? `$..${name}` : pathTo(holder, name);
  return `There is nothing at ${parent}. Did you mean ${meant}? If not, check that ${parent} itself does not exist.`;
}

function lastNameSlip(name: string, holders: Place[], { seeksAbsence, inFilter }: Search): string | undefined {
  const likely = namesIn(holders, has).find((key) => (seeksAbsence ? isTypoOf : isOneSlipFrom)(key, name));
  if (likely === undefined) {
    const deeper = inFilter ? below(holders).find((place) => has(place, name)) : undefined;
    return deeper && `No item has ${name} of its own. Did you mean ${pathTo(deeper, name)}?`;
  }
  const otherwise = seeksAbsence ? ` If not, write { ${name}: Absent, ... } in a template.` : "";
  return `There is no ${name}. Did you mean ${likely}?${otherwise}`;
}

function filterSlip(filter: Selector & { kind: "filter" }, holders: Place[], { root }: Search): string | undefined {
  const near = holders.flatMap((holder) =>
    filter.pick(holder.value, { root, loose: true }).map((key) => pathTo(holder, key)),
  );
  if (near[0]) return `The filter misses ${near[0]} only by type, as 7 is not '7'. Add or remove the quotes.`;
  const items = holders.flatMap(childrenOf);
  return first(items.length > 0 ? filter.probes : [], ({ from, legs }) => {
    const starts = from === "$" ? [{ value: root }] : items;
    return slipAlong(legs, starts, { root, seeksAbsence: false, inFilter: true }, from === "@");
  });
}

function namesIn(holders: Place[], counts: (holder: Place, key: string) => boolean): string[] {
  const names = new Set<string>();
  for (const holder of holders)
    if (isObject(holder.value)) for (const key of Object.keys(holder.value)) if (counts(holder, key)) names.add(key);
  return [...names];
}
