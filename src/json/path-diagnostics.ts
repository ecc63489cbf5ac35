import { isMistypedParent, isOneEditFrom, isTypoOf } from "./near-names";
import { childOf, existingDepth, formatPath, formatSegment, type Segment, valueAt } from "./path";
import { type Query, singleKeyOf } from "./query";
import { isObject, isScalar, type Json } from "./value";
import { containersFrom, enter, keysOf, type PathSegment, type Place, type Selector, segmentsTo, walk } from "./walk";

type Places = Iterable<Place>;

interface Search {
  root: Json;
  /** What the last name is for. One that should be absent may well resemble one that is there. */
  aim: "match" | "absence" | "filter";
}

/** What people put before a path, to say "in the body". */
const PREFIXES: unknown[] = ["response", "body", "json", "@"];

const pathTo = (place: Place, ...more: Segment[]): string => formatPath([...segmentsTo(place), ...more]);
const has = ({ value }: Place, key: Segment): boolean => childOf(value, key) !== undefined;
const holds = ({ value }: Place, key: Segment): boolean => !isScalar(childOf(value, key) ?? null);
const childrenOf = (place: Place): Place[] => keysOf(place.value).map((key) => enter(place, key));
const takesEach = (segment: PathSegment): boolean => segment.selectors.some(({ kind }) => kind !== "key");

/**
 * Why a path that finds nothing looks in the wrong place, and what to write. Undefined if nothing is there
 * to find: an empty list, a null or an optional parent.
 */
export function diagnosePath({ segments }: Query, root: Json, seeksAbsence = false): string | undefined {
  const [top, keys] = [{ value: root }, segments.map(singleKeyOf)];
  const start = keys.find((key) => !PREFIXES.includes(key) || has(top, key as string));
  if (start !== undefined && start !== keys[0] && has(top, start))
    return `A path starts within the body, so begin it with ${pathTo(top, start)}`;
  return diagnoseAlong(segments, [top], { root, aim: seeksAbsence ? "absence" : "match" });
}

/** The first item that lacks what the rest of the path names. An empty list lacks nothing for its items. */
export function firstItemWithoutMatch({ segments }: Query, root: Json): string | undefined {
  const visit = (place: Place, [segment, ...rest]: PathSegment[], item: Place): string | undefined => {
    if (!segment) return undefined;
    const isAny = segment.deep && !rest.some(takesEach);
    const found = walk(isAny ? [segment, ...rest] : [segment], [place], { root });
    if (found.length === 0)
      return takesEach(segment) && rest.length > 0 && Array.isArray(place.value) ? undefined : pathTo(item);
    return isAny
      ? undefined
      : first(found, (next) => visit(next, rest, singleKeyOf(segment) === undefined ? next : item));
  };
  return visit({ value: root }, segments, { value: root });
}

/** For a path with many matches that has none: the place at which it stops before it reaches a list. */
export function missingParent({ segments }: Query, root: Json): string | undefined {
  const keys = segments
    .slice(
      0,
      segments.findIndex((segment) => singleKeyOf(segment) === undefined),
    )
    .map(singleKeyOf) as Segment[];
  const depth = existingDepth(root, keys);
  if (depth < keys.length) return `there is nothing at ${formatPath(keys.slice(0, depth + 1))}`;
  return keys.length > 0 && isScalar(valueAt(root, keys) ?? null) ? `${formatPath(keys)} is not a list` : undefined;
}

/** What wraps the thing that a response is about. A field below it is a field of that thing. */
const WRAPPER = /^(?:data|result|results|items|payload|body|response|value|attributes)$/;

/** For a path at which nothing should be: another place where a field of that name is, if that was surely meant. */
export function sameNameElsewhere(
  { singular }: Query,
  root: Json,
  isSensitive: (name: string) => boolean,
): string | undefined {
  const name = singular?.at(-1);
  if (!singular || typeof name !== "string") return undefined;
  const own = (keys: Segment[]): string => keys.filter((key) => typeof key === "string" && !WRAPPER.test(key)).join();
  const parent = singular.slice(0, -1);
  const isParentThere = existingDepth(root, parent) === parent.length;
  return first(containersFrom({ value: root }), (place) => {
    if (!isObject(place.value) || !has(place, name)) return false;
    const keys = segmentsTo(place);
    // An object beside others has fields of its own, such as an owner's id. So has an item of a list, beside the list's.
    const isSameThing = own(keys) === own(parent) && keys.every((key) => typeof key === "string");
    const isOnlyChild = keys.length === 1 && parent.length === 0 && keysOf(root).length === 1;
    return (
      (isSameThing || isOnlyChild || (isSensitive(name) && (parent.length === 0 || !isParentThere))) &&
      pathTo(place, name)
    );
  });
}

function first<Item>(items: Iterable<Item>, report: (item: Item) => string | false | undefined): string | undefined {
  for (const item of items) {
    const reported = report(item);
    if (reported) return reported;
  }
  return undefined;
}

function some(places: Places, test: (place: Place) => boolean): boolean {
  for (const place of places) if (test(place)) return true;
  return false;
}

