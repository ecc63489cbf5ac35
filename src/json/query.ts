import { messageOf } from "../text/words";
import { parseSegments, type Segment, valueAt } from "./path";
import type { Json } from "./value";

/** An RFC 9535 JSONPath. */
export interface Query {
  /** With its leading `$`. */
  text: string;
  /** Set when the path names one place. */
  singular?: Segment[];
  locate(root: Json): Segment[][];
}

export class PathError extends Error {}

export function parseQuery(path: string): Query {
  const text = path.startsWith("$") ? path : /^[[.]/.test(path) ? `$${path}` : `$.${path}`;
  const singular = parseSegments(text.slice(1));
  if (singular) return { text, singular, locate: (root) => (valueAt(root, singular) === undefined ? [] : [singular]) };
  const { compileExactly } = require("./exact-query") as typeof import("./exact-query");
  try {
    return compileExactly(text);
  } catch (error) {
    throw new PathError(`"${path}" is not a JSONPath: ${messageOf(error)}. Write it like items[0].id or $..id`);
  }
}

/** The value at a singular path; for any other, the array of its matches. */
export function select(query: Query, root: Json): Json | undefined {
  if (query.singular) return valueAt(root, query.singular);
  return query.locate(root).map((segments) => valueAt(root, segments) as Json);
}
