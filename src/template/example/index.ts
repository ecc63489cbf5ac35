import type { Json } from "../../json/value";
import { toValue } from "../bind/data";
import type { Node } from "../bind/tree";
import { ownNodes } from "../bind/tree";
import { captures } from "../match/captures";
import { compile } from "../match/compile";
import { GENERATED } from "../ops/build";
import { containsSame } from "../ops/inspect";
import { expandChoices } from "./choices";
import type { Place, Search } from "./place";
import { proposalsFor } from "./propose";

export interface ExampleOptions {
  /** The field or parameter that the value is for. */
  name?: string;
  /** A value whose parts are kept wherever the template accepts them. */
  like?: Json;
  /** Another number gives other ids, names and dates. */
  variant?: number;
  /** Another number takes other branches of each `OneOf`. */
  choice?: number;
  /** The same as `variant` for single values, by the names of their fields. It is added to `variant`. */
  shift?(name: string): number;
  /** No optional fields, and the fewest items. */
  minimal?: boolean;
  /** From this depth on, the value is minimal. */
  levels?: number;
}

const ATTEMPTS = 12;
/** From this depth, or after this many values, the rest is kept small. */
const [FULL_DEPTH, FULL_STEPS] = [7, 3000];
/** A template that nothing matches could be searched for ever. */
const MAX_STEPS = 200_000;

/** A plausible value that the template accepts, the same at each call. Undefined if none is found. */
export function exampleOf(
  root: Node,
  {
    name = "",
    like,
    variant = 0,
    choice = 0,
    minimal = false,
    shift = () => 0,
    levels = FULL_DEPTH,
  }: ExampleOptions = {},
): Json | undefined {
  const kinds = new Set(Array.from(ownNodes(root), ({ kind }) => kind));
  if (kinds.has("unresolved")) return undefined;
  const place: Place = { name, holder: "", variant, choice, shuffled: false, like, minimal, shapes: [], depth: 0 };
  try {
    return new Searcher(root, kinds.has("same"), shift, levels).find([root], place);
  } catch (error) {
    // A template that is nested hundreds deep has an example only if it is an exact value.
    if (!(error instanceof RangeError)) throw error;
    return [...ownNodes(root)].every(isExactNode) ? toValue(root, "an example") : undefined;
  }
}

function isExactNode(node: Node): boolean {
  if (node.kind === "object")
    return node.others === "none" && node.fields.every(({ presence }) => presence === "required");
  return node.kind === "literal" || (node.kind === "array" && node.gaps.length === 0);
}

/** The kinds of node only propose values. The matcher alone decides. */
class Searcher implements Search {
  readonly saved = new Map<string, Json>();

  private steps = 0;

  constructor(
    private readonly root: Node,
    readonly hasSame: boolean,
    readonly shift: (name: string) => number,
    private readonly levels: number,
  ) {}

  find(nodes: Node[], place: Place): Json | undefined {
    const [only] = nodes;
    if (nodes.length === 1 && only?.kind === "literal") return only.value;
    // A part that holds a Same can be judged only with the whole.
    const judged = this.hasSame ? nodes.filter((node) => node === this.root || !containsSame(node)) : nodes;
    // One holder for them all. It also gives a node inside a shape the second parent at which the compiler ends a recursion.
    const matcher = compile({ kind: "allOf", branches: judged, at: GENERATED });
    for (const value of this.candidates(nodes, place, judged.length === nodes.length)) {
      if (!matcher.accepts(value)) continue;
      if (this.hasSame) for (const [name, taken] of captures(matcher, value)) this.saved.set(name, taken);
      return value;
    }
    return undefined;
  }

  private *candidates(nodes: Node[], given: Place, isChecked: boolean): Generator<Json> {
    if (given.like !== undefined && isChecked) yield given.like;
    const wanted = given.depth >= this.levels || this.steps > FULL_STEPS ? { ...given, minimal: true } : given;
    for (let attempt = 0, hasHope = true; attempt < ATTEMPTS && hasHope; attempt++) {
      const start = attempt === 0 ? wanted : retried(wanted, attempt);
      // Each part has tried its own variants, so only a whole that was refused is worth another attempt.
      hasHope = false;
      for (const [plain, place] of expandChoices(nodes, start)) {
        if (this.steps++ > MAX_STEPS) return;
        for (const value of proposalsFor(plain, place, this)) {
          hasHope = true;
          yield value;
        }
      }
    }
  }
}

function retried(place: Place, attempt: number): Place {
  const [variant, choice] = [place.variant + attempt, place.choice + attempt];
  return {
    ...place,
    variant,
    choice,
    like: undefined,
    shuffled: attempt > 2,
    minimal: place.minimal !== (attempt % 4 === 2),
  };
}
