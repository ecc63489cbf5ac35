import { type Segment, valueAt } from "../json/path";
import { fingerprint, type Json } from "../json/value";
import { landmarksOf } from "../match/landmarks";
import { likeness, type Matcher, onParts } from "../match/matcher";
import { isFromVariable } from "../template/data";
import type { Node } from "../template/tree";

/** All the values that one node of a template meets. Under an `Each` or in a shape, there are several. */
export interface Meeting {
  matcher: Matcher;
  values: Json[];
  /** Those that no edit further down could make it accept. */
  foreign: Json[];
  /** Where the first rejected value is. Undefined if it accepts them all. */
  fault?: Segment[];
  /** The node speaks of a kind of value, and not of one. */
  isGeneral: boolean;
}

export function gatherMeetings(root: Matcher, rootValue: Json): Map<Node, Meeting> {
  const meetings = new Map<Node, Meeting>();

  const meet = (matcher: Matcher, value: Json, path: Segment[], isGeneral: boolean): void => {
    const { node } = matcher;
    const meeting = meetings.get(node) ?? { matcher, values: [], foreign: [], isGeneral };
    meetings.set(node, meeting);
    meeting.values.push(value);
    const isAccepted = matcher.accepts(value);
    if (!isAccepted) meeting.fault ??= path;
    if (isFromVariable(node)) return;
    if (!isAccepted && isForeign(matcher, value)) return void meeting.foreign.push(value);
    const generalizes = isGeneral || node.kind === "each" || node.kind === "eachValue" || node.kind === "shape";
    matcher.inspect?.(
      value,
      onParts((inner, part, segment) =>
        meet(inner, part, segment === undefined ? path : [...path, segment], generalizes),
      ),
    );
  };

  meet(root, rootValue, [], false);
  return meetings;
}

function isForeign(matcher: Matcher, value: Json): boolean {
  const { kind } = matcher.node;
  if (kind === "nullable" || kind === "save") return false;
  if (kind !== "oneOf" && kind !== "json") return likeness(matcher, value) === 0;
  let closest: Matcher | undefined;
  matcher.inspect?.(
    value,
    onParts((inner) => {
      closest = inner;
    }),
  );
  if (!closest || kind === "json") return !closest;
  // A branch with another `kind: "cat"` is a choice to keep, and not one to rewrite.
  return landmarksOf(closest.node).some(({ path, print }) => fingerprint(valueAt(value, path) ?? null) !== print);
}
