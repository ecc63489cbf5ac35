import { formatSegment, type Segment } from "../../json/path";
import type { Difference } from "../match/difference";
import { repeatKey } from "../match/tally";

/** Stands for every item in the path of a repeated fault. */
export const EVERY = Symbol("every");
export type PathPattern = (Segment | typeof EVERY)[];

/** One fault, with every place where it repeats. */
export interface Group {
  first: Difference;
  all: Difference[];
  /** More than `all` holds, if some were only counted. */
  size: number;
  pattern: PathPattern;
}

export function patternText(pattern: PathPattern): string {
  return pattern.map((segment) => (segment === EVERY ? "[*]" : formatSegment(segment))).join("");
}

export function groupRepeats(differences: readonly Difference[]): Group[] {
  const groups = new Map<unknown, Group>();
  for (const difference of differences) {
    const { segments, wording } = difference;
    const pattern = segments.map((segment, index) => (wording?.repeats?.includes(index) ? EVERY : segment));
    const key = repeatKey(difference) ?? difference;
    const group = groups.get(key) ?? { first: difference, all: [], size: 0, pattern };
    group.all.push(difference);
    group.size += 1 + (wording?.alike ?? 0);
    groups.set(key, group);
  }
  return Array.from(groups.values(), (group) => (group.size > 1 ? group : { ...group, pattern: group.first.segments }));
}

/** "500 items, first at [0]". */
export function repeatText({ first, size }: Group): string | undefined {
  if (size < 2) return undefined;
  const where = first.segments.filter((_, index) => first.wording?.repeats?.includes(index));
  return `${size} items, first at ${where.map(formatSegment).join("")}`;
}