/** Made afresh for each pass, so that a large body is never held twice. */
function spread(places: Places, expand: (place: Place) => Places): Places {
  return {
    *[Symbol.iterator]() {
      for (const place of places) yield* expand(place);
    },
  };
}

function diagnoseAlong(
  [segment, ...rest]: PathSegment[],
  starts: Places,
  search: Search,
  areItems = false,
): string | undefined {
  if (!segment) return undefined;
  const found = walk([segment], starts, search);
  if (found.length > 0) return diagnoseAlong(rest, found, search, !segment.deep && takesEach(segment));
  const holders = segment.deep ? spread(starts, containersFrom) : starts;
  return first(segment.selectors, (selector) => {
    if (selector.kind === "filter") return diagnoseFilter(selector, holders, search);
    const wrongKind = segment.deep ? undefined : diagnoseKind(selector, holders, areItems);
    if (wrongKind || selector.kind !== "key" || typeof selector.key !== "string") return wrongKind;
    return rest.length === 0
      ? diagnoseLastName(selector.key, holders, search)
      : diagnoseParent(selector.key, holders, rest);
  });
}

/** A list taken for an object, or an object for a list. */
function diagnoseKind(selector: Selector, holders: Places, areItems: boolean): string | undefined {
  if (selector.kind === "all") return undefined;
  const key = selector.kind === "key" ? selector.key : 0;
  const notList = (place: Place): string =>
    `${pathTo(place)} is an object, not a list, so write a name directly after it.`;
  const anyFits = some(holders, ({ value }) => (typeof key === "number" ? Array.isArray(value) : isObject(value)));
  return first(holders, (place) => {
    const { value, from } = place;
    if (typeof key === "number") return !anyFits && keysOf(value).length > 0 && notList(place);
    if (areItems && from && has(from.parent, key)) return notList(from.parent);
    if (key === "length" && !anyFits && (typeof value === "string" || keysOf(value).length > 0))
      return `${pathTo(place)} has no field length. In a filter, write length(@.name)`;
    if (!Array.isArray(value) || value.length === 0) return false;
    const list = `${pathTo(place)} is a list, so write`;
    if (value.some((item) => has({ value: item }, key))) return `${list} ${pathTo(place)}[*]${formatSegment(key)}`;
    return (
      !anyFits &&
      (/^-?\d+$/.test(key) ? `${list} ${pathTo(place)}[${key}]` : `${list} [0] or [*] after it, not a name.`)
    );
  });
}

function diagnoseParent(name: string, holders: Places, [next, ...rest]: PathSegment[]): string | undefined {
  const nextParent = next && rest.length > 0 ? singleKeyOf(next) : undefined;
  // The items of a list often have a field such as `links` of their own, so they count only if the rest is there too.
  const isMeant = (place: Place): boolean =>
    segmentsTo(place).every((key) => typeof key === "string") ||
    walk([...(next ? [next] : []), ...rest], [enter(place, name)], { root: place.value }).length > 0;
  const alike = namesIn(holders).filter((key) => key === nextParent || isMistypedParent(key, name));
  return first(holders, (holder) => {
    if (!isObject(holder.value)) return false;
    const key =
      alike.find((key) => holds(holder, key)) ?? Object.keys(holder.value).find((key) => key.startsWith(`${name}.`));
    const meant = key
      ? pathTo(holder, key)
      : first(containersFrom(holder), (place) => holds(place, name) && isMeant(place) && pathTo(place, name));
    const parent = meant && pathTo(holder, name);
    return (
      parent &&
      `There is nothing at ${parent}. Did you mean ${meant}? If not, check that ${parent} itself does not exist.`
    );
  });
}

function diagnoseLastName(name: string, holders: Places, { aim }: Search): string | undefined {
  const likely = namesIn(holders).find((key) => (aim === "absence" ? isTypoOf : isOneEditFrom)(key, name));
  const deeper = (): string | undefined =>
    first(spread(holders, containersFrom), (place) => has(place, name) && pathTo(place, name));
  const meant = likely ?? (aim === "filter" ? deeper() : undefined);
  const otherwise = aim === "absence" ? ` If not, write { ${name}: Absent, ... } in a template.` : "";
  return meant && `Nothing there has ${name}. Did you mean ${meant}?${otherwise}`;
}

function diagnoseFilter(filter: Selector & { kind: "filter" }, holders: Places, { root }: Search): string | undefined {
  const items = spread(holders, childrenOf);
  const near = first(holders, (holder) =>
    first(filter.pick(holder.value, { root, loose: true }), (key) => pathTo(holder, key)),
  );
  if (near)
    return `The filter misses ${near} only by a type. 7 is not '7', and to look within a list, write @.tags[?@ == 'a']`;
  if (!some(items, () => true)) return undefined;
  return first(filter.probes, ({ from, segments }) =>
    diagnoseAlong(segments, from === "$" ? [{ value: root }] : items, { root, aim: "filter" }, from === "@"),
  );
}

function namesIn(holders: Places): string[] {
  const names = new Set<string>();
  for (const { value } of holders) if (isObject(value)) for (const key of Object.keys(value)) names.add(key);
  return [...names];
}
