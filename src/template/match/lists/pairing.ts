import type { Json } from "../../../json/value";
import { LiteralIndex, literalsOf } from "../literal-index";
import type { Matcher } from "../matcher";

export const FREE = -1;

export interface Pairing {
  valueOfItem: Int32Array;
  itemOfValue: Int32Array;
}

export function join(pairing: Pairing, item: number, value: number): void {
  pairing.valueOfItem[item] = value;
  pairing.itemOfValue[value] = item;
}

/** A largest one-to-one pairing of items with values that they accept. A `generous` item accepts more than its literals. */
export function pairUp(items: Matcher[], values: Json[], generous: boolean): Pairing {
  const pairing = {
    valueOfItem: new Int32Array(items.length).fill(FREE),
    itemOfValue: new Int32Array(values.length).fill(FREE),
  };
  const index = new LiteralIndex(values, [...values.keys()]);
  const candidates = items.map((item) => index.withAll(generous ? [] : literalsOf(item.node)));
  const candidatesOf = (item: number): number[] => candidates[item] as number[];
  const fits = (item: number, value: number): boolean => (items[item] as Matcher).accepts(values[value] as Json);
  const isFree = (value: number | undefined): boolean => pairing.itemOfValue[value as number] === FREE;

  // First fit settles most items. The choosiest go first, so that a wildcard does not take their value.
  const order = [...items.keys()].sort((left, right) => candidatesOf(left).length - candidatesOf(right).length);
  const firstFree = new Map<number[], number>();
  for (const item of order) {
    const list = candidatesOf(item);
    let at = firstFree.get(list) ?? 0;
    while (at < list.length && !isFree(list[at])) at++;
    if (at > 0) firstFree.set(list, at);
    while (at < list.length && !(isFree(list[at]) && fits(item, list[at] as number))) at++;
    if (at < list.length) join(pairing, item, list[at] as number);
  }

  // The rest look for a chain of items that can each give way. A search that fails marks its values as hopeless.
  const reachedFrom = new Map<number, number>();
  const findFreeValue = (start: number): number | undefined => {
    const queue = [start];
    for (const item of queue) {
      for (const value of candidatesOf(item)) {
        if (reachedFrom.has(value) || !fits(item, value)) continue;
        reachedFrom.set(value, item);
        if (isFree(value)) return value;
        queue.push(pairing.itemOfValue[value] as number);
      }
    }
    return undefined;
  };
  for (const start of order) {
    let value = pairing.valueOfItem[start] === FREE ? findFreeValue(start) : undefined;
    if (value === undefined) continue;
    while (value !== FREE) {
      const item = reachedFrom.get(value) as number;
      const released = pairing.valueOfItem[item] as number;
      join(pairing, item, value);
      value = released;
    }
    reachedFrom.clear();
  }
  return pairing;
}
