import { childOf } from "../../json/path";
import { isObject, type Json } from "../../json/value";
import { groupBy } from "../../text/group-by";
import type { Node, NodeOf } from "../bind/tree";
import { ofType } from "../ops/build";
import { containsSame } from "../ops/inspect";
import { below, type Place, type Search } from "./place";

/** An object for all the nodes at once: each field must satisfy every node that speaks of it. */
export function objectFor(nodes: Node[], place: Place, search: Search): Json | undefined {
  const written = nodes.filter((node) => node.kind === "object");
  const maps = nodes.filter((node) => node.kind === "eachValue");
  const fields = groupBy(
    written.flatMap((node) => node.fields),
    ({ key }) => key,
  );
  const made = new Map<string, Json>();
  const add = (key: string, at: Place): boolean => {
    const own = fields.get(key) ?? [];
    const isShut = (node: NodeOf<"object">): boolean =>
      node.others === "none" && !own.some((field) => node.fields.includes(field));
    if (own.some(({ presence }) => presence === "absent") || written.some(isShut)) return false;
    const value = search.find([...own.map(({ node }) => node), ...maps.map(({ inner }) => inner)], at);
    if (value !== undefined) made.set(key, value);
    return value !== undefined;
  };

  // A Same must wait for its Save.
  const waits = (key: string): number => Number(fields.get(key)?.some(({ node }) => containsSame(node)));
  for (const key of search.hasSame
    ? [...fields.keys()].sort((left, right) => waits(left) - waits(right))
    : fields.keys()) {
    const isRequired = fields.get(key)?.some(({ presence }) => presence === "required");
    const isWanted = isRequired || !place.minimal || childOf(place.like, key) !== undefined;
    if (isWanted && !add(key, below(place, key)) && isRequired) return undefined;
  }
  if (isObject(place.like) && place.depth > 0)
    for (const key of Object.keys(place.like)) if (!fields.has(key)) add(key, below(place, key));

  const needed = written.map((node) =>
    node.others === "some" ? node.fields.filter(({ key }) => made.has(key)).length + 1 : 0,
  );
  const usual =
    maps.length > 0 && !place.minimal
      ? Math.min(2, ...maps.map(({ max = 2 }) => max))
      : Number(fields.size === 0 && place.shuffled);
  const size = Math.max(usual, ...needed, ...maps.map(({ min }) => min));
  for (let step = 0; made.size < size && step < size * 4 + 20; step++) {
    const keys = [ofType("String"), ...maps.flatMap((map) => map.keys ?? [])];
    const key = search.find(keys, { ...below(place, "key", step), like: undefined });
    if (typeof key !== "string") break;
    if (!made.has(key) && !add(key, { ...below(place, key, step), name: place.name })) break;
  }
  return Object.fromEntries(made);
}
