import { toDecimal } from "../../../json/decimal";
import { compareNumbers, ExactNumber, isNumber, type JsonNumber } from "../../../json/number";
import { type Node, unwrap } from "../../../template/bind/tree";
import { unresolvedText } from "../../../template/ops/inspect";
import { type Change, change } from "../change";

interface Limit {
  value: JsonNumber;
  isExclusive?: boolean;
}

/** The numbers that a node accepts. */
export interface Range {
  isWhole: boolean;
  min?: Limit;
  max?: Limit;
}

const FIRST_TIMESTAMP = 100_000;

export function rangeOf(node: Node): Range | undefined {
  if (node.kind === "allOf") return exclusiveRangeOf(node.branches.map(unwrap));
  if (node.kind === "near") {
    const [target, tolerance] = [toDecimal(node.target), toDecimal(node.tolerance)];
    const [min, max] = [target.minus(tolerance), target.plus(tolerance)].map((end) => limit(new ExactNumber(`${end}`)));
    return { isWhole: false, min, max };
  }
  if (node.kind !== "type") return undefined;
  if (node.type === "Timestamp") return { isWhole: true, min: limit(FIRST_TIMESTAMP) };
  if (node.type !== "Number" && node.type !== "Integer") return undefined;
  return { isWhole: node.type === "Integer", min: limit(node.bounds.min), max: limit(node.bounds.max) };
}

function limit(value: JsonNumber | undefined): Limit | undefined {
  return value === undefined ? undefined : { value };
}

/** An exclusive bound is written `AllOf(Wildcard(Number, { max: 10 }), Not(10))`. */
function exclusiveRangeOf(branches: Node[]): Range | undefined {
  const [bounded, other] = branches.filter(({ kind }) => kind !== "not");
  const range = bounded && !other && isPlainRange(bounded) ? rangeOf(bounded) : undefined;
  for (const branch of branches.filter((each) => each !== bounded)) {
    const excluded = branch.kind === "not" && branch.inner.kind === "literal" ? branch.inner.value : undefined;
    const end = [range?.min, range?.max].find(
      (each) => each && isNumber(excluded) && compareNumbers(each.value, excluded) === 0,
    );
    if (!end) return undefined;
    end.isExclusive = true;
  }
  return range;
}

function isPlainRange(node: Node): boolean {
  return !(node.kind === "type" && node.type === "Timestamp") && !unresolvedText(node);
}

export function containsRange(outer: Range, inner: Range): boolean {
  const holds = (end: "min" | "max", inward: number): boolean => {
    const [old, next] = [outer[end], inner[end] && inner.isWhole ? wholeLimit(inner[end], inward) : inner[end]];
    if (!old || !next) return !old;
    const order = compareNumbers(next.value, old.value) * inward;
    return order > 0 || (order === 0 && (next.isExclusive || !old.isExclusive));
  };
  return (inner.isWhole || !outer.isWhole) && holds("min", 1) && holds("max", -1);
}

/** For whole numbers, below 10 means at most 9. */
function wholeLimit(end: Limit, inward: number): Limit {
  return end.isExclusive && Number.isSafeInteger(end.value) ? { value: Number(end.value) + inward } : end;
}

/** The changes where one side has an exclusive bound. Undefined unless both sides are ranges. */
export function compareRanges(before: Node, after: Node): Change[] | undefined {
  const [old, next] = [before, after].map((node) => (isPlainRange(node) ? rangeOf(node) : undefined));
  if (!old || !next) return undefined;
  const fits = containsRange(old, next);
  if (fits && containsRange(next, old)) return [];
  return [change(fits ? "narrowed" : "widened", { at: before.at, was: rangeText(old), now: rangeText(next) })];
}

function rangeText({ isWhole, min, max }: Range): string {
  const ends = [
    min && `${min.isExclusive ? "above" : "at least"} ${min.value}`,
    max && `${max.isExclusive ? "below" : "at most"} ${max.value}`,
  ];
  return [isWhole ? "a whole number" : "a number", ends.filter(Boolean).join(" and ")].filter(Boolean).join(", ");
}
