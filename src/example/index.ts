import type { Json } from "../json/value";
import { captures } from "../match/captures";
import { compile } from "../match/compile";
import type { Matcher } from "../match/matcher";
import { allNodes, type Node } from "../template/tree";
import { opened } from "./choices";
import type { Place, Search } from "./place";
import { proposalsFor } from "./propose";

export interface Wishes {
  /** The field or parameter that the value is for. */
  name?: string;
  /** A value whose parts are kept wherever the template accepts them. */
  like?: Json;
  /** Another number gives other ids, names and dates. */
  variant?: number;
  /** The same for single values, by the names of their fields. It is added to `variant`. */
  shift?(name: string): number;
  /** No optional fields, and the fewest items. */
  minimal?: boolean;
}

const ATTEMPTS = 12;
/** From this depth, or after this many values, the rest is kept small. */
const [FULL_DEPTH, FULL_STEPS] = [7, 3000];
/** A template that nothing matches could be searched for ever. */
const MAX_STEPS = 200_000;

/** A plausible value that the template accepts, the same at each call. Undefined if none is found. */
export function exampleOf(
  root: Node,
  { name = "", like, variant = 0, minimal = false, shift = () => 0 }: Wishes = {},
): Json | undefined {
  const nodes = [...allNodes(root)];
  if (nodes.some(({ kind }) => kind === "unresolved")) return undefined;
  const place: Place = { name, holder: "", variant, choice: 0, shuffled: false, like, minimal, shapes: [], depth: 0 };
  return new Searcher(
    root,
    nodes.some(({ kind }) => kind === "same"),
    shift,
  ).find([root], place);
}

/** The kinds of node only propose values. The matcher alone decides. */
class Searcher implements Search {
  readonly saved = new Map<string, Json>();
  private readonly matchers = new Map<Node, Matcher | undefined>();
  private steps = 0;

  constructor(
    private readonly root: Node,
    readonly hasSame: boolean,
    readonly shift: (name: string) => number,
  ) {}

  find(nodes: Node[], place: Place): Json | undefined {
    const matchers = nodes.flatMap((node) => this.matcherOf(node) ?? []);
    for (const value of this.candidates(nodes, place, matchers.length === nodes.length)) {
      if (!matchers.every((matcher) => matcher.accepts(value))) continue;
      for (const matcher of this.hasSame ? matchers : [])
        for (const [name, taken] of captures(matcher, value)) this.saved.set(name, taken);
      return value;
    }
    return undefined;
  }

  private *candidates(nodes: Node[], wanted: Place, isChecked: boolean): Generator<Json> {
    if (wanted.like !== undefined && isChecked) yield wanted.like;
    const minimal = wanted.minimal || wanted.depth >= FULL_DEPTH || this.steps > FULL_STEPS;
    for (let attempt = 0, hasHope = true; attempt < ATTEMPTS && hasHope; attempt++) {
      const [variant, choice] = [wanted.variant + attempt, wanted.choice + attempt];
      const later = attempt > 0 && { like: undefined, shuffled: attempt > 2, minimal: minimal !== (attempt % 4 === 2) };
      // Each part has tried its own variants, so only a whole that was refused is worth another attempt.
      hasHope = false;
      for (const [plain, place] of opened(nodes, { ...wanted, variant, choice, minimal, ...later })) {
        if (this.steps++ > MAX_STEPS) return;
        for (const value of proposalsFor(plain, place, this)) {
          hasHope = true;
          yield value;
        }
      }
    }
  }

  /** A part that holds a Same can be judged only with the whole. */
  private matcherOf(node: Node): Matcher | undefined {
    if (!this.matchers.has(node)) {
      // The compiler ends a recursion at a node with two parents, so one inside a shape is given another.
      const holder: Node = { kind: "allOf", branches: [node], at: node.at };
      const nodes = [...allNodes(holder)];
      const isJudged = node === this.root || !nodes.some(({ kind }) => kind === "same");
      this.matchers.set(node, isJudged ? compile(holder, false, nodes) : undefined);
    }
    return this.matchers.get(node);
  }
}
