import type { Json } from "../../../json/value";
import type { NodeOf } from "../../bind/tree";
import { align } from "../lists/align";
import { type Context, type Matcher, similarity } from "../matcher";

const SAMPLED_ITEMS = 8;

export function arrayMatcher(node: NodeOf<"array">, context: Context): Matcher {
  const items = node.items.map(context.matcherOf);
  const { gaps } = node;

  const runFits = (from: number, to: number, values: Json[], at: number): boolean => {
    for (let index = from; index < to; index++) {
      if (!(items[index] as Matcher).accepts(values[at + index - from] as Json)) return false;
    }
    return true;
  };

  /** Each run of items between gaps takes the leftmost place that fits, which never rules out a match. */
  const place = (values: Json[], placed?: (from: number, to: number, at: number) => void): boolean => {
    if (gaps.length === 0 ? values.length !== items.length : values.length < items.length) return false;
    let cursor = 0;
    for (let run = 0, from = 0; run <= gaps.length; run++) {
      const to = gaps[run] ?? items.length;
      const latest = run === 0 ? 0 : values.length - (items.length - from);
      let at = run === gaps.length ? latest : cursor;
      while (at <= latest && !runFits(from, to, values, at)) at++;
      if (at > latest) return false;
      placed?.(from, to, at);
      cursor = at + to - from;
      from = to;
    }
    return true;
  };

  return {
    node,
    accepts: (value) => Array.isArray(value) && place(value),

    inspect(value, visitor) {
      if (!Array.isArray(value)) return visitor.changed();
      const pair = (item: number, index: number): void =>
        visitor.part(items[item] as Matcher, value[index] as Json, index);
      if (place(value)) {
        place(value, (from, to, at) => {
          for (let item = from; item < to; item++) pair(item, at + item - from);
        });
        return;
      }
      let missing = 0;
      align(items, new Set(gaps), value, {
        pair,
        missing: (item, index) => visitor.missing(index + missing++, (items[item] as Matcher).node),
        extra: (index) => visitor.extra(index, value[index] as Json),
      });
    },

    resemblance: (value, depth) => listResemblance(value, depth, (index) => items[index], items.length),
  };
}

/** Judges a list by its first few items. */
export function listResemblance(
  value: Json,
  depth: number,
  matcherAt: (index: number) => Matcher | undefined,
  expectedLength = 1,
): number {
  if (!Array.isArray(value)) return 0;
  const sampled = Math.min(SAMPLED_ITEMS, Math.max(value.length, expectedLength, 1));
  let earned = 0;
  for (let index = 0; index < sampled; index++) {
    const [matcher, item] = [matcherAt(index), value[index]];
    if (matcher && item !== undefined) earned += similarity(matcher, item, depth - 1);
  }
  return 0.1 + (0.9 * earned) / sampled;
}
