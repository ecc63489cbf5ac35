import { describeValue, preview, quoteString } from "../../json/print";
import { clip } from "../../text/words";
import type { Difference } from "../match/difference";

const VALUE_ROOM = 60;
const WORDS_ROOM = 120;
const LEAD = 15;

/** "expected an integer, got the string "12"". */
export function sentence({ kind, expected = "", actual = null, wording }: Difference): string {
  if (kind === "extra") return preview(actual, VALUE_ROOM);
  const wanted = wording?.wanted ?? expected;
  if (kind === "missing") return `expected ${clip(/^[{[]/.test(expected) ? expected : wanted, WORDS_ROOM)}`;
  if (wanted === expected && expected.startsWith('"') && typeof actual === "string") {
    const [left, right] = fromFirstDifference(expected, quoteString(actual));
    return `expected ${left}, got ${right}`;
  }
  return `expected ${clip(wanted, WORDS_ROOM)}, got ${wording?.got ?? describeValue(actual, VALUE_ROOM)}`;
}

/** Shortens two texts so that the place where they part stays in view. */
export function fromFirstDifference(left: string, right: string, room = VALUE_ROOM): [string, string] {
  let common = 0;
  while (common < left.length && left[common] === right[common]) common++;
  const fits = Math.max(left.length, right.length) <= room || common < room - LEAD;
  const opening = left.startsWith('"') ? '"…' : "…";
  const shorten = (text: string): string => clip(fits ? text : opening + text.slice(common - LEAD), room);
  return [shorten(left), shorten(right)];
}
