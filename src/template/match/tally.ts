import { typeOf } from "../../json/value";
import type { Difference } from "./difference";

/** Far more than any message or table shows. */
const MOST_KEPT = 1000;

/** Equal for the repeats of one fault in the items of an `Each`. Undefined outside one. */
export function repeatKey({ kind, segments, actual, line, wording }: Difference): string | undefined {
  if (!wording?.repeats?.length) return undefined;
  const pattern = segments.map((segment, index) => (wording.repeats?.includes(index) ? null : segment));
  return JSON.stringify([kind, pattern, line, kind === "changed" && typeOf(actual), wording.wanted]);
}

/** How many differences these stand for. */
export function countDifferences(differences: readonly Difference[]): number {
  return differences.reduce((sum, { wording }) => sum + 1 + (wording?.alike ?? 0) + (wording?.beyond ?? 0), 0);
}

/** Tells whether to keep each difference: the first ones, and then only the first of a fault. It counts the rest. */
export function tally(): (difference: Difference) => boolean {
  const kept: Difference[] = [];
  const firsts = new Map<string | undefined, Difference>();
  return (difference) => {
    const key = repeatKey(difference);
    const first = firsts.get(key);
    if (kept.length < (first ? MOST_KEPT : 2 * MOST_KEPT)) {
      if (key && !first) firsts.set(key, difference);
      kept.push(difference);
      return true;
    }
    const [holder, counter] = first ? ([first, "alike"] as const) : ([kept.at(-1) as Difference, "beyond"] as const);
    holder.wording ??= {};
    holder.wording[counter] = (holder.wording[counter] ?? 0) + countDifferences([difference]);
    return false;
  };
}
