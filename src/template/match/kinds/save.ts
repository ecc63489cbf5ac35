import { preview } from "../../../json/print";
import { fingerprint, isScalar, type Json } from "../../../json/value";
import type { Node, NodeOf } from "../../bind/tree";
import { describe, phraseText } from "../../print/describe";
import { captures, takenBy } from "../captures";
import { type Context, inspect, type Matcher, PENDING, type Taken } from "../matcher";
import { delegateMatcher } from "./combinators";
import { generously } from "./not";

export function saveMatcher(node: NodeOf<"save">, inner: Matcher): Matcher {
  if (node.group === undefined) return delegateMatcher(node, inner);
  return {
    node,
    accepts: (value) => inner.accepts(value) && takenBy(node, value) !== undefined,
    inspect(value, visitor) {
      if (inner.accepts(value) && takenBy(node, value) === undefined) visitor.changed();
      else visitor.part(inner, value);
    },
    hint: () => `group ${node.group} has no part in the match, so there is nothing to save`,
  };
}

export function sameMatcher(node: NodeOf<"same">, { taken, generous }: Context): Matcher {
  const expected = taken.get(node.name);
  // Until the value is known, nothing fails for it. If it never is, everything does, inside a Not too.
  if (expected === PENDING) return { node, accepts: () => !generous };
  if (expected === undefined) return { node, accepts: () => generous, hint: () => "its Save took nothing" };
  const print = fingerprint(expected);
  const matcher: Matcher = {
    node,
    accepts: (value) => fingerprint(value) === print,
    inspect(value, visitor) {
      if (matcher.accepts(value)) return;
      const words = phraseText(describe(node, "programmer"));
      visitor.changed({ name: "same", wanted: isScalar(expected) ? `${words} (${preview(expected)})` : words });
    },
  };
  return generous && isScalar(expected) && expected !== null ? generously(matcher) : matcher;
}

/**
 * For the lowest node that holds both a `Save` and its `Same`. It meets each value twice: to learn what
 * the `Save` takes, and then to judge with that known. `compile` gives the node's ordinary matcher.
 */
export function scopeMatcher(node: Node, names: string[], outer: Taken, compile: (taken: Taken) => Matcher): Matcher {
  const knowing = (valueFor: (name: string) => Json | typeof PENDING | undefined): Matcher =>
    compile(new Map([...outer, ...names.map((name) => [name, valueFor(name)] as const)]));
  const learner = knowing(() => PENDING);
  const judgeOf = (saved: Map<string, Json>): Matcher => knowing((name) => saved.get(name));
  const printOf = (saved: Map<string, Json>): string => fingerprint(names.map((name) => saved.get(name) ?? null));
  return {
    node,
    accepts(value) {
      if (!learner.accepts(value)) return false;
      const saved = captures(learner, value);
      const judge = judgeOf(saved);
      // The judge may pair a list's items in another way, in which the Save takes something else.
      return judge.accepts(value) && printOf(captures(judge, value)) === printOf(saved);
    },
    inspect: (value, visitor) => inspect(judgeOf(captures(learner, value)), value, visitor),
    resemblance: learner.resemblance,
  };
}
