import { fieldOf, isObject, type Json } from "../../../json/value";
import type { Field, NodeOf } from "../../bind/tree";
import { type Context, type Matcher, similarity } from "../matcher";

/** An exact value says more about which object is meant than a wildcard does. */
const LITERAL_WEIGHT = 3;
/** What a field earns for being there with the wrong value. */
const KEY_CREDIT = 0.25;
/** Any object is closer to an object than any other value is. */
const KIND_CREDIT = 0.05;

interface Entry extends Pick<Field, "key" | "presence"> {
  field: Field;
  matcher: Matcher;
}

/** What an object must have. */
interface Layout {
  byKey: Map<string, Entry>;
  required: number;
  closed: boolean;
  othersNeeded: number;
  /** The keys of the latest object, in its order, each with its entry. The next in a list mostly has the same. */
  latestKeys: string[];
  latestEntries: (Entry | undefined)[];
}

/** Not a closure, so that V8 optimises it once for all templates. */
function fits(layout: Layout, value: Json): boolean {
  if (!isObject(value)) return false;
  const { latestKeys, latestEntries } = layout;
  let position = 0;
  let found = 0;
  let others = 0;
  for (const key in value) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for-in, but not Object.hasOwn.
    if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
    if (latestKeys[position] !== key) {
      latestKeys[position] = key;
      latestEntries[position] = layout.byKey.get(key);
    }
    const entry = latestEntries[position++];
    if (entry === undefined) {
      if (layout.closed) return false;
      others++;
    } else {
      if (entry.presence === "absent" || !entry.matcher.accepts(value[key] as Json)) return false;
      if (entry.presence === "required") found++;
    }
  }
  return found === layout.required && others >= layout.othersNeeded;
}

export function objectMatcher(node: NodeOf<"object">, context: Context): Matcher {
  const entries = node.fields.map(
    (field): Entry => ({ key: field.key, presence: field.presence, field, matcher: context.matcherOf(field.node) }),
  );
  const byKey = new Map<string, Entry>();
  for (const entry of entries) byKey.set(entry.key, entry);
  const required = entries.filter((entry) => entry.presence === "required").length;
  // Not({ role: "admin" }) means any admin, whereas Not({}) means not empty.
  const closed = node.others === "none" && (context.negated ? entries.length === 0 : !context.partial);
  const othersNeeded = node.others === "some" ? 1 : 0;
  const layout: Layout = { byKey, required, closed, othersNeeded, latestKeys: [], latestEntries: [] };

  return {
    node,
    accepts: (value) => fits(layout, value),

    inspect(value, visitor) {
      if (!isObject(value)) return visitor.changed();
      for (const { key, presence, field, matcher } of entries) {
        const item = fieldOf(value, key);
        if (item === undefined) {
          if (presence === "required") visitor.missing(key, field.node);
        } else if (presence === "absent") visitor.extra(key, item, field);
        else visitor.part(matcher, item, key);
      }
      const others = Object.keys(value).filter((key) => !byKey.has(key));
      if (closed) for (const key of others) visitor.extra(key, value[key] as Json);
      if (others.length < othersNeeded)
        visitor.changed({ name: "others", wanted: "at least one other field", got: "none" });
    },

    resemblance(value, depth) {
      if (!isObject(value)) return 0;
      let earned = 0;
      let possible = 0;
      let named = 0;
      for (const { key, presence, matcher } of entries) {
        const item = fieldOf(value, key);
        const weight = matcher.node.kind === "literal" ? LITERAL_WEIGHT : 1;
        if (item !== undefined || presence === "required") possible += weight;
        if (item === undefined) continue;
        named++;
        if (presence !== "absent")
          earned += weight * (KEY_CREDIT + (1 - KEY_CREDIT) * similarity(matcher, item, depth - 1));
      }
      if (closed) possible += Object.keys(value).length - named;
      return Math.max(KIND_CREDIT, earned / (possible || 1));
    },
  };
}
