import { groupBy } from "../../text/group-by";

/** Where thousands of unlike things each look for their nearest, each tries fewer. */
const TRIES_FOR_ALL = 10_000;

export interface Pairing<Thing> {
  pairs: [before: Thing, after: Thing][];
  gone: Thing[];
  added: Thing[];
}

/** Pairs the things that have the same key, by each key in turn, and then those that are nearest. */
export function pairOff<Thing>(
  before: Thing[],
  after: Thing[],
  keys: ((thing: Thing) => string)[],
  distance: (before: Thing, after: Thing) => number,
): Pairing<Thing> {
  const pairs: [Thing, Thing][] = [];
  let [gone, added] = [before, after];
  for (const [round, keyOf] of [...keys, () => ""].entries()) {
    const waiting = groupBy(gone, keyOf);
    const unpaired: Thing[] = [];
    for (const [key, things] of groupBy(added, keyOf)) {
      const partners = waiting.get(key) ?? [];
      // The fewer choose first. Things with the same first key are the same, so any will do.
      while (things.length > 0 && partners.length > 0) {
        const [old, next] = [partners[0], things[0]] as [Thing, Thing];
        const pair: [Thing, Thing] =
          round === 0
            ? [old, next]
            : partners.length < things.length
              ? [old, nearestOf(things, (thing) => distance(old, thing)) as Thing]
              : [nearestOf(partners, (thing) => distance(thing, next)) as Thing, next];
        partners.splice(partners.indexOf(pair[0]), 1);
        things.splice(things.indexOf(pair[1]), 1);
        pairs.push(pair);
      }
      for (const thing of things) unpaired.push(thing);
    }
    [gone, added] = [[...waiting.values()].flat(), unpaired];
  }
  return { pairs, gone, added };
}

export function nearestOf<Thing>(things: Thing[], distance: (thing: Thing) => number): Thing | undefined {
  if (things.length < 2) return things[0];
  const distances = things.slice(0, Math.max(2, TRIES_FOR_ALL / things.length)).map(distance);
  return things[distances.indexOf(Math.min(...distances))];
}
