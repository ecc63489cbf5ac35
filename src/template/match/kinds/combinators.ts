import type { Node } from "../../bind/tree";
import { type Matcher, similarity } from "../matcher";

/** For a shape or a `Save`, which ask only what they hold. */
export function delegateMatcher(node: Node, inner: Matcher): Matcher {
  return {
    node,
    accepts: inner.accepts,
    inspect: (value, visitor) => visitor.part(inner, value),
    resemblance: inner.resemblance,
  };
}

export function nullableMatcher(node: Node, inner: Matcher): Matcher {
  return {
    node,
    accepts: (value) => value === null || inner.accepts(value),
    inspect(value, visitor) {
      if (value !== null || inner.accepts(value)) visitor.part(inner, value);
    },
    resemblance: inner.resemblance,
  };
}

export function oneOfMatcher(node: Node, branches: Matcher[]): Matcher {
  return {
    node,
    accepts(value) {
      for (const branch of branches) if (branch.accepts(value)) return true;
      return false;
    },
    inspect(value, visitor) {
      const scores = branches.map((branch) => similarity(branch, value));
      const best = scores.reduce((highest, score) => Math.max(highest, score));
      if (best > 0) visitor.part(branches[scores.indexOf(best)] as Matcher, value);
      else visitor.changed();
    },
    resemblance: (value, depth) =>
      branches.reduce((best, branch) => Math.max(best, similarity(branch, value, depth - 1)), 0),
  };
}

export function allOfMatcher(node: Node, branches: Matcher[]): Matcher {
  return {
    node,
    accepts(value) {
      for (const branch of branches) if (!branch.accepts(value)) return false;
      return true;
    },
    inspect(value, visitor) {
      for (const branch of branches) visitor.part(branch, value);
    },
    resemblance: (value, depth) =>
      branches.reduce((sum, branch) => sum + similarity(branch, value, depth - 1), 0) / branches.length,
  };
}
