import type { Node } from "../bind/tree";

/** A copy in which every object may have other fields. It accepts what the matcher accepts with `partial`. */
export function opened(root: Node): Node {
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) ?? (copies.set(node, { ...node }).get(node) as Node);
  const result = copyOf(root);
  // A loop, not recursion: shapes that refer to each other can form a very long chain.
  for (const copy of copies.values()) {
    if (copy.kind === "object") {
      copy.fields = copy.fields.map((field) => ({ ...field, node: copyOf(field.node) }));
      if (copy.others === "none") copy.others = "any";
    } else if (copy.kind === "shape") copy.body = { node: copyOf(copy.body.node) };
    else if ("items" in copy) copy.items = copy.items.map(copyOf);
    else if ("branches" in copy) copy.branches = copy.branches.map(copyOf);
    // `Not` has its own rule for objects, which `partial` does not change.
    else if ("inner" in copy && copy.kind !== "not") copy.inner = copyOf(copy.inner);
  }
  return result;
}
