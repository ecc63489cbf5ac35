import { isNumber } from "../json/number";
import { formatSegment, type Segment } from "../json/path";
import type { Json } from "../json/value";
import type { Difference } from "../match/difference";

/** Stands for every item in the path of a repeated fault. */
export const EVERY = Symbol("every");
export type PathPattern = (Segment | typeof EVERY)[];

/** One fault, with every place where it repeats. */
export interface Group {
  first: Difference;
  all: Difference[];
  pattern: PathPattern;
}

export function patternText(pattern: PathPattern): string {
  return pattern.map((segment) => (segment === EVERY ? "[*]" : formatSegment(segment))).join("");
}

export function groupRepeats(differences: readonly Difference[]): Group[] {
  const groups = new Map<unknown, Group>();
  for (const difference of differences) {
    const { kind, segments, actual, line, wording } = difference;
    const repeats = wording?.repeats ?? [];
    const pattern = segments.map((segment, index) => (repeats.includes(index) ? EVERY : segment));
    const type = kind === "changed" ? typeOf(actual) : "";
    const key =
      repeats.length === 0 ? difference : [kind, patternText(pattern), line, type, wording?.wanted].join("\n");
    const group = groups.get(key);
    if (group) group.all.push(difference);
    else groups.set(key, { first: difference, all: [difference], pattern });
  }
  return Array.from(groups.values(), (group) =>
    group.all.length > 1 ? group : { ...group, pattern: group.first.segments },
  );
}

function typeOf(value: Json | undefined): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : isNumber(value) ? "number" : typeof value;
}

/** "500 items, first at [0]". */
export function repeatText({ first, all }: Group): string | undefined {
  if (all.length < 2) return undefined;
  const where = first.segments.filter((_, index) => first.wording?.repeats?.includes(index));
  return `${all.length} items, first at ${where.map(formatSegment).join("")}`;
}
