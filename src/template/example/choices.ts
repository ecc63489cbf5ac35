import type { Node } from "../bind/tree";
import { childrenOf } from "../bind/tree";
import { type Place, rotated } from "./place";

const MAX_REPEATS = 3;
const MOST_NODES = 200;

/** Each way to take one branch of every choice: a list of nodes that all look at the value themselves. */
export function* expandChoices(nodes: Node[], place: Place, outer = place.shapes): Generator<[Node[], Place]> {
  const index = nodes.findIndex(({ kind }) => ["shape", "save", "allOf", "oneOf", "nullable"].includes(kind));
  const node = nodes[index];
  if (!node) return yield [nodes, place];
  const instead = (parts: Node[], changes?: Partial<Place>): Generator<[Node[], Place]> =>
    expandChoices(nodes.toSpliced(index, 1, ...parts), { ...place, ...changes }, outer);

  if (node.kind === "save") yield* instead([node.inner], { name: place.name || node.name });
  if (node.kind === "allOf") yield* instead(node.branches);
  if (node.kind === "shape") {
    // A shape inside itself ends as soon as it can.
    const repeats = outer.filter((name) => name === node.name).length;
    if (repeats >= MAX_REPEATS) return;
    const shapes = place.shapes.slice(outer.length).includes(node.name) ? place.shapes : [...place.shapes, node.name];
    yield* instead([node.body.node], { shapes, minimal: place.minimal || repeats > 0, name: place.name || node.name });
  }
  if (node.kind === "nullable") {
    const nothing: Node = { kind: "literal", value: null, at: node.at };
    for (const branch of recurs(node.inner, place) ? [nothing, node.inner] : [node.inner, nothing])
      yield* instead([branch]);
  }
  if (node.kind === "oneOf") {
    const lateness = (branch: Node): number => Number(recurs(branch, place));
    const branches = rotated(node.branches, place.choice).sort((left, right) => lateness(left) - lateness(right));
    for (const branch of branches) yield* instead([branch], { choice: Math.floor(place.choice / branches.length) });
  }
}

function recurs(node: Node, { minimal, shapes }: Place): boolean {
  if (!minimal || shapes.length === 0) return false;
  return nearbyShapes(node).some((name) => shapes.includes(name));
}

/** Thousands of shapes may refer to each other, so only the nearest are looked at. */
function nearbyShapes(root: Node): string[] {
  const nodes = new Set([root]);
  for (const node of nodes) if (nodes.size < MOST_NODES) for (const child of childrenOf(node)) nodes.add(child);
  return [...nodes].flatMap((node) => (node.kind === "shape" ? node.name : []));
}
