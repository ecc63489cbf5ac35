import { failAt } from "./error";
import { allNodes, childrenOf, delegatesOf, type Node } from "./tree";

/** A shape that reaches itself without going into a field or an item would never finish matching. */
export function refuseEmptyCycles(shapeBodies: Node[]): void {
  const finished = new Set<Node>();
  const underWay = new Set<Node>();
  const visit = (node: Node): void => {
    if (finished.has(node)) return;
    underWay.add(node);
    for (const next of delegatesOf(node)) {
      if (underWay.has(next))
        failAt(node.at, "this shape is defined by itself", "A shape can hold itself only in a field or an item.");
      visit(next);
    }
    underWay.delete(node);
    finished.add(node);
  };
  shapeBodies.forEach(visit);
}

/** The nodes that are a `Save`, or have one somewhere below. */
export function nodesThatSave(root: Node): Set<Node> {
  const nodes = [...allNodes(root)];
  const saving = new Set<Node>(nodes.filter((node) => node.kind === "save"));
  for (let known = 0; known < saving.size; ) {
    known = saving.size;
    for (const node of nodes.toReversed()) if (childrenOf(node).some((child) => saving.has(child))) saving.add(node);
  }
  return saving;
}

export function checkSaves(root: Node): void {
  const saving = nodesThatSave(root);
  const names = new Set<string>();
  // Breadth first, so that a recursive shape meets its own Save a second time before it can run away.
  const queue = [{ node: root, negated: false }];
  for (const { node, negated } of queue) {
    if (node.kind === "save") {
      if (negated) failAt(node.at, "a Save inside Not can never save anything", "Move it outside: Save(name, Not(…))");
      if (names.has(node.name)) failAt(node.at, `"${node.name}" is saved twice`, "Give each Save its own name.");
      names.add(node.name);
    }
    for (const child of childrenOf(node)) {
      if (saving.has(child)) queue.push({ node: child, negated: negated || node.kind === "not" });
    }
  }
}
