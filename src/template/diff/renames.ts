import { nearest } from "../../text/suggest";
import { match } from "../match/match";
import { type Group, patternText } from "./groups";

type Guess = (missing: Group, extras: Group[], rivals: Group[]) => Group | undefined;

export const lastKeyOf = (group: Group): string => String(group.pattern.at(-1));
const bare = (group: Group): string => lastKeyOf(group).replace(/[-_ ]/g, "").toLowerCase();
const contains = (long: Group, short: Group): boolean =>
  lastKeyOf(short).length > 3 && bare(long).includes(bare(short));

/** The surest comes first. */
const GUESSES: Guess[] = [
  (missing, extras) => extras.find((extra) => bare(extra) === bare(missing)),
  (missing, extras) => {
    const key = nearest(lastKeyOf(missing), extras.map(lastKeyOf), 0.3);
    return extras.find((extra) => lastKeyOf(extra) === key);
  },
  (missing, extras) => extras.find((extra) => contains(extra, missing) || contains(missing, extra)),
  (missing, extras, rivals) =>
    extras.length === 1 && rivals.length === 1 ? extras.find((extra) => wouldFit(extra, missing)) : undefined,
];

function wouldFit({ first: { actual = null } }: Group, { first: { expected = "" } }: Group): boolean {
  try {
    return match(expected, actual).ok;
  } catch {
    // It names a shape or a variable, which are not known here.
    return false;
  }
}

/** The extra field that each missing one among the `most` first has probably become. */
export function pairRenames(groups: readonly Group[], most: number): Map<Group, Group> {
  const objects = new Map<string, Record<"missing" | "extra", Group[]>>();
  for (const group of groups) {
    const { kind } = group.first;
    if (kind === "changed" || typeof group.pattern.at(-1) !== "string") continue;
    const parent = patternText(group.pattern.slice(0, -1));
    const object = objects.get(parent) ?? { missing: [], extra: [] };
    objects.set(parent, object);
    object[kind].push(group);
  }
  const [pairs, wanted] = [new Map<Group, Group>(), new Set(groups.slice(0, most))];
  for (const { missing, extra } of objects.values()) {
    for (const guess of GUESSES) {
      for (const group of missing.filter((each) => wanted.has(each))) {
        const partner = guess(group, extra, missing);
        if (!partner) continue;
        pairs.set(group, partner);
        missing.splice(missing.indexOf(group), 1);
        extra.splice(extra.indexOf(partner), 1);
      }
    }
  }
  return pairs;
}
