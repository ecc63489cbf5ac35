import { nearest } from "../text/suggest";
import { type Group, patternText } from "./groups";

const keyOf = (group: Group): unknown => group.pattern.at(-1);
const bare = (key: string): string => key.replace(/[-_ ]/g, "").toLowerCase();

/** The key of the extra field that a missing one has probably become. */
export function renamedTo(missing: Group, groups: readonly Group[]): string | undefined {
  const key = keyOf(missing);
  if (missing.first.kind !== "missing" || typeof key !== "string") return undefined;
  const parent = patternText(missing.pattern.slice(0, -1));
  const extras = groups
    .filter((group) => group.first.kind === "extra" && patternText(group.pattern.slice(0, -1)) === parent)
    .map((group) => String(keyOf(group)));
  const contains = (long: string, short: string): boolean => short.length > 3 && bare(long).includes(bare(short));
  return (
    extras.find((extra) => bare(extra) === bare(key)) ??
    nearest(key, extras, 0.3) ??
    extras.find((extra) => contains(extra, key) || contains(key, extra))
  );
}
