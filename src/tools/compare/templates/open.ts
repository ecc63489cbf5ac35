import type { Node } from "../../../template/bind/tree";

/** A copy in which every object may have other fields, as `should include:` has it. */
export function opened(root: Node): Node {
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => {
    const known = copies.get(node);
    if (known) return known;
    const copy = { ...node };
    copies.set(node, copy);
    if (copy.kind === "object") {
      copy.fields = copy.fields.map((field) => ({ ...field, node: copyOf(field.node) }));
      if (copy.others === "none") copy.others = "any";
    } else if (copy.kind === "shape") copy.body = { node: copyOf(copy.body.node) };
    else if ("items" in copy) copy.items = copy.items.map(copyOf);
    else if ("branches" in copy) copy.branches = copy.branches.map(copyOf);
    else if ("inner" in copy) copy.inner = copyOf(copy.inner);
    return copy;
  };
  return copyOf(root);
}
