import type { Segment } from "../../json/path";
import type { Json } from "../../json/value";

/** One way in which a value departs from its template. */
export interface Difference {
  kind: "missing" | "extra" | "changed";
  /** A JSONPath such as `$.a[0]['b.c']`. */
  path: string;
  /** The keys and indexes of `path`. */
  segments: Segment[];
  /** What the template has there, as template text. Undefined for `extra`. */
  expected: string | undefined;
  /** What the value has there. Undefined for `missing`. */
  actual: Json | undefined;
  /** The template's line. For `extra`, the line on which the object or array begins. */
  line: number | undefined;
  /** The file or shape that holds that line, if it is not the template given. */
  file?: string;
  /** Material for `formatDifferences`. Its contents may change in any release. */
  wording?: Wording;
}

export interface Wording {
  wanted?: string;
  got?: string;
  hint?: string;
  /** Which segments are items of an `Each`, where a fault may repeat. */
  repeats?: number[];
  /** How many more repeats of this fault were counted, and not kept. */
  alike?: number;
  /** How many other differences, after this one, were counted and not kept. */
  beyond?: number;
  /** It breaks a rule of the list or object around it, so `expected` is not about this place. */
  isFromAbove?: boolean;
}
