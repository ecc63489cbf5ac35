import { childOf, type Segment } from "./path";
import { isScalar, type Json } from "./value";

/** A value within a document. Places share their parents, so a match costs one small object. */
export interface Place {
  value: Json;
  from?: { parent: Place; segment: Segment };
}

export interface Context {
  root: Json;
  /** Whether a filter takes `"7"` and `[7]` for `7`, to tell if only the type stood in its way. */
  loose?: boolean;
}

export type Selector = { pick(value: Json, context: Context): Segment[] } & (
  | { kind: "key"; key: Segment }
  | { kind: "all" | "slice" }
  /** `probes` are the paths that the filter looks at. */
  | { kind: "filter"; probes: Probe[] }
);

export interface Probe {
  from: "@" | "$";
  segments: PathSegment[];
}

/** One part of a path, such as `.id`, `[*]` or `..id`. */
export interface PathSegment {
  /** Whether it looks at every depth. */
  deep: boolean;
  selectors: Selector[];
}

export function keySelector(key: Segment): Selector {
  return {
    kind: "key",
    key,
    pick(value) {
      if (childOf(value, key) === undefined) return [];
      return [typeof key === "number" && key < 0 ? (value as Json[]).length + key : key];
    },
  };
}

export function keysOf(value: Json): Segment[] {
  return isScalar(value) ? [] : Array.isArray(value) ? [...value.keys()] : Object.keys(value);
}

export function enter(parent: Place, segment: Segment): Place {
  return { value: childOf(parent.value, segment) as Json, from: { parent, segment } };
}

export function segmentsTo(place: Place): Segment[] {
  const segments: Segment[] = [];
  for (let { from } = place; from; from = from.parent.from) segments.push(from.segment);
  return segments.reverse();
}

/** The place and every object or array below it, parents first. */
export function* containersFrom(start: Place): Generator<Place> {
  const pending = [start];
  for (let place = pending.pop(); place; place = pending.pop()) {
    yield place;
    for (const key of keysOf(place.value).reverse()) {
      if (!isScalar(childOf(place.value, key) as Json)) pending.push(enter(place, key));
    }
  }
}

export function walk([leg, ...rest]: readonly PathSegment[], starts: Iterable<Place>, context: Context): Place[] {
  if (!leg) return [...starts];
  const found: Place[] = [];
  for (const place of starts) {
    for (const holder of leg.deep ? containersFrom(place) : [place]) {
      for (const { pick } of leg.selectors)
        for (const key of pick(holder.value, context)) found.push(enter(holder, key));
    }
  }
  return rest.length === 0 ? found : walk(rest, found, context);
}
