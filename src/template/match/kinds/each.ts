import { quoteString } from "../../../json/print";
import { isObject, type Json } from "../../../json/value";
import { count } from "../../../text/words";
import type { NodeOf, Size } from "../../bind/tree";
import { amountText, describe, phraseText } from "../../print/describe";
import { brokenListRules } from "../lists/rules";
import type { BrokenRule, Context, Matcher } from "../matcher";
import { listResemblance } from "./array";

function sizeFits({ min, max }: Size, size: number): boolean {
  return size >= min && size <= (max ?? size);
}

function sizeRule(node: Size, size: number, unit: string): BrokenRule {
  return {
    name: size < node.min ? "min" : "max",
    wanted: amountText(node.min, node.max, unit),
    got: size === 0 ? "none" : count(size, unit),
    hint: size === 0 && node.min === 1 ? "to allow none, add { min: 0 }" : undefined,
  };
}

export function eachMatcher(node: NodeOf<"each">, context: Context): Matcher {
  const item = context.matcherOf(node.inner);
  const hasRules = node.uniqueBy !== undefined || node.sortedBy !== undefined;
  return {
    node,
    accepts(value) {
      if (!Array.isArray(value) || !sizeFits(node, value.length)) return false;
      for (let index = 0; index < value.length; index++) if (!item.accepts(value[index] as Json)) return false;
      return !hasRules || brokenListRules(node, value).next().done === true;
    },
    inspect(value, visitor) {
      if (!Array.isArray(value)) return visitor.changed();
      if (!sizeFits(node, value.length)) visitor.changed(sizeRule(node, value.length, "item"));
      for (let index = 0; index < value.length; index++) visitor.part(item, value[index] as Json, index);
      for (const rule of brokenListRules(node, value)) visitor.changed(rule);
    },
    resemblance: (value, depth) => listResemblance(value, depth, () => item),
  };
}

export function eachValueMatcher(node: NodeOf<"eachValue">, context: Context): Matcher {
  const item = context.matcherOf(node.inner);
  const keys = node.keys && context.matcherOf(node.keys);
  return {
    node,
    accepts(value) {
      if (!isObject(value)) return false;
      const names = Object.keys(value);
      return (
        sizeFits(node, names.length) &&
        names.every((name) => (!keys || keys.accepts(name)) && item.accepts(value[name] as Json))
      );
    },
    inspect(value, visitor) {
      if (!isObject(value)) return visitor.changed();
      const names = Object.keys(value);
      if (!sizeFits(node, names.length)) visitor.changed(sizeRule(node, names.length, "field"));
      for (const name of names) {
        if (keys?.accepts(name)) visitor.part(keys, name, name);
        else if (keys) {
          const wanted = `a key that is ${phraseText(describe(keys.node, "programmer"))}`;
          visitor.changed({ name: "keys", wanted, got: `the key ${quoteString(name)}`, below: [name] });
        }
        visitor.part(item, value[name] as Json, name);
      }
    },
    resemblance: (value, depth) => (isObject(value) ? listResemblance(Object.values(value), depth, () => item) : 0),
  };
}
