import type { Json } from "../../json/value";
import type { Node } from "../bind/tree";
import { failAt } from "../syntax/error";
import { captures } from "./captures";
import { compile } from "./compile";
import { explain, type Finding } from "./explain";
import type { Matcher } from "./matcher";
import { writtenNodes } from "./sharing";
import { tally } from "./tally";

export interface Outcome {
  matcher: Matcher;
  /** Empty exactly when the value matches. `countDifferences` tells how many they stand for. */
  findings: Finding[];
  captures: Map<string, Json>;
}

export function runTemplate(root: Node, value: Json, partial = false, keeps = tally()): Outcome {
  try {
    const nodes = writtenNodes(root);
    const matcher = compile(root, partial, nodes);
    if (!matcher.accepts(value)) return { matcher, findings: explain(matcher, value, keeps), captures: new Map() };
    const saves = nodes.some(({ kind }) => kind === "save");
    return { matcher, findings: [], captures: saves ? captures(matcher, value) : new Map() };
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    const problem = "the value is too deep or too long for this template: matching reached the limit of the call stack";
    return failAt(root.at, problem);
  }
}
