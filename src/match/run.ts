import type { Json } from "../json/value";
import { failAt } from "../template/error";
import { allNodes, type Node } from "../template/tree";
import { captures } from "./captures";
import { compile } from "./compile";
import { explain, type Finding } from "./explain";
import type { Matcher } from "./matcher";

export interface Outcome {
  matcher: Matcher;
  /** Empty exactly when the value matches. */
  findings: Finding[];
  captures: Map<string, Json>;
}

export function runTemplate(root: Node, value: Json, partial = false): Outcome {
  try {
    const nodes = [...allNodes(root)];
    const matcher = compile(root, partial, nodes);
    if (!matcher.accepts(value)) return { matcher, findings: explain(matcher, value), captures: new Map() };
    const saves = nodes.some(({ kind }) => kind === "save");
    return { matcher, findings: [], captures: saves ? captures(matcher, value) : new Map() };
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    const problem = "the value is too deep or too long for this template: matching reached the limit of the call stack";
    return failAt(root.at, problem);
  }
}
