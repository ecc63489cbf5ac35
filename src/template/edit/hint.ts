import { typeOf } from "../../json/value";
import { bindTemplate } from "../bind/binder";
import type { Node } from "../bind/tree";
import { isGenerated } from "../infer/generated";
import { hints, placeAt } from "../infer/names";
import type { Difference } from "../match/difference";
import { LOOSEN_HINT } from "./unrecorded";

/** What to add to a failure in which nothing has changed but values that the server generates or counts. */
export function loosenHint(differences: Difference[]): string {
  return differences.every(isGeneratedChange) ? `\n\n${LOOSEN_HINT}` : "";
}

function isGeneratedChange({ kind, segments, expected = "", actual = null }: Difference): boolean {
  const { key } = placeAt(segments);
  if (kind !== "changed") return false;
  const isCounted = typeOf(actual) === "number" && hints(key, "counter");
  if (!isCounted && !isGenerated(actual, key)) return false;
  const old = read(expected);
  return old?.kind === "literal" && typeOf(old.value) === typeOf(actual) && (isCounted || isGenerated(old.value, key));
}

function read(text: string): Node | undefined {
  try {
    return bindTemplate({ text }, {});
  } catch {
    // It was cut short for show.
    return undefined;
  }
}
