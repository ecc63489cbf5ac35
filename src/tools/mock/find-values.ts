import { stringify } from "../../json/print";
import type { Json } from "../../json/value";
import { tokensOf } from "./request";

/** A shorter value is found only where it stands alone. */
export const SHORTEST_MARKER = 4;

/** Those of the values that are in there, as they are or in base64. */
export function foundIn(holder: Json, values: Iterable<string>): string[] {
  const sought = [...values];
  if (sought.length === 0) return [];
  const [text, tokens] = [stringify(holder), tokensOf(holder)];
  const decoded = (text.match(/[\w+/-]{4,}/g) ?? []).map((word) => Buffer.from(word, "base64").toString()).join();
  return sought.filter((value) =>
    value.length < SHORTEST_MARKER
      ? tokens.has(value)
      : text.includes(JSON.stringify(value).slice(1, -1)) || decoded.includes(value),
  );
}
