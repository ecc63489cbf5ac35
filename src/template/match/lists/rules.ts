import { compareNumbers, isNumber } from "../../../json/number";
import { childOf, parseSegments, type Segment, valueAt } from "../../../json/path";
import { fingerprint, type Json } from "../../../json/value";
import type { NodeOf } from "../../bind/tree";
import { instantOfDate } from "../../bind/values/time";
import type { BrokenRule } from "../matcher";

/** The items of an `Each` that break its `uniqueBy` or `sortedBy`. */
export function* brokenListRules({ uniqueBy, sortedBy, order }: NodeOf<"each">, items: Json[]): Generator<BrokenRule> {
  if (uniqueBy !== undefined) {
    const firstWith = new Map<string, number>();
    yield* check("uniqueBy", uniqueBy, items, (key, index) => {
      const print = fingerprint(key);
      const first = firstWith.get(print);
      if (first !== undefined) return { wanted: "a value that no other item has", hint: `[${first}] has it too` };
      firstWith.set(print, index);
      return undefined;
    });
  }
  if (sortedBy !== undefined) {
    let previous: { key: Json; index: number } | undefined;
    yield* check("sortedBy", sortedBy, items, (key, index) => {
      const before = previous ?? { key, index };
      const direction = compareKeys(before.key, key);
      if (direction === undefined) return { wanted: "only numbers or only strings to sort by" };
      previous = { key, index };
      if (order === "asc" ? direction <= 0 : direction >= 0) return undefined;
      return { wanted: `${order}ending order`, hint: `it belongs before [${before.index}]` };
    });
  }
}

function* check(
  name: "uniqueBy" | "sortedBy",
  field: string,
  items: Json[],
  judge: (key: Json, index: number) => Pick<BrokenRule, "wanted" | "hint"> | undefined,
): Generator<BrokenRule> {
  for (const [index, item] of items.entries()) {
    const path = keyPath(item, field);
    const key = valueAt(item, path);
    const fault = key === undefined ? { wanted: `an item with the field "${field}", for ${name}` } : judge(key, index);
    if (fault) yield { name, ...fault, below: key === undefined ? [index] : [index, ...path] };
  }
}

/** Where an item's key is. A field of that very name comes before a path such as `by.name`. */
export function keyPath(item: Json, by: string): Segment[] {
  if (by === "$") return [];
  if (childOf(item, by) !== undefined) return [by];
  return parseSegments(/^\$?\[|^\$\./.test(by) ? by.replace(/^\$/, "") : `.${by}`) ?? [by];
}

function compareKeys(left: Json, right: Json): number | undefined {
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right);
  if (typeof left !== "string" || typeof right !== "string") return undefined;
  // As text, date-times with different offsets or precisions would sort wrongly.
  const [earlier, later] = [instantOfDate(left), instantOfDate(right)];
  if (earlier && later) return earlier.cmp(later);
  return Buffer.compare(Buffer.from(left), Buffer.from(right));
}
