import type { Node, Size } from "../../../template/bind/tree";
import { amountText } from "../../../template/print/describe";
import { type Change, change } from "../change";

/** The change, if a list or a lookup table can now have a size that it could not have. */
export function compareSizes(before: Size, after: Size, unit: string, { at }: Node): Change[] {
  if (after.min >= before.min && (after.max ?? Infinity) <= (before.max ?? Infinity)) return [];
  if (after.min === 0 && before.min > 0) return [change("may-be-empty", { at })];
  return [change("resized", { at, was: sizeText(before, unit), now: sizeText(after, unit) })];
}

export function sizeText({ min, max }: Size, unit: string): string {
  if (max === 0) return `no ${unit}`;
  return min === 0 && max === undefined ? "any number" : amountText(min, max, unit);
}
