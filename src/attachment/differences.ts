import type { Segment } from "../json/path";
import { preview } from "../json/print";
import { typeOf } from "../json/value";
import { type Node, unwrap } from "../template/bind/tree";
import { type Group, groupRepeats, type PathPattern } from "../template/diff/groups";
import { lastKeyOf } from "../template/diff/renames";
import { type ListedDifference, listDifferences, tableRows } from "../template/diff/table";
import { mayRevise } from "../template/edit/hint";
import type { Difference } from "../template/match/difference";
import type { Finding, Trail } from "../template/match/explain";
import { describe, phraseText } from "../template/print/describe";
import { clip, reveal } from "../text/words";
import { plainValue } from "./faults";
import type { DifferenceRecord } from "./format";
import type { Masks } from "./rows";

export interface Compared {
  /** How messages speak of the value: "its body", "its header ETag" or a path. */
  name: string;
  pathOf?(pattern: PathPattern): string;
  differences: Difference[];
  /** The way to the value, where it is one part of a body. */
  within?: Segment[];
  /** Known for a body. */
  findings?: Finding[];
  isRevisable?: boolean;
}

const JSON_TYPES: Record<string, string> = {
  Integer: "number",
  Number: "number",
  String: "string",
  Boolean: "boolean",
};

/** The faults that a message lists, and its words for those that it only counts. */
export function recordDifferences(compared: Compared, masks: Masks): { records: DifferenceRecord[]; rest?: string } {
  const masked = compared.differences.map((difference) => masks.difference(difference));
  const { listed, rest } = listDifferences(groupRepeats(masked));
  const records = listed.map((fault) => {
    const original = compared.differences[masked.indexOf(fault[0].first)];
    const finding = compared.findings?.find(({ difference }) => difference === original);
    return recordFault(fault, finding, compared, masks);
  });
  return { records, rest };
}

function recordFault(
  fault: ListedDifference,
  finding: Finding | undefined,
  compared: Compared,
  masks: Masks,
): DifferenceRecord {
  const [{ first, pattern }, heir] = fault;
  const { kind, file, line } = first;
  const { shape, depth } = finding ? homeOf(finding.trail) : { shape: undefined, depth: 0 };
  const names = [...(shape ? [] : (compared.within ?? [])), ...pattern.slice(depth)].filter(
    (segment) => typeof segment === "string",
  );
  const isItem = pattern.length > 0 && typeof pattern.at(-1) !== "string";
  const field = `${names.at(-1) ?? shape ?? compared.name}${isItem ? "[]" : ""}`;
  const whole = compared.name.replace(/^its (?:body$)?/, "the ").replace(/ $/, " response");
  const owner = names.length > 0 ? `the field “${names.join(".")}”${shape ? ` of ${shape}` : ""}` : (shape ?? whole);
  const sentence = sentenceOf(first, `${isItem ? "an item of " : ""}${owner}`, heir, finding, masks);
  const keys = [[kind, field, changeOf(first, isItem, finding)], ...(file ? [[kind, file, line, names]] : [])];
  return {
    lines: tableRows(fault, compared.pathOf).map((row) => ({ ...row, path: masks.text(row.path) })),
    sentence: reveal(masks.text(sentence.replace(/^./, (letter) => letter.toUpperCase()))),
    file,
    line,
    isRevisable: (compared.isRevisable && finding && mayRevise(finding)) || undefined,
    keys: keys.map((key) => masks.text(key.join(" "))),
  };
}

/** The shape that holds a node, if one does, and how many segments lead to that shape. */
function homeOf(trail: Trail): { shape: string | undefined; depth: number } {
  const { source } = trail.node.at;
  let outside = trail.parent;
  while (outside && outside.node.at.source === source && outside.node.kind !== "shape") outside = outside.parent;
  return { shape: source.shape, depth: source.shape ? (outside?.segments.length ?? 0) : 0 };
}

/** What two differences in fields of one name must share to be the same change. */
function changeOf({ kind, expected, actual, wording }: Difference, isItem: boolean, finding?: Finding): string {
  const values = `${expected} ${preview(actual ?? null, 80)}`;
  if (kind !== "changed") return isItem ? values : "";
  const node = finding && unwrap(finding.trail.node);
  const [promised, sent] = [node && typePromisedBy(node), typeOf(actual)];
  if (promised && promised !== sent) return `${promised} ${sent}`;
  return !node || node.kind === "literal" ? values : `${wording?.wanted} ${sent}`;
}

function typePromisedBy(node: Node): string | undefined {
  return node.kind === "literal" ? typeOf(node.value) : node.kind === "type" ? JSON_TYPES[node.type] : undefined;
}

function sentenceOf(
  { kind, actual = null, expected, wording }: Difference,
  subject: string,
  heir: Group | undefined,
  finding: Finding | undefined,
  masks: Masks,
): string {
  if (heir) return `${subject} seems to have been renamed to “${lastKeyOf(heir)}”.`;
  if (kind === "missing") return `${subject} is promised, but the API left it out.`;
  if (kind === "extra") return `the API sent ${subject}, which the contract does not allow.`;
  let trail = finding?.rule ? undefined : finding?.trail;
  if (trail?.parent?.node.kind === "nullable") trail = trail.parent;
  const isWorded = trail !== undefined && trail.node.kind !== "literal";
  const wanted = (trail && isWorded ? phraseText(describe(trail.node, "reader")) : wording?.wanted) ?? expected ?? "";
  return `${subject} should be ${clip(masks.text(wanted), 200)}, but the API sent ${wording?.got ?? plainValue(actual)}.`;
}
