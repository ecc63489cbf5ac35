import type { Json } from "../../../json/value";
import type { Matcher } from "../matcher";
import { alignBest, type Edits, isAny, type Problem, type Range } from "./align-best";

/** Up to this many pairs of items, every pairing is weighed. */
const SMALL = 2500;
const ANCHOR_EFFORT = 20_000_000;
const MOST_ANCHORED_EDITS = 1000;
const MOST_FRUITLESS_SEARCHES = 20;

/**
 * Pairs a template's items with a response's, in order, so that few differences explain the failure.
 * Long lists get a coarser answer. No verdict depends on it.
 */
export function align(items: Matcher[], gaps: Set<number>, values: Json[], edits: Edits): void {
  const problem: Problem = { items, gaps, values, edits };
  const range: Range = { item: 0, itemEnd: items.length, value: 0, valueEnd: values.length };
  const fits = (item: number, value: number): boolean => (items[item] as Matcher).accepts(values[value] as Json);
  const bothRemain = (): boolean => range.item < range.itemEnd && range.value < range.valueEnd;

  while (bothRemain() && !gaps.has(range.item) && !isAny(items[range.item]) && fits(range.item, range.value))
    edits.pair(range.item++, range.value++);
  while (bothRemain() && !gaps.has(range.itemEnd) && fits(range.itemEnd - 1, range.valueEnd - 1)) {
    range.itemEnd--;
    range.valueEnd--;
  }
  const isSmall = (range.itemEnd - range.item) * (range.valueEnd - range.value) <= SMALL;
  if (isSmall || gaps.size > 0 || !alignBetweenAnchors(problem, range, fits)) alignStretch(problem, range);
  for (let item = range.itemEnd; item < items.length; item++) edits.pair(item, item - range.itemEnd + range.valueEnd);
}

/** Finds the items that match with a plain diff, which is quick when edits are few, and weighs only the rest. */
function alignBetweenAnchors(problem: Problem, whole: Range, fits: (item: number, value: number) => boolean): boolean {
  const { diffArrays } = require("diff") as typeof import("diff");
  const indexes = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, index) => from + index);
  const changes = diffArrays(indexes(whole.item, whole.itemEnd), indexes(whole.value, whole.valueEnd), {
    comparator: fits,
    maxEditLength: Math.min(MOST_ANCHORED_EDITS, Math.ceil(ANCHOR_EFFORT / problem.values.length)),
  });
  if (!changes) return false;
  const stretch: Range = { ...whole, itemEnd: whole.item, valueEnd: whole.value };
  for (const { added, removed, count } of changes) {
    if (removed) stretch.itemEnd += count;
    else if (added) stretch.valueEnd += count;
    else {
      alignStretch(problem, stretch);
      for (let step = 0; step < count; step++) problem.edits.pair(stretch.itemEnd++, stretch.valueEnd++);
      [stretch.item, stretch.value] = [stretch.itemEnd, stretch.valueEnd];
    }
  }
  alignStretch(problem, stretch);
  return true;
}

function alignStretch(problem: Problem, range: Range): void {
  if (!alignBest(problem, range)) alignCoarsely(problem, range);
}

/** By position, except that an item after a gap is searched for. */
function alignCoarsely({ items, gaps, values, edits }: Problem, range: Range): void {
  let { value } = range;
  let fruitless = 0;
  for (let item = range.item; item < range.itemEnd; item++) {
    let found = value;
    if (gaps.has(item) && fruitless < MOST_FRUITLESS_SEARCHES) {
      while (found < range.valueEnd && !(items[item] as Matcher).accepts(values[found] as Json)) found++;
    }
    if (found < range.valueEnd) {
      edits.pair(item, found);
      value = found + 1;
    } else {
      fruitless++;
      edits.missing(item, value);
    }
  }
  if (!gaps.has(range.itemEnd)) while (value < range.valueEnd) edits.extra(value++);
}
