import { isNumber, type JsonNumber } from "../../json/number";
import type { Segment } from "../../json/path";
import type { Scalar } from "../../json/value";
import type { Span } from "./source";

/** A template as it is written, before any name in it is looked up. */
export type Syntax =
  | LiteralSyntax
  | InterpolationSyntax
  | VariableSyntax
  | RegexSyntax
  | CallSyntax
  | GapSyntax
  | ArraySyntax
  | ObjectSyntax;

export interface LiteralSyntax extends Span {
  kind: "literal";
  value: Scalar;
}

export interface InterpolationSyntax extends Span {
  kind: "interpolation";
  parts: (string | VariableSyntax)[];
}

export interface Reference {
  name: string;
  segments: Segment[];
}

/** With `arithmetic`, the reference is the first variable in it. */
export interface VariableSyntax extends Span, Reference {
  kind: "variable";
  arithmetic?: Arithmetic;
}

export type Term = Reference | JsonNumber;

export type Unit = "millisecond" | "second" | "minute" | "hour" | "day" | "week" | "month" | "year";

export interface Arithmetic {
  left: Term;
  sign: "+" | "-";
  right: Term;
  unit?: Unit;
}

/** Every variable that one `${…}` reads. */
export function referencesOf(variable: VariableSyntax): Reference[] {
  const terms = variable.arithmetic ? [variable.arithmetic.left, variable.arithmetic.right] : [variable];
  return terms.filter((term): term is Reference => !isNumber(term));
}

export interface RegexSyntax extends Span {
  kind: "regex";
  regex: RegExp;
}

/** `Name(…)`, or a bare name, which has no `args`. */
export interface CallSyntax extends Span {
  kind: "call";
  name: string;
  args?: Syntax[];
}

/** `...`, or `<any>`, which stands for at least one. */
export interface GapSyntax extends Span {
  kind: "gap";
  atLeastOne: boolean;
}

export interface ArraySyntax extends Span {
  kind: "array";
  items: Syntax[];
}

export interface ObjectSyntax extends Span {
  kind: "object";
  members: MemberSyntax[];
}

export type MemberSyntax = FieldSyntax | SpreadSyntax | GapSyntax;

export interface FieldSyntax extends Span {
  kind: "field";
  key: LiteralSyntax | InterpolationSyntax;
  value: Syntax;
  comment?: string;
}

export interface SpreadSyntax extends Span {
  kind: "spread";
  target: Syntax;
}

export const MAX_TEMPLATE_DEPTH = 512;
export const MAX_TEMPLATE_LENGTH = 16 * 1024 * 1024;

/** A piece of syntax and all that it holds, in the order of the text. */
export function* syntaxWithin(syntax: Syntax | MemberSyntax): Generator<Syntax | MemberSyntax> {
  const pending = [syntax];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (const child of syntaxChildren(next).toReversed()) pending.push(child);
  }
}

function syntaxChildren(syntax: Syntax | MemberSyntax): (Syntax | MemberSyntax)[] {
  if (syntax.kind === "interpolation") return syntax.parts.filter((part) => typeof part !== "string");
  if (syntax.kind === "array") return syntax.items;
  if (syntax.kind === "object") return syntax.members;
  if (syntax.kind === "field") return [syntax.key, syntax.value];
  if (syntax.kind === "spread") return [syntax.target];
  return (syntax.kind === "call" && syntax.args) || [];
}
