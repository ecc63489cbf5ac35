import type { Node } from "../../../template/bind/tree";
import { patternText } from "../../../template/diff/groups";
import { type Change, distinct, severityOf } from "../change";

/** The changes from one node to another. Lists, objects and choices compare their parts through it. */
export type Compare = (before: Node, after: Node) => Change[];

interface Pair {
  before: Node;
  after: Node;
  changes: Change[];
  /** The shortest path that each of its changes has had so far. */
  depths?: Map<string, number>;
  /** The pairs whose result was made from this one's. */
  dependents: Set<Pair>;
}

/** A pair that lies deeper is queued, so that a long chain of shapes cannot overflow the stack. */
const DEEPEST_RECURSION = 40;

/**
 * Remembers the result for each pair of nodes, so that a shape is compared once however many templates use it. Shapes
 * can refer to each other, so this is a worklist algorithm: a pair that is queued or under way counts as unchanged for
 * now, and its dependents are compared again if that proves wrong. Results only grow, so it ends.
 */
export class PairCache {
  private readonly pairs = new Map<Node, Map<Node, Pair>>();
  private readonly queue = new Set<Pair>();
  private readonly stack: Pair[] = [];

  constructor(private readonly compute: Compare) {}

  /** The result is final, unless `compute` itself is asking. */
  get(before: Node, after: Node): Change[] {
    const pair = this.pairs.get(before)?.get(after) ?? this.add(before, after);
    const dependent = this.stack.at(-1);
    if (dependent) pair.dependents.add(dependent);
    else
      for (const queued of this.queue) {
        this.queue.delete(queued);
        this.evaluate(queued);
      }
    return pair.changes;
  }

  private add(before: Node, after: Node): Pair {
    const pair: Pair = { before, after, changes: [], dependents: new Set() };
    this.pairs.set(before, (this.pairs.get(before) ?? new Map<Node, Pair>()).set(after, pair));
    if (this.stack.length < DEEPEST_RECURSION) this.evaluate(pair);
    else this.queue.add(pair);
    return pair;
  }

  private evaluate(pair: Pair): void {
    this.stack.push(pair);
    const changes = distinct(this.compute(pair.before, pair.after));
    this.stack.pop();
    if (severityOf(changes) < severityOf(pair.changes) || !recordDepths(pair, changes)) return;
    pair.changes = changes;
    for (const dependent of pair.dependents) this.queue.add(dependent);
  }
}

/** True if a change is new to the pair, or has a shorter path. One that has only gone round a circle again is neither. */
function recordDepths(pair: Pair, changes: Change[]): boolean {
  let isNews = false;
  for (const { key, path, shape } of changes) {
    const identity = `${key}\n${shape?.name}${patternText(shape?.path ?? path.slice(-1))}`;
    pair.depths ??= new Map();
    if (path.length >= (pair.depths.get(identity) ?? Infinity)) continue;
    pair.depths.set(identity, path.length);
    isNews = true;
  }
  return isNews;
}
