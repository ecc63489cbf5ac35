import { isNumber } from "../json/number";
import { preview } from "../json/print";
import { isObject, type Json } from "../json/value";
import { groupRepeats } from "../template/diff/groups";
import type { Finding } from "../template/match/explain";
import { clip } from "../text/words";
import type { Fault } from "./format";

const MOST_FAULTS_IN_A_ROW = 5;

export function plainValue(value: Json): string {
  if (typeof value === "string") return `the text ${preview(value, 80)}`;
  if (isNumber(value)) return `the number ${preview(value, 80)}`;
  if (Array.isArray(value)) return "a list";
  return value === null ? "nothing" : isObject(value) ? "a group of fields" : String(value);
}

/** A plain sentence for each kind of fault among the findings of one row, whose contract reads `promised`. */
export function faultsOf(findings: Finding[], promised: string): Fault[] {
  const ruled = new Set(findings.filter((finding) => finding.rule).map((finding) => finding.difference));
  const groups = groupRepeats(findings.map((finding) => finding.difference));
  return groups.slice(0, MOST_FAULTS_IN_A_ROW).map(({ first, size }) => {
    const { kind, segments, actual = null, wording } = first;
    const noun = typeof segments.at(-1) === "number" ? "item" : "field";
    const wanted = clip((ruled.has(first) && wording?.wanted) || promised, 200);
    const sent = wording?.got ?? plainValue(actual);
    const sentence = {
      missing: `This ${noun} is promised, but the API left it out.`,
      extra: `The API sent this ${noun}, but the contract does not allow it.`,
      // The row shows an exact value already.
      changed: wanted.startsWith("exactly ")
        ? `The API sent ${sent} instead.`
        : `The contract promises ${wanted}, but the API sent ${sent}.`,
    }[kind];
    return { kind, sentence: size > 1 ? `${sentence} This happened in ${size} items.` : sentence };
  });
}
