import { formatPath, type Segment, valueAt } from "../../json/path";
import type { Json } from "../../json/value";
import { type Node, unwrap } from "../bind/tree";
import { describe, phraseText } from "../print/describe";
import { printNode } from "../print/node";
import { nameOf, positionIn } from "../syntax/source";
import type { Difference, Wording } from "./difference";
import { type BrokenRule, inspect, type Matcher } from "./matcher";

const MOST_REMEMBERED = 1000;

/** The way from the root of a template down to one of its nodes. */
export interface Trail {
  node: Node;
  segments: Segment[];
  parent?: Trail;
}

export interface Finding {
  difference: Difference;
  trail: Trail;
  rule?: BrokenRule;
}

interface Place extends Trail {
  /** The node to speak of: `Nullable(T)` rather than the T inside it. */
  shown: Node;
  repeats: number[];
  hint?: string;
  withinAllOf: boolean;
}

/** The differences of a value that `root` has rejected. `keeps` is shown each, and picks those to return. */
export function explain(root: Matcher, rootValue: Json, keeps: (difference: Difference) => boolean): Finding[] {
  const findings: Finding[] = [];
  // A large value has a node for each of its parts, and few of those are met twice.
  const facts = memoize(factsOf, MOST_REMEMBERED);
  const pathsSeen = memoize((_: Node) => new Set<string>());

  const report = (
    kind: Difference["kind"],
    place: Place,
    actual: Json | undefined,
    words?: Wording,
    rule?: BrokenRule,
  ): void => {
    const { expected, wanted, line, file } = facts(place.shown);
    const { segments, repeats } = place;
    const isExtra = kind === "extra";
    const difference: Difference = {
      kind,
      path: formatPath(segments),
      segments,
      expected: isExtra ? undefined : expected,
      actual,
      line,
      file,
      wording: {
        wanted: isExtra ? undefined : (words?.wanted ?? wanted),
        got: words?.got,
        hint: words?.hint ?? place.hint,
        repeats,
        isFromAbove: rule?.below && true,
      },
    };
    if (keeps(difference)) findings.push({ difference, trail: place, rule });
  };

  const visit = (matcher: Matcher, value: Json, place: Place): void => {
    if (place.withinAllOf) {
      // Branches may share a shape, and would then explain the same fault over and over.
      const [seen, path] = [pathsSeen(matcher.node), formatPath(place.segments)];
      if (seen.has(path)) return;
      seen.add(path);
    }
    inspect(matcher, value, {
      part(inner, item, segment) {
        if (!inner.accepts(item)) visit(inner, item, descend(place, inner.node, segment));
      },
      missing: (segment, node) => report("missing", descend(place, node, segment), undefined),
      extra(segment, item, forbiddenBy) {
        const hint = forbiddenBy && "it must be absent";
        report("extra", descend(place, forbiddenBy?.node ?? place.node, segment), item, { hint });
      },
      changed(rule) {
        if (!rule)
          return report("changed", place, value, { hint: matcher.hint?.(value) ?? accentHint(place.node, value) });
        const below = rule.below ?? [];
        const repeats = below.length > 0 ? [...place.repeats, place.segments.length] : place.repeats;
        const at = { ...place, shown: place.node, segments: [...place.segments, ...below], repeats };
        report("changed", at, valueAt(value, below), rule, rule);
      },
    });
  };

  const start: Place = { node: root.node, shown: root.node, segments: [], repeats: [], withinAllOf: false };
  visit(root, rootValue, start);
  // A coarse alignment, or a custom wildcard that changes its mind, may find no fault. The verdict stands.
  if (findings.length === 0) report("changed", start, rootValue);
  return findings;
}

function descend(parent: Place, node: Node, segment: Segment | undefined): Place {
  const { kind } = parent.node;
  const speaksForInner = kind === "nullable" || kind === "save" || (kind === "shape" && unwrap(node).kind === "object");
  const repeated = kind === "each" || kind === "eachValue";
  return {
    node,
    parent,
    segments: segment === undefined ? parent.segments : parent.segments.concat(segment),
    shown: speaksForInner || (kind === "shape" && parent.shown !== parent.node) ? parent.shown : node,
    repeats: repeated ? parent.repeats.concat(parent.segments.length) : parent.repeats,
    hint: contextHint(parent.node, node) ?? parent.hint,
    withinAllOf: parent.withinAllOf || kind === "allOf",
  };
}

function contextHint(parent: Node, child: Node): string | undefined {
  if (parent.kind === "json") return "in the JSON that a string holds";
  if (parent.kind === "base64") return "decoded from Base64";
  if (parent.kind === "jwt") return "in the token's claims";
  if (parent.kind !== "oneOf") return undefined;
  const name = child.kind === "shape" ? child.name : `choice ${parent.branches.indexOf(child) + 1}`;
  return `against ${name}, the closest in the OneOf`;
}

function accentHint(node: Node, value: Json): string | undefined {
  if (typeof value !== "string" || node.kind !== "literal" || typeof node.value !== "string") return undefined;
  if (node.value.normalize() !== value.normalize()) return undefined;
  return "they look alike, but Unicode composes their accents differently";
}

function factsOf(node: Node): { expected: string; wanted: string; line: number; file: string | undefined } {
  const { source, syntax } = node.at;
  return {
    expected: printNode(node),
    wanted: phraseText(describe(node, "programmer")),
    line: positionIn(source, syntax.start).line,
    file: nameOf(source),
  };
}

function memoize<Result>(compute: (node: Node) => Result, most = Number.POSITIVE_INFINITY): (node: Node) => Result {
  const results = new Map<Node, Result>();
  return (node) => {
    if (results.size > most) results.clear();
    const result = results.get(node) ?? compute(node);
    results.set(node, result);
    return result;
  };
}
