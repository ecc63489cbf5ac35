import type { Json } from "../../json/value";
import { nodesThatSave } from "../bind/soundness";
import { type Node, type NodeOf, ownNodes } from "../bind/tree";
import { type Matcher, onParts } from "./matcher";

const savingBelow = new WeakMap<Node, Set<Node>>();

/** Undefined if its group has no part in a match. */
export function takenBy({ inner, group }: NodeOf<"save">, value: Json): Json | undefined {
  if (group === undefined || inner.kind !== "pattern") return value;
  const found = typeof value === "string" ? inner.regex.exec(value) : null;
  return typeof group === "number" ? found?.[group] : found?.groups?.[group];
}

/** What each `Save` holds. For a value that `root` rejects, that is what the closest pairing gives. */
export function captures(root: Matcher, rootValue: Json): Map<string, Json> {
  const saving = savingBelow.get(root.node) ?? nodesThatSave(root.node);
  savingBelow.set(root.node, saving);

  const collect = (matcher: Matcher, value: Json, saved: Map<string, Json>): Map<string, Json> => {
    const { node } = matcher;
    if (!saving.has(node)) return saved;
    const taken = node.kind === "save" ? takenBy(node, value) : undefined;
    if (node.kind === "save" && taken !== undefined) saved.set(node.name, taken);
    const repeats = node.kind === "each" || node.kind === "eachValue";
    if (repeats) for (const below of ownNodes(node)) if (below.kind === "save") saved.set(below.name, []);
    const visitor = onParts((inner, item) => {
      if (!repeats) collect(inner, item, saved);
      else for (const [name, found] of collect(inner, item, new Map())) (saved.get(name) as Json[]).push(found);
    });
    matcher.inspect?.(value, visitor);
    return saved;
  };

  return collect(root, rootValue, new Map());
}
