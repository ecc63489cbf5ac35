import type { Json } from "../../../json/value";
import type { NodeOf } from "../../bind/tree";
import { pairLeftovers } from "../lists/pair-leftovers";
import { FREE, type Pairing, pairUp } from "../lists/pairing";
import type { Context, Matcher } from "../matcher";

export function unorderedMatcher(node: NodeOf<"unordered">, context: Context): Matcher {
  const items = node.items.map(context.matcherOf);
  // A failure is explained right after its verdict, from the same pairing.
  let latest: { values: Json[]; pairing: Pairing } | undefined;
  const pairingOf = (values: Json[]): Pairing => {
    if (latest?.values !== values) latest = { values, pairing: pairUp(items, values, context.generous) };
    return latest.pairing;
  };

  return {
    node,

    accepts(value) {
      if (!Array.isArray(value) || value.length < items.length || (!node.open && value.length > items.length))
        return false;
      return !pairingOf(value).valueOfItem.includes(FREE);
    },

    inspect(value, visitor) {
      if (!Array.isArray(value)) return visitor.changed();
      const { valueOfItem, itemOfValue } = pairLeftovers(items, value, pairingOf(value), node.open);
      itemOfValue.forEach((item, index) => {
        if (item !== FREE) visitor.part(items[item] as Matcher, value[index] as Json, index);
        else if (!node.open) visitor.extra(index, value[index] as Json);
      });
      let next = value.length;
      items.forEach((item, index) => {
        if (valueOfItem[index] === FREE) visitor.missing(next++, item.node);
      });
    },

    resemblance(value) {
      if (!Array.isArray(value)) return 0;
      const paired = pairingOf(value).valueOfItem.filter((index) => index !== FREE).length;
      return 0.1 + (0.9 * paired) / Math.max(items.length, node.open ? 1 : value.length, 1);
    },
  };
}
