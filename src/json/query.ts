import { messageOf } from "../text/words";
import { PathError } from "./error";
import { parseSegments, type Segment, valueAt } from "./path";
import type { Json } from "./value";
import { keySelector, type PathSegment, type Place, segmentsTo, walk } from "./walk";

export { PathError };

/** An RFC 9535 JSONPath. */
export interface Query {
  /** With its leading `$`. */
  text: string;
  segments: PathSegment[];
  /** Set when the path names one place. */
  singular?: Segment[];
  locate(root: Json): Segment[][];
}

export function parseQuery(path: string): Query {
  const text = path.startsWith("$") ? path : /^[[.]/.test(path) ? `$${path}` : `$.${path}`;
  const segments =
    parseSegments(text.slice(1))?.map((key) => ({ deep: false, selectors: [keySelector(key)] })) ??
    richLegs(text, path);
  const keys = segments.map(singleKeyOf);
  return {
    text,
    segments,
    singular: keys.every((key) => key !== undefined) ? keys : undefined,
    locate: (root) => placesOf({ segments }, root).map(segmentsTo),
  };
}

function richLegs(text: string, written: string): PathSegment[] {
  const { readLegs } = require("./jsonpath") as typeof import("./jsonpath");
  try {
    return readLegs(text);
  } catch (error) {
    const advice = error instanceof PathError ? "" : ". Write it like items[0].id or $..id";
    throw new PathError(`"${written}" is not a JSONPath: ${messageOf(error)}${advice}`);
  }
}

/** The one name or index that a leg stands for, if it is that simple. */
export function singleKeyOf({ deep, selectors: [first, second] }: PathSegment): Segment | undefined {
  return !deep && !second && first?.kind === "key" ? first.key : undefined;
}

export function placesOf({ segments }: Pick<Query, "segments">, root: Json): Place[] {
  return walk(segments, [{ value: root }], { root });
}

/** The value at a singular path; for any other, the array of its matches. */
export function select(query: Query, root: Json): Json | undefined {
  return query.singular ? valueAt(root, query.singular) : placesOf(query, root).map(({ value }) => value);
}
