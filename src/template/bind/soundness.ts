import { formatSegment } from "../../json/path";
import { didYouMean } from "../../text/suggest";
import { failAt } from "../syntax/error";
import { childrenOf, delegatesOf, type Node, type NodeOf, ownNodes } from "./tree";

/** A shape that reaches itself without going into a field or an item would never finish matching. */
export function refuseEmptyCycles(shapeBodies: Node[]): void {
  const finished = new Set<Node>();
  const underWay = new Set<Node>();
  const visit = (node: Node): void => {
    if (finished.has(node)) return;
    underWay.add(node);
    for (const next of node.kind === "shape" && node.body.isShared ? [] : delegatesOf(node)) {
      if (underWay.has(next))
        failAt(node.at, "this shape is defined by itself", "A shape can hold itself only in a field or an item.");
      visit(next);
    }
    underWay.delete(node);
    finished.add(node);
  };
  shapeBodies.forEach(visit);
}

/** Those of `nodes` that pass the test, or have one that does somewhere below. */
export function nodesHolding(nodes: Node[], test: (node: Node) => boolean): Set<Node> {
  const holding = new Set(nodes.filter(test));
  for (let known = 0; known < holding.size; ) {
    known = holding.size;
    for (const node of nodes.toReversed()) if (childrenOf(node).some((child) => holding.has(child))) holding.add(node);
  }
  return holding;
}

export function nodesThatSave(root: Node): Set<Node> {
  return nodesHolding([...ownNodes(root)], (node) => node.kind === "save");
}

/** Checks each `Save`, and tells each `Same` where its own stands. */
export function linkSaves(root: Node, isRun: boolean): void {
  const saving = nodesThatSave(root);
  const places = new Map<string, string>();
  // Breadth first, so that a recursive shape meets its own Save a second time before it can run away.
  const queue = [{ node: root, negated: false, place: "" }];
  for (const { node, negated, place } of queue) {
    if (node.kind === "save") {
      if (negated) failAt(node.at, "a Save inside Not can never save anything", "Move it outside: Save(name, Not(…))");
      if (places.has(node.name)) failAt(node.at, `"${node.name}" is saved twice`, "Give each Save its own name.");
      const own = samesIn(node).find((same) => same.name === node.name);
      if (own) failAt(own.at, "this Same is inside its own Save", "Move it to the value that should be equal.");
      places.set(
        node.name,
        `${node.group === undefined ? "" : "a part of "}${place.replace(/^\./, "") || "the whole"}`,
      );
    }
    childrenOf(node).forEach((child, index) => {
      if (saving.has(child))
        queue.push({ node: child, negated: negated || node.kind === "not", place: place + stepTo(node, index) });
    });
  }
  for (const same of samesIn(root)) {
    same.place = places.get(same.name);
    if (same.place !== undefined || (!isRun && mayLackSaves(root))) continue;
    const solution = didYouMean(same.name, places.keys()) ?? `For a value from an earlier step, write \${${same.name}}`;
    failAt(same.at, `this template has no Save("${same.name}")`, solution);
  }
}

function samesIn(root: Node): NodeOf<"same">[] {
  return [...ownNodes(root)].filter((node) => node.kind === "same");
}

function stepTo(parent: Node, index: number): string {
  if (parent.kind === "object") return formatSegment(parent.fields[index]?.key ?? "");
  if (parent.kind === "array" && index < (parent.gaps[0] ?? parent.items.length)) return `[${index}]`;
  return "items" in parent || parent.kind === "each" || parent.kind === "eachValue" ? "[*]" : "";
}

/** A shape that is read by itself may be used beside the `Save`, and one that is not looked up may hold it. */
function mayLackSaves(root: Node): boolean {
  if (root.at.source.shape !== undefined || root.kind === "shape") return true;
  return [...ownNodes(root)].some(({ kind, at: { syntax } }) =>
    syntax.kind === "object"
      ? syntax.members.some((member) => member.kind === "spread")
      : kind === "unresolved" && syntax.kind === "call",
  );
}
