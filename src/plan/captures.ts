import type { Step } from "../contract/contract";
import { formatSegment, type Segment } from "../json/path";
import { nodesThatSave } from "../template/bind/soundness";
import { childrenOf, type Node } from "../template/bind/tree";
import { anything, ofType } from "../template/ops/build";
import type { Expectation } from "./expectations";
import type { Resolver } from "./resolver";
import type { Capture } from "./variables";

/** The variables that a check saves: by its own wording, or by a `Save` in its templates. */
export function capturesOf(step: Step, expectations: Expectation[], resolver: Resolver): Capture[] {
  const { action } = step;
  const common = { step, isList: false, isSecret: false, template: anything() };
  const name = "name" in action ? resolver.text(action.name).text : "";
  if (action.kind === "saveResponse") return [{ ...common, name, from: "response", place: "" }];
  if (action.kind === "saveHeader")
    return [{ ...common, name, from: "header", place: resolver.text(action.header).text, template: ofType("String") }];
  if (action.kind === "saveValue") {
    const { text: place, query } = resolver.path(action.at);
    const [isList, isSecret] = [!!query && !query.singular && !action.isOnly, !!action.isSecret];
    return [{ ...common, name, from: "body", place, segments: query?.singular, isList, isSecret }];
  }
  return expectations.flatMap((expectation) => {
    if (!("template" in expectation) || !expectation.template) return [];
    const place = expectation.on === "body" ? expectation.path : "name" in expectation ? expectation.name : "";
    const segments = expectation.on === "body" ? expectation.query?.singular : undefined;
    const template = (expectation.on === "body" && expectation.written) || expectation.template;
    return savesIn(template, { ...common, from: expectation.on, place, segments });
  });
}

function savesIn(root: Node, start: Omit<Capture, "name">): Capture[] {
  const saving = nodesThatSave(root);
  const captures: Capture[] = [];
  const queue: [Node, typeof start][] = saving.has(root) ? [[root, start]] : [];
  for (const [node, here] of queue) {
    if (node.kind === "save") {
      const isWhole = node.group === undefined;
      const [template, segments] = isWhole ? [node.inner, here.segments] : [ofType("String"), undefined];
      captures.push({ ...here, name: node.name, template, segments });
    }
    for (const [index, child] of childrenOf(node).entries())
      if (saving.has(child)) queue.push([child, here.from === "body" ? below(here, node, index) : here]);
  }
  return captures;
}

/** The place of a node's child. */
function below<Here extends Omit<Capture, "name">>(here: Here, parent: Node, index: number): Here {
  const down = (key: Segment): Here => ({
    ...here,
    place: here.place + formatSegment(key),
    segments: here.segments && [...here.segments, key],
  });
  if (parent.kind === "object") return down(parent.fields[index]?.key ?? "");
  if (parent.kind === "array" && index < (parent.gaps[0] ?? parent.items.length)) return down(index);
  if (parent.kind === "json" || parent.kind === "base64" || parent.kind === "jwt")
    return { ...here, segments: undefined };
  const isEach = parent.kind === "each" || parent.kind === "eachValue";
  if (!isEach && !("items" in parent)) return here;
  return { ...here, place: `${here.place}[*]`, segments: undefined, isList: here.isList || isEach };
}
