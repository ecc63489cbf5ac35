import { isNumber, JSON_NUMBER, readNumber } from "../../../json/number";
import type { Segment } from "../../../json/path";
import { asText } from "../../../json/print";
import { fingerprint, isScalar, type Json, type Scalar } from "../../../json/value";
import { fromValue } from "../../../template/bind/data";
import type { Node } from "../../../template/bind/tree";
import { allOf, lazyBody, mapChildren } from "../../../template/ops/build";
import { singularOf } from "../../../text/names";
import { escapeRegExp } from "../../../text/words";
import { generalRuleOf } from "../fields";
import type { Substitution } from "../matching/progress";
import type { MockRequest } from "../request";
import { isStatus } from "./head";

/** A shorter value, such as 1 or "en", may be the same by chance, so it is repeated only under its own name. */
const DISTINCTIVE = 3;

export const plainName = (name: Segment | undefined): string => String(name).replace(/[\W_]/g, "").toLowerCase();

/** In /posts/1/comments the 1 is a postId, and in /posts/1 it is also the id. */
export function namesOf({ at, call }: Pick<Substitution, "at" | "call">): string[] {
  if (at[0] !== "path") return [plainName(at.findLast((segment) => typeof segment === "string"))];
  const [{ path }, index] = [call.parts, Number(at[1])];
  const owner = `${singularOf(plainName(path[index - 1]))}id`;
  return index === path.length - 1 ? [owner, "id"] : [owner];
}

/** The value with the caller's in place of the stub's. `name` is that of its field. */
export function substituted(value: Scalar, substitutions: Substitution[], name?: string): Json {
  if (value === null) return value;
  const text = asText(value);
  const whole = substitutions.filter(({ from = null }) => asText(from) === text);
  const isNamed = (substitution: Substitution): boolean =>
    name !== undefined && namesOf(substitution).includes(plainName(name));
  const { to } =
    whole.find(isNamed) ??
    whole.find(({ isMarker }) => isMarker || (typeof value !== "boolean" && text.length >= DISTINCTIVE)) ??
    {};
  if (to === undefined) return typeof value === "string" ? substitutedInside(value, substitutions) : value;
  if (typeof value === "string") return asText(to);
  if (typeof value === "boolean" && (to === "true" || to === "false")) return to === "true";
  return isNumber(value) && typeof to === "string" && JSON_NUMBER.test(to) ? readNumber(to) : to;
}

function substitutedInside(text: string, substitutions: Substitution[]): string {
  const swaps = new Map<string, string>();
  for (const { from = null, to = null, isMarker, at } of substitutions) {
    const [old, slash] = [asText(from), at[0] === "path" && !isMarker ? "/" : ""];
    const isWorthy = isMarker || slash || (typeof from === "string" && old.length >= DISTINCTIVE);
    if (isWorthy && text.includes(slash + old) && !swaps.has(slash + old))
      swaps.set(slash + old, slash ? `/${encodeURIComponent(asText(to))}` : asText(to));
  }
  if (swaps.size === 0) return text;
  const edge = (old: string): string => (old.startsWith("/") ? "" : "(?<![A-Za-z\\d])");
  const pattern = [...swaps.keys()].map((old) => `${edge(old)}${escapeRegExp(old)}(?![A-Za-z\\d])`).join("|");
  return text.replace(new RegExp(pattern, "g"), (old) => swaps.get(old) as string);
}

/** A copy of a template that repeats the caller's request wherever it repeated the stub's. A shape's own rules stay. */
export function withSubstitutions(root: Node, substitutions: Substitution[]): Node {
  /** Only the outermost id is that of the thing in the path. */
  const copy = (node: Node, name: string | undefined, isBelowId: boolean): Node => {
    if (node.kind === "shape")
      return node.body.isShared ? node : { ...node, body: lazyBody(node.body, (body) => copy(body, name, isBelowId)) };
    if (node.kind === "text")
      return { ...node, pieces: node.pieces.map((piece) => substitutedInside(piece, substitutions)) };
    if (node.kind === "literal")
      return isStatus(node) ? node : fromValue(substituted(node.value, substitutions, name), node.at);
    if (node.kind === "array" && node.gaps.length === 0) {
      const written = fingerprint(node.items.map(dataOf));
      const isRepeated = (each: Substitution): boolean =>
        Array.isArray(each.from) && fingerprint(each.from) === written && namesOf(each).includes(plainName(name));
      const to = substitutions.find(isRepeated)?.to;
      if (to !== undefined) return fromValue(to, node.at);
    }
    if (node.kind !== "object") return mapChildren(node, (child) => copy(child, name, isBelowId));
    const hasId = node.fields.some(({ key }) => key === "id");
    const fields = node.fields.map((field) => {
      const own = copy(field.node, field.key === "id" && isBelowId ? undefined : field.key, isBelowId || hasId);
      const rule = field.overrides && generalRuleOf(field.overrides);
      const isChanged = own.kind === "literal" && field.node.kind === "literal" && own.value !== field.node.value;
      return { ...field, node: rule && isChanged ? allOf(own, rule) : own };
    });
    return { ...node, fields };
  };
  return copy(root, undefined, false);
}

/** A sample's value with the caller's values in place of the stub's, at any depth. */
export function substitutedIn(value: Json, substitutions: Substitution[], name?: string): Json {
  if (isScalar(value)) return substituted(value, substitutions, name);
  if (Array.isArray(value)) return value.map((item) => substitutedIn(item, substitutions, name));
  const inner = (key: string): string | undefined => (key === "id" && name !== undefined ? undefined : key);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, substitutedIn(item, substitutions, inner(key))]),
  );
}

/** A value that stands for another wherever it turns up, even inside a text. */
export function marker(from: Json, to: Json, call: MockRequest): Substitution {
  return { kind: "value", at: [], from, to, isMarker: true, call };
}

function dataOf(node: Node): Json {
  if (node.kind === "array") return node.items.map(dataOf);
  if (node.kind === "object") return Object.fromEntries(node.fields.map((field) => [field.key, dataOf(field.node)]));
  return node.kind === "literal" ? node.value : node.kind;
}
