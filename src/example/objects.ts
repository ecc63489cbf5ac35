import { fieldOf, isObject, type Json } from "../json/value";
import { allNodes, type Field, type Node } from "../template/tree";
import { ofType } from "./nodes";
import { below, type Place, type Search } from "./place";

/** An object for all the nodes at once: each field must satisfy every node that speaks of it. */
export function* objectsFor(nodes: Node[], place: Place, search: Search): Generator<Json> {
  const written = nodes.filter((node) => node.kind === "object");
  const maps = nodes.filter((node) => node.kind === "eachValue");
  const fields = new Map<string, Field[]>();
  for (const field of written.flatMap((node) => node.fields))
    fields.set(field.key, [...(fields.get(field.key) ?? []), field]);
  const isAllowed = (key: string): boolean =>
    !fields.get(key)?.some(({ presence }) => presence === "absent") &&
    written.every((node) => node.others !== "none" || node.fields.some((field) => field.key === key));
  const made = new Map<string, Json>();
  const add = (key: string, at: Place): boolean => {
    const asked = [...(fields.get(key) ?? []).map(({ node }) => node), ...maps.map(({ inner }) => inner)];
    const value = isAllowed(key) ? search.find(asked, at) : undefined;
    if (value !== undefined) made.set(key, value);
    return value !== undefined;
  };

  const waits = (key: string): number =>
    Number(fields.get(key)?.some(({ node }) => [...allNodes(node)].some(({ kind }) => kind === "same")));
  for (const key of search.hasSame
    ? [...fields.keys()].sort((left, right) => waits(left) - waits(right))
    : fields.keys()) {
    const isRequired = fields.get(key)?.some(({ presence }) => presence === "required");
    const isWished = isObject(place.like) && fieldOf(place.like, key) !== undefined;
    if ((isRequired || isWished || !place.minimal) && !add(key, below(place, key)) && isRequired) return;
  }

  const fewest = Math.max(
    ...maps.map(({ min }) => min),
    ...written.map((node) => (node.others === "some" ? node.fields.filter(({ key }) => made.has(key)).length + 1 : 0)),
  );
  const most = Math.min(...maps.map(({ max }) => max ?? Number.POSITIVE_INFINITY));
  const wished = maps.length > 0 && !place.minimal ? Math.min(2, most) : Number(fields.size === 0 && place.shuffled);
  const size = Math.max(fewest, wished);
  const keys = nodes.slice(0, 1).flatMap(({ at }) => [ofType("String", at), ...maps.flatMap((map) => map.keys ?? [])]);
  for (let step = 0; made.size < size && step < size * 4 + 20; step++) {
    const key = search.find(keys, { ...below(place, "key", step), like: undefined });
    if (typeof key !== "string") break;
    if (!made.has(key) && !add(key, { ...below(place, key, step), name: place.name })) break;
  }
  // The keys stand as they are written.
  yield Object.fromEntries(
    [...new Set([...fields.keys(), ...made.keys()])].flatMap((key) =>
      made.has(key) ? [[key, made.get(key) as Json]] : [],
    ),
  );
}
