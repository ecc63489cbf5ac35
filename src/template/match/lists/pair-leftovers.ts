import type { Json } from "../../../json/value";
import { LiteralIndex, literalsOf } from "../literal-index";
import { type Matcher, similarity } from "../matcher";
import { FREE, join, type Pairing } from "./pairing";

/** Up to this many pairs of leftovers, all are weighed. */
const SMALL = 40_000;
const CANDIDATES_PER_ITEM = 20;
/** Where other items are allowed, an unlike one is no evidence of a change. */
const CLOSE_ENOUGH_IN_OPEN_LIST = 0.5;

/** Extends a pairing with the closest pairs among what it left over, so that each can be explained field by field. */
export function pairLeftovers(items: Matcher[], values: Json[], exact: Pairing, open: boolean): Pairing {
  const pairing = { valueOfItem: exact.valueOfItem.slice(), itemOfValue: exact.itemOfValue.slice() };
  const free = (partners: Int32Array): number[] => [...partners.keys()].filter((index) => partners[index] === FREE);
  const [freeItems, freeValues] = [free(pairing.valueOfItem), free(pairing.itemOfValue)];

  const index = new LiteralIndex(values, freeValues);
  const sharingRarestLiteral = (item: Matcher): number[] =>
    literalsOf(item.node)
      .map((literal) => index.withAll([literal]))
      .reduce((rarest, list) => (list.length > 0 && list.length < rarest.length ? list : rarest), freeValues)
      .slice(0, CANDIDATES_PER_ITEM);

  const weighAll = freeItems.length * freeValues.length <= Math.max(SMALL, 4 * freeValues.length);
  const offers = freeItems.flatMap((item) => {
    const matcher = items[item] as Matcher;
    const candidates = weighAll ? freeValues : sharingRarestLiteral(matcher);
    return candidates.map((value) => ({ item, value, alike: similarity(matcher, values[value] as Json) }));
  });
  for (const { item, value, alike } of offers.sort((left, right) => right.alike - left.alike)) {
    if (open && alike < CLOSE_ENOUGH_IN_OPEN_LIST) break;
    if (pairing.valueOfItem[item] === FREE && pairing.itemOfValue[value] === FREE) join(pairing, item, value);
  }
  return pairing;
}
