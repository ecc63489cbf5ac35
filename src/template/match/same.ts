import { formatPath, type Segment } from "../../json/path";
import { preview } from "../../json/print";
import { isObject, type Json, type JsonObject } from "../../json/value";
import { fromValue } from "../bind/data";
import type { Origin } from "../bind/tree";
import type { Difference } from "./difference";
import { runTemplate } from "./run";
import { tally } from "./tally";

const NOWHERE: Origin = {
  source: { text: "" },
  syntax: { kind: "variable", name: "", segments: [], start: 0, end: 0 },
};

/** deep-diff's time grows as the square of an object's keys. */
const MOST_KEYS = 1000;

/** deep-diff overlooks an added key that is empty, and trips on inherited ones, so every key gets a prefix. */
function prefixed(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [`.${key}`, value]));
}

function isNarrow(value: Json): value is JsonObject {
  return isObject(value) && Object.keys(value).length <= MOST_KEYS;
}

/** The differences between two values. deep-diff walks the objects; arrays, numbers and very wide objects go to the matcher. */
export function compareValues(expected: Json, actual: Json): Difference[] {
  const differences: Difference[] = [];
  const keeps = tally();
  const segmentsOf = (keys: string[]): Segment[] => keys.slice(1).map((key) => key.slice(1));
  const add = (difference: Omit<Difference, "path" | "line">): void => {
    const placed = { ...difference, path: formatPath(difference.segments), line: undefined };
    if (keeps(placed)) differences.push(placed);
  };

  const normalize = (path: string[], key: string, left?: Json, right?: Json): [unknown, unknown] | undefined => {
    if (left === undefined || right === undefined) return undefined;
    if (isNarrow(left) && isNarrow(right)) return [prefixed(left), prefixed(right)];
    for (const { difference } of runTemplate(fromValue(left, NOWHERE), right).findings) {
      add({ ...difference, segments: [...segmentsOf([...path, key]), ...difference.segments] });
    }
    return [null, null];
  };

  const { diff } = require("deep-diff") as typeof import("deep-diff");
  for (const change of diff({ root: expected }, { root: actual }, { normalize }) ?? []) {
    const segments = segmentsOf(change.path ?? []);
    if (change.kind === "N") add({ kind: "extra", segments, expected: undefined, actual: change.rhs as Json });
    if (change.kind === "D")
      add({ kind: "missing", segments, expected: preview(change.lhs as Json), actual: undefined });
  }
  return differences;
}

/** A copy without the fields at those places. Items are blanked instead, so that the others keep their indexes. */
export function withoutPaths(value: Json, places: Segment[][]): Json {
  if (places.length === 0) return value;
  if (places.some((place) => place.length === 0)) return "(ignored)";
  const below = new Map<Segment, Segment[][]>();
  for (const [first, ...rest] of places) {
    const segment = typeof first === "number" && first < 0 ? first + (value as Json[]).length : (first as Segment);
    const known = below.get(segment);
    if (known) known.push(rest);
    else below.set(segment, [rest]);
  }
  if (Array.isArray(value)) return value.map((item, index) => withoutPaths(item, below.get(index) ?? []));
  const kept = Object.entries(value as JsonObject).filter(
    ([key]) => !below.get(key)?.some((rest) => rest.length === 0),
  );
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutPaths(item, below.get(key) ?? [])]));
}
