import { type Segment, valueAt } from "../../json/path";
import { fingerprint, type Json, typeOf } from "../../json/value";
import { isFromVariable } from "../bind/data";
import { delegatesOf, type Node, type NodeOf, type Origin } from "../bind/tree";
import { isFormat } from "../bind/type-names";
import type { Seen } from "../infer/known";
import { hints } from "../infer/names";
import { compile } from "../match/compile";
import { literalsOf } from "../match/literal-index";
import { type Matcher, onParts, similarity } from "../match/matcher";
import { sourceKey } from "./revision";

/** Each sample has its own variables, and so its own matchers. */
export interface MatchedSample<Value extends Json = Json> extends Seen<Value> {
  matcher: Matcher;
}

/** All the values that one node of a template meets. With samples, under an `Each` or in a shape, there are several. */
export interface NodeSamples {
  seen: MatchedSample[];
  /** Those that no edit further down could make it accept. */
  foreign: MatchedSample[];
  /** Where the first rejected value is. Undefined if it accepts them all. */
  fault?: Segment[];
  /** The node speaks of a kind of value, and not of one. */
  isGeneral: boolean;
}

/** A samples in which some value was rejected. */
export type Conflict = NodeSamples & { fault: Segment[] };

export function placeOf({ source, syntax }: Pick<Origin, "source"> & { syntax: { start: number } }): string {
  return `${sourceKey(source)}:${syntax.start}`;
}

export class SamplesByNode {
  private readonly byNode = new Map<Node, NodeSamples>();
  private readonly byPlace = new Map<string, NodeSamples>();

  /** With `isWidening`, the items of a list that has kept its length are taken to have changed, and not to have moved. */
  constructor(
    samples: MatchedSample[],
    readonly isWidening: boolean,
  ) {
    for (const sample of samples) this.collect(sample, [], false);
  }

  of(node: Node, isGeneral = false): NodeSamples {
    let samples = this.byNode.get(node);
    if (samples) return samples;
    const place = `${placeOf(node.at)}:${node.kind}`;
    samples = this.byPlace.get(place) ?? { seen: [], foreign: [], isGeneral };
    this.byPlace.set(place, samples);
    this.byNode.set(node, samples);
    return samples;
  }

  private collect(matched: MatchedSample, path: Segment[], isGeneral: boolean): void {
    const { matcher, value, known } = matched;
    const { node } = matcher;
    const samples = this.of(node, isGeneral);
    samples.seen.push(matched);
    const isAccepted = matcher.accepts(value);
    if (!isAccepted) samples.fault ??= path;
    if (!isAccepted && (isFromVariable(node) || isForeign(matcher, value))) samples.foreign.push(matched);
    if (isFromVariable(node) || samples.foreign.at(-1) === matched) return;
    const generalizes = isGeneral || node.kind === "each" || node.kind === "eachValue" || node.kind === "shape";
    const visitor = onParts((inner, part, segment) =>
      this.collect(
        { matcher: inner, value: part, known },
        segment === undefined ? path : [...path, segment],
        generalizes,
      ),
    );
    if (isAccepted || !this.isWidening || !hasSameLength(node, value)) matcher.inspect?.(value, visitor);
    else
      for (const [index, item] of node.items.entries())
        visitor.part(compile(item), valueAt(value, [index]) as Json, index);
  }
}

export function hasSameLength(node: Node, value: Json): node is NodeOf<"array"> {
  return node.kind === "array" && node.gaps.length === 0 && Array.isArray(value) && value.length === node.items.length;
}

/** Whether a value is of a JSON type that the node is about. */
export function isOfKind(node: Node, value: Json): boolean {
  const kind = typeOf(value);
  switch (node.kind) {
    case "literal":
      return kind === typeOf(node.value);
    case "type":
      if (node.type === "Timestamp") return kind === "string" || kind === "number";
      return kind === (node.type === "Integer" ? "number" : isFormat(node.type) ? "string" : node.type.toLowerCase());
    case "near":
      return kind === "number";
    case "object":
    case "eachValue":
      return kind === "object";
    case "array":
    case "each":
    case "unordered":
      return kind === "array";
    case "custom":
      return kind !== "null";
    default: {
      const delegates = delegatesOf(node);
      return delegates.length > 0 ? delegates.some((inner) => isOfKind(inner, value)) : kind === "string";
    }
  }
}

function isForeign(matcher: Matcher, value: Json): boolean {
  const { node } = matcher;
  if (node.kind === "nullable" || node.kind === "save") return false;
  if (node.kind === "shape" || node.kind === "allOf") return !isOfKind(node, value);
  // These hold a value inside a string.
  const isEncoded = "inner" in node && matcher.resemblance === undefined;
  if (node.kind !== "oneOf" && !isEncoded) return similarity(matcher, value) === 0;
  let closest: Matcher | undefined;
  matcher.inspect?.(
    value,
    onParts((inner) => {
      closest = inner;
    }),
  );
  if (!closest || isEncoded) return !closest;
  // A branch with another `kind: "cat"` is a choice to keep, and not one to rewrite.
  const literals = literalsOf(closest.node);
  const tags = literals.filter(({ path }) => path.length === 1 && hints(String(path[0]), "variant"));
  return (tags.length > 0 ? tags : literals).some(
    ({ path, print }) => fingerprint(valueAt(value, path) ?? null) !== print,
  );
}
