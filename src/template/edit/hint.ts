import { typeOf } from "../../json/value";
import { bindTemplate } from "../bind/binder";
import { isFromVariable } from "../bind/data";
import type { Node } from "../bind/tree";
import { isGenerated } from "../infer/generated";
import { hints, placeAt } from "../infer/names";
import type { Difference } from "../match/difference";
import type { Finding } from "../match/explain";
import { refusalOf } from "./revision";

export const LOOSEN_HINT =
  "This looks like a value that varies by itself. To accept any of its form, run: npx cucumber-contracts update --loosen";

/** Whether only values that the server generates or counts have changed, in text that `update` can rewrite. */
export function canLoosen(findings: Finding[]): boolean {
  return findings.every((finding) => isGeneratedChange(finding.difference) && mayRevise(finding));
}

/** False where `update` is sure to leave a difference to a person. */
export function mayRevise({ trail: { node }, difference }: Finding): boolean {
  const isVariable = difference.kind === "changed" && isFromVariable(node);
  return !isVariable && node.kind !== "not" && node.kind !== "same" && !refusalOf(node.at.source);
}

function isGeneratedChange({ kind, segments, expected = "", actual = null }: Difference): boolean {
  const { key } = placeAt(segments);
  if (kind !== "changed") return false;
  const isCounted = typeOf(actual) === "number" && hints(key, "counter");
  if (!isCounted && !isGenerated(actual, key)) return false;
  const old = read(expected);
  return old?.kind === "literal" && typeOf(old.value) === typeOf(actual) && (isCounted || isGenerated(old.value, key));
}

function read(text: string): Node | undefined {
  try {
    return bindTemplate({ text }, {});
  } catch {
    // It was cut short for show.
    return undefined;
  }
}
