import type { Json } from "../json/value";
import { nodesThatSave } from "../template/soundness";
import { allNodes } from "../template/tree";
import { type Matcher, onParts } from "./matcher";

/** What each `Save` holds, for a value that `root` has accepted. */
export function captures(root: Matcher, rootValue: Json): Map<string, Json> {
  const saving = nodesThatSave(root.node);

  const collect = (matcher: Matcher, value: Json, saved: Map<string, Json>): Map<string, Json> => {
    const { node } = matcher;
    if (!saving.has(node)) return saved;
    if (node.kind === "save") saved.set(node.name, value);
    const repeats = node.kind === "each" || node.kind === "eachValue";
    if (repeats) for (const below of allNodes(node)) if (below.kind === "save") saved.set(below.name, []);
    const visitor = onParts((inner, item) => {
      if (!repeats) collect(inner, item, saved);
      else for (const [name, found] of collect(inner, item, new Map())) (saved.get(name) as Json[]).push(found);
    });
    matcher.inspect?.(value, visitor);
    return saved;
  };

  return collect(root, rootValue, new Map());
}
