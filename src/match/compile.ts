import type { Json } from "../json/value";
import { allNodes, childrenOf, type Node } from "../template/tree";
import { arrayMatcher } from "./kinds/array";
import {
  allOfMatcher,
  delegateMatcher,
  jsonMatcher,
  notMatcher,
  nullableMatcher,
  oneOfMatcher,
} from "./kinds/combinators";
import { eachMatcher, eachValueMatcher } from "./kinds/each";
import { objectMatcher } from "./kinds/object";
import { customMatcher, literalMatcher, nearMatcher } from "./kinds/scalar";
import { textMatcher } from "./kinds/text";
import { unorderedMatcher } from "./kinds/unordered";
import { patternMatcher, typeMatcher } from "./kinds/wildcard";
import { type Context, inspect, type Matcher } from "./matcher";

export function compile(root: Node, partial = false, nodes = [...allNodes(root)]): Matcher {
  const shared = sharedAmong(nodes);
  const remember = shared.size > 0 && nodes.some(triesTwice);
  const standIns = new Map<Node, Matcher>();
  const context: Context = {
    partial,
    matcherOf(node) {
      if (!shared.has(node)) return matcherFor(node, context);
      const standIn = standIns.get(node) ?? deferred(node, context, remember);
      standIns.set(node, standIn);
      return standIn;
    },
  };
  return context.matcherOf(root);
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
      return delegateMatcher(node, context.matcherOf(node.inner));
    case "nullable":
      return nullableMatcher(node, context.matcherOf(node.inner));
    case "not":
      return notMatcher(node, context.matcherOf(node.inner));
    case "json":
      return jsonMatcher(node, context.matcherOf(node.inner));
    case "oneOf":
      return oneOfMatcher(node, node.branches.map(context.matcherOf));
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
  for (const node of nodes) for (const child of childrenOf(node)) (seen.has(child) ? shared : seen).add(child);
  return shared;
}

function triesTwice(node: Node): boolean {
  return "branches" in node || node.kind === "unordered" || (node.kind === "array" && node.gaps.length > 1);
}

/**
 * Compiles on first use, which ends the recursion of shapes. Where one value may be tried against one
 * shape many times, remembering the verdicts keeps that from growing exponentially.
 */
function deferred(node: Node, context: Context, remember: boolean): Matcher {
  let compiled: Matcher | undefined;
  const real = (): Matcher => {
    compiled ??= matcherFor(node, context);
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
  };
}
