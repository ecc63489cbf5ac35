import type { Json } from "../../json/value";
import { isFromVariable } from "../bind/data";
import { allNodes, type Node, ownChildren } from "../bind/tree";
import { inspect, type Matcher } from "./matcher";

/** Every node but those inside a shared shape or a variable's value, which may both be very large. */
export function writtenNodes(root: Node): Node[] {
  return [...allNodes(root, writtenChildren)];
}

function writtenChildren(node: Node): Node[] {
  return isFromVariable(node) ? [] : ownChildren(node);
}

function triesTwice(node: Node): boolean {
  return "branches" in node || node.kind === "unordered" || (node.kind === "array" && node.gaps.length > 1);
}

/** Knows which nodes may be reached in several ways: the bodies of shapes, and the fields that they spread. */
export class Sharing {
  /** Whether one value may be tried against one node many times. */
  retries = false;
  private readonly shared = new Set<Node>();
  private readonly scanned = new Set<Node>();
  private readonly bodies = new Set<Node>();

  constructor(nodes: Node[]) {
    this.scan(nodes);
  }

  has(node: Node): boolean {
    return this.shared.has(node);
  }

  /** Call it before a shared node is compiled. */
  enter(node: Node): void {
    if (!this.bodies.has(node) || this.scanned.has(node)) return;
    this.scanned.add(node);
    this.scan(writtenNodes(node));
  }

  private scan(nodes: Node[]): void {
    const seen = new Set<Node>();
    for (const node of nodes) {
      this.retries ||= triesTwice(node);
      for (const child of writtenChildren(node)) (seen.has(child) ? this.shared : seen).add(child);
      if (node.kind !== "shape" || !node.body.isShared) continue;
      this.shared.add(node.body.node);
      this.bodies.add(node.body.node);
    }
  }
}

/**
 * Compiles on first use, which ends the recursion of shapes. Where one value may be tried against one
 * shape many times, remembering the verdicts keeps that from growing exponentially.
 */
export function lazyMatcher(node: Node, build: () => Matcher, sharing: Sharing): Matcher {
  let compiled: Matcher | undefined;
  const real = (): Matcher => {
    if (!compiled) sharing.enter(node);
    compiled ??= build();
    return compiled;
  };
  const verdicts = new Map<Json, boolean>();
  return {
    node,
    accepts(value) {
      const matcher = real();
      if (!sharing.retries) return matcher.accepts(value);
      const verdict = verdicts.get(value) ?? matcher.accepts(value);
      verdicts.set(value, verdict);
      return verdict;
    },
    inspect: (value, visitor) => inspect(real(), value, visitor),
    resemblance: (value, depth) => real().resemblance?.(value, depth) ?? 0,
    hint: (value) => real().hint?.(value),
    doubt: (value) => real().doubt?.(value),
  };
}
