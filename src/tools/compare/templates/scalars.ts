import { compareNumbers, ExactNumber, type JsonNumber } from "../../../json/number";
import { fromValue } from "../../../template/bind/data";
import type { Bounds, Node } from "../../../template/bind/tree";
import { isFormat, type TypeName } from "../../../template/bind/type-names";
import { instantOf } from "../../../template/bind/values/time";
import { compile } from "../../../template/match/compile";
import { typesOf } from "../../../template/ops/inspect";
import type { ChangeCode } from "../catalog";
import { type Change, replaced } from "../change";
import { containsRange, rangeOf } from "./ranges";
import { signatureOf } from "./signature";

const LENGTHS: Partial<Record<TypeName, [shortest: number, longest: number]>> = { UUID: [36, 36], Date: [10, 10] };

/** For texts, numbers, booleans and null. */
export function compareScalars(written: Node, writtenNext: Node): Change[] {
  const [before, after] = [nullAsLiteral(written), nullAsLiteral(writtenNext)];
  return signatureOf(before) === signatureOf(after) ? [] : replaced(classify(before, after), before, after);
}

function nullAsLiteral(node: Node): Node {
  return node.kind === "type" && node.type === "Null" ? fromValue(null, node.at) : node;
}

function classify(before: Node, after: Node): ChangeCode {
  if (after.kind === "literal") {
    if (compile(before).accepts(after.value)) return "narrowed";
    return before.kind === "literal" ? "other-value" : "retyped";
  }
  const types = typesOf(after);
  if (before.kind === "literal" || types.some((type) => !typesOf(before).includes(type))) return "widened";
  const verdict = types.includes("string") ? classifyText(before, after) : classifyNumber(before, after);
  return verdict !== "narrowed" || keepsTimes(boundsOf(before), boundsOf(after)) ? verdict : "widened";
}

function typeIn(node: Node): TypeName | undefined {
  return node.kind === "type" ? node.type : undefined;
}

function boundsOf(node: Node): Bounds {
  return "bounds" in node ? node.bounds : {};
}

function keepsTimes(old: Bounds, next: Bounds): boolean {
  const instant = (text?: string): JsonNumber | undefined => (text ? new ExactNumber(`${instantOf(text)}`) : undefined);
  return (
    within(instant(old.earliest), instant(next.earliest), 1) && within(instant(old.latest), instant(next.latest), -1)
  );
}

function classifyNumber(before: Node, after: Node): ChangeCode {
  const [old, next] = [rangeOf(before), rangeOf(after)];
  return old && next && containsRange(old, next) ? "narrowed" : "widened";
}

/** `inward` is 1 for a lower bound, and -1 for an upper. */
function within(old: JsonNumber | undefined, next: JsonNumber | undefined, inward: number): boolean {
  return old === undefined || (next !== undefined && compareNumbers(next, old) * inward >= 0);
}

function classifyText(before: Node, after: Node): ChangeCode {
  const [oldType, newType] = [typeIn(before), typeIn(after)];
  const isSameForm =
    before.kind === "pattern" && after.kind === "pattern"
      ? String(before.regex) === String(after.regex)
      : oldType !== undefined && oldType === newType;
  if (!isSameForm && oldType !== "String") {
    if (newType === "String") return "widened";
    return oldType && newType ? "retyped" : "undecided";
  }
  if (isSameForm && boundsOf(after).loose && !boundsOf(before).loose) return "widened";
  const [old, next] = [lengthsOf(before), lengthsOf(after)];
  if (within(old.min, next.min, 1) && within(old.max, next.max, -1)) return "narrowed";
  // A pattern may limit the length by itself.
  return newType ? "widened" : "undecided";
}

function lengthsOf(node: Node): { min: number; max?: number } {
  const type = typeIn(node);
  const { minLength = 0, maxLength } = boundsOf(node);
  const [shortest, longest] = (type && LENGTHS[type]) ?? [type && isFormat(type) ? 1 : 0];
  return { min: Math.max(minLength, shortest), max: longest ?? maxLength };
}
