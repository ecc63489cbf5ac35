import type { Json } from "../../json/value";
import { addTo } from "../../text/group-by";
import { isFromVariable } from "../bind/data";
import { nodesHolding } from "../bind/soundness";
import { allNodes, childrenOf, type Node } from "../bind/tree";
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
import { type Context, inspect, type Matcher, type Reading, type Taken } from "./matcher";

const EXACT: Reading = { partial: false, negated: false, generous: false };

/** Every node but those inside a variable's value, which is plain data however large. */
export function writtenNodes(root: Node): Node[] {
  return [...allNodes(root, writtenChildren)];
}

function writtenChildren(node: Node): Node[] {
  return isFromVariable(node) ? [] : childrenOf(node);
}

export function compile(root: Node, partial = false, nodes = writtenNodes(root)): Matcher {
  const shared = sharedAmong(nodes);
  const remember = shared.size > 0 && nodes.some(triesTwice);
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

  /** `family` has one context for each reading, so that a shape which recurs through a `Not` meets its stand-in again. */
  const contextOf = ({ partial, negated, generous }: Reading, taken: Taken, family: Context[] = []): Context => {
    const known = family.find(
      (other) => other.partial === partial && other.negated === negated && other.generous === generous,
    );
    if (known) return known;
    const standIns = new Map<Node, Matcher>();
    const context: Context = {
      partial,
      negated,
      generous,
      taken,
      with: (changes) => contextOf({ partial, negated, generous, ...changes }, taken, family),
      matcherOf(node) {
        if (!shared.has(node)) return build(node, context);
        const standIn = standIns.get(node) ?? deferred(node, () => build(node, context), remember);
        standIns.set(node, standIn);
        return standIn;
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

/** Nodes with several parents: the insides of shapes that are used twice, or that recur. */
function sharedAmong(nodes: Node[]): Set<Node> {
  const seen = new Set<Node>();
  const shared = new Set<Node>();
  for (const node of nodes) for (const child of writtenChildren(node)) (seen.has(child) ? shared : seen).add(child);
  return shared;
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

function triesTwice(node: Node): boolean {
  return "branches" in node || node.kind === "unordered" || (node.kind === "array" && node.gaps.length > 1);
}

/**
 * Compiles on first use, which ends the recursion of shapes. Where one value may be tried against one
 * shape many times, remembering the verdicts keeps that from growing exponentially.
 */
function deferred(node: Node, build: () => Matcher, remember: boolean): Matcher {
  let compiled: Matcher | undefined;
  const real = (): Matcher => {
    compiled ??= build();
    return compiled;
  };
  const verdicts = new Map<Json, boolean>();
  const remembered = (value: Json): boolean => {
    const verdict = verdicts.get(value) ?? real().accepts(value);
    verdicts.set(value, verdict);
    return verdict;
  };
  return {
    node,
    accepts: remember ? remembered : (value) => real().accepts(value),
    inspect: (value, visitor) => inspect(real(), value, visitor),
    resemblance: (value, depth) => real().resemblance?.(value, depth) ?? 0,
    hint: (value) => real().hint?.(value),
    doubt: (value) => real().doubt?.(value),
  };
}
