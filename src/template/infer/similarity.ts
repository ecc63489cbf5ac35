import { valueAt } from "../../json/path";
import { fieldOf, fingerprint, isObject, isScalar, type Json, type JsonObject, typeOf } from "../../json/value";
import { groupBy } from "../../text/group-by";
import { generatedParts, isGenerated } from "./generated";
import type { Seen } from "./known";
import { hints } from "./names";
import { MOST_CHOICES } from "./scalars";

const SHORT_LIST_OF_RECORDS = 3;
const SHORT_LIST = 20;
/** In values. */
const LARGEST_STEADY_LIST = 400;
/** Settings and statistics have dozens of plain fields, each with a meaning of its own. */
const MOST_PLAIN_FIELDS = 100;

export function areAlike(values: Json[]): boolean {
  const present = values.filter((value) => value !== null);
  if (new Set(present.map(typeOf)).size > 1) return false;
  if (present.every(isScalar)) return true;
  if (!present.every(isObject)) return areAlike((present as Json[][]).flat());
  const holders = new Map<string, number>();
  for (const key of present.flatMap(Object.keys)) holders.set(key, (holders.get(key) ?? 0) + 1);
  return [...holders.values()].filter((amount) => amount === present.length).length * 2 >= holders.size;
}

export function isLongAndAlike(items: Json[]): boolean {
  return items.length > (items.every(isObject) ? SHORT_LIST_OF_RECORDS : SHORT_LIST) && areAlike(items);
}

/** Whether the keys are data, as in a lookup table, and not the names of fields. */
export function isMap(objects: JsonObject[], keys: string[]): boolean {
  const values = objects.flatMap(Object.values) as Json[];
  if (keys.length < 2 || !areAlike(values)) return false;
  const areNumbered = new Set(keys.map((key) => key.replace(/\d+/g, "0"))).size === 1;
  const comeAndGo = values.length < keys.length * objects.length;
  if (areNumbered && comeAndGo) return true;
  const arePlain = values.every(isScalar) && !areNumbered && keys.some((key) => key.length > 3);
  return arePlain ? keys.length > MOST_PLAIN_FIELDS && !areSettings(values) : keys.length > SHORT_LIST;
}

/** Texts that spell switches and amounts among others are alike only in their quotes. */
function areSettings(values: Json[]): boolean {
  const sortOf = (text: string): number =>
    [/^(?:true|false|on|off|yes|no)$/i, /^-?\d/].findIndex((sort) => sort.test(text));
  const sorts = groupBy(values, (value) => (typeof value === "string" ? sortOf(value) : typeOf(value)));
  return sorts.has(0) && sorts.has(1) && sorts.has(-1);
}

/** The records of each type, if a field such as `type` tells which fields a record has. */
export function variantsOf(objects: Seen<JsonObject>[]): Seen<JsonObject>[][] {
  const key = Object.keys(objects[0]?.value ?? {}).find((name) => hints(name, "variant")) ?? "";
  const layoutOf = ({ value }: Seen<JsonObject>): string => Object.keys(value).sort().join();
  const byType = groupBy(objects, ({ value }) => fieldOf(value, key));
  const tells = [...byType].every(([type, alike]) => typeof type === "string" && groupBy(alike, layoutOf).size === 1);
  const variants = tells && byType.size <= MOST_CHOICES ? [...groupBy(objects, layoutOf).values()] : [objects];
  // One or two records do not show which of their values vary.
  return variants.every(({ length }) => length > 2) ? variants : [objects];
}

/** The fields whose text, mostly plain, tells each record of a list from the others. */
export function namingKeys(items: Json[]): string[] {
  const [first] = items;
  return Object.keys(isObject(first) ? first : {}).filter((key) => {
    const names = items.map((item) => valueAt(item, [key]));
    const plain = names.filter((name) => typeof name === "string" && !isGenerated(name, key));
    return new Set(names).size === items.length && plain.length * 2 > items.length;
  });
}

/** Whether the samples show a long list to be worth writing out: its items differ from each other, and not from run to run. */
export function isSteady(lists: Seen<Json[]>[]): boolean {
  const [{ value: first, known }, ...others] = lists as [Seen<Json[]>, ...Seen<Json[]>[]];
  const leaves = leavesOf(first);
  if (others.length === 0 || leaves.length > LARGEST_STEADY_LIST) return false;
  if (new Set(first.map((value) => markOf({ value, known }, ""))).size === 1) return false;
  // The members of such a list as the latest ten of something come and go.
  const keys = namingKeys(first);
  const namesIn = (list: Seen<Json[]>): string =>
    list.value
      .flatMap((item) => keys.map((key) => markOf({ ...list, value: valueAt(item, [key]) ?? null }, key)))
      .sort()
      .join();
  return others.every((other) => {
    const theirs = new Set(leavesOf(other.value));
    const kept = leaves.filter((leaf) => theirs.has(leaf)).length / leaves.length;
    return kept >= (first.every(isScalar) ? 1 : 0.5) && namesIn(other) === namesIn({ value: first, known });
  });
}

function leavesOf(value: Json): string[] {
  return isScalar(value) ? [fingerprint(value)] : Object.values(value).flatMap(leavesOf);
}

/** If the lists hold the same things in different orders: each list, in the order of the first. */
export function inOneOrder(lists: Seen<Json[]>[]): Seen<Json[]>[] | undefined {
  const [first] = lists[0]?.value ?? [];
  const byField = (key: string) => (item: Json) => (isObject(item) ? (fieldOf(item, key) ?? null) : item);
  // An item is told by all of it, or else by one field that is its own.
  for (const pick of [(item: Json) => item, ...Object.keys(isObject(first) ? first : {}).map(byField)]) {
    const marks = lists.map((list) => list.value.map((item) => markOf({ ...list, value: pick(item) }, "")));
    const [order = []] = marks;
    const isWhole = first !== undefined && pick(first) === first;
    if (!isWhole && (new Set(order).size < order.length || order.some((mark) => /^[\d-]/.test(mark)))) continue;
    if (new Set(marks.map((each) => each.toSorted().join())).size > 1) continue;
    if (new Set(marks.map((each) => each.join())).size === 1) return undefined;
    return lists.map((list, index) => {
      const unused: (string | undefined)[] = marks[index] as string[];
      const take = (mark: string): Json => {
        const at = unused.indexOf(mark);
        unused[at] = undefined;
        return list.value[at] as Json;
      };
      return { ...list, value: [...order].map(index === 0 ? (_, at) => list.value[at] as Json : take) };
    });
  }
  return undefined;
}

/** A fingerprint that passes over what is generated. */
function markOf({ value, known }: Seen, key: string): string {
  if (typeof value === "string") return JSON.stringify(generatedParts(known.partsOf(value), key));
  if (isScalar(value)) return isGenerated(value, key) ? "?" : fingerprint(value);
  const entries = Object.entries(value).map(([name, item]) => `${name}:${markOf({ value: item, known }, name)}`);
  return `{${entries.sort().join()}}`;
}
