import { addTo } from "../../text/group-by";
import { isFromVariable } from "../bind/data";
import { nodesHolding } from "../bind/soundness";
import { childrenOf, type Node } from "../bind/tree";
import { arrayMatcher } from "./kinds/array";
import { allOfMatcher, delegateMatcher, nullableMatcher, oneOfMatcher } from "./kinds/combinators";
import { eachMatcher, eachValueMatcher } from "./kinds/each";
import { encodedMatcher } from "./kinds/encoded";
import { exactMatchers } from "./kinds/exact";
import { generously, generousOneOfMatcher, isAboutScalars, notMatcher } from "./kinds/not";
import { objectMatcher } from "./kinds/object";
import { sameMatcher, saveMatcher, scopeMatcher } from "./kinds/save";
import { customMatcher, literalMatcher, nearMatcher } from "./kinds/scalar";
import { textMatcher } from "./kinds/text";
import { unorderedMatcher } from "./kinds/unordered";
import { patternMatcher, typeMatcher } from "./kinds/wildcard";
import type { Context, Matcher, Reading, Taken } from "./matcher";
import { lazyMatcher, Sharing, writtenNodes } from "./sharing";

const EXACT: Reading = { partial: false, negated: false, generous: false };

/** A shared shape is compiled only when a value reaches it, so the cost does not grow with the number of linked shapes. */
export function compile(root: Node, partial = false, nodes = writtenNodes(root)): Matcher {
  const sharing = new Sharing(nodes);
  const scopes = scopesAmong(nodes);
  const exactMatcher = exactMatchers();

  const build = (node: Node, context: Context): Matcher => {
    const names = scopes.get(node);
    if (names) return scopeMatcher(node, names, context.taken, (taken) => matcherFor(node, contextOf(context, taken)));
    if (
      (node.kind === "object" || node.kind === "array") &&
      isFromVariable(node) &&
      (context.negated || !context.partial)
    )
      return exactMatcher(node, () => matcherFor(node, context.with(EXACT)));
    const matcher = matcherFor(node, context);
    return context.generous && isAboutScalars(node) ? generously(matcher) : matcher;
  };

  /** `family` has one context for each reading, so that a shape which recurs through a `Not` meets its own matcher again. */
  const contextOf = ({ partial, negated, generous }: Reading, taken: Taken, family: Context[] = []): Context => {
    const known = family.find(
      (other) => other.partial === partial && other.negated === negated && other.generous === generous,
    );
    if (known) return known;
    const lazyMatchers = new Map<Node, Matcher>();
    const context: Context = {
      partial,
      negated,
      generous,
      taken,
      with: (changes) => contextOf({ partial, negated, generous, ...changes }, taken, family),
      matcherOf(node) {
        if (!sharing.has(node)) return build(node, context);
        const matcher = lazyMatchers.get(node) ?? lazyMatcher(node, () => build(node, context), sharing);
        lazyMatchers.set(node, matcher);
        return matcher;
      },
    };
    family.push(context);
    return context;
  };

  return contextOf({ ...EXACT, partial }, new Map()).matcherOf(root);
}

function matcherFor(node: Node, context: Context): Matcher {
  switch (node.kind) {
    case "literal":
      return literalMatcher(node);
    case "type":
      return typeMatcher(node);
    case "pattern":
      return patternMatcher(node);
    case "custom":
      return customMatcher(node);
    case "near":
      return nearMatcher(node);
    case "text":
      return textMatcher(node);
    case "object":
      return objectMatcher(node, context);
    case "array":
      return arrayMatcher(node, context);
    case "each":
      return eachMatcher(node, context);
    case "eachValue":
      return eachValueMatcher(node, context);
    case "unordered":
      return unorderedMatcher(node, context);
    case "shape":
      return delegateMatcher(node, context.matcherOf(node.body.node));
    case "save":
      return saveMatcher(node, context.matcherOf(node.inner));
    case "same":
      return sameMatcher(node, context);
    case "nullable":
      return nullableMatcher(node, context.matcherOf(node.inner));
    case "not":
      return notMatcher(node, node.inner, context);
    case "json":
    case "base64":
    case "jwt":
      return encodedMatcher(node, node.kind, context.matcherOf(node.inner));
    case "oneOf":
      return (context.generous ? generousOneOfMatcher : oneOfMatcher)(node, node.branches.map(context.matcherOf));
    case "allOf":
      return allOfMatcher(node, node.branches.map(context.matcherOf));
    case "unresolved":
      throw new Error("A template cannot be matched before its names are looked up.");
  }
}

/** The nodes at which the way to a `Same` parts from the way to its `Save`, each with those names. */
function scopesAmong(nodes: Node[]): Map<Node, string[]> {
  const scopes = new Map<Node, string[]>();
  for (const name of new Set(nodes.filter((node) => node.kind === "same").map((same) => same.name))) {
    const holding = (kind: "save" | "same"): Set<Node> =>
      nodesHolding(nodes, (node) => node.kind === kind && node.name === name);
    const [saving, comparing] = [holding("save"), holding("same")];
    for (const node of saving) {
      const parts = childrenOf(node).some((child) => comparing.has(child) && !saving.has(child));
      if (parts) addTo(scopes, node, name);
    }
  }
  return scopes;
}
