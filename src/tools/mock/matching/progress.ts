import { valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import { isScalar, type Json } from "../../../json/value";
import { isRead, type MockRequest, tokensOf } from "../request";
import { isOnRoute, isRefusal, markersOf, type RequestLogEntry, type Stub } from "../stub";
import { differencesBetween, differencesInRequest, type RequestDifference } from "./differences";
import { fatalAmong } from "./error-triggers";
import type { StubIndex } from "./stub-index";

/** A value of a stub, and the caller's in its place. */
export interface Substitution extends RequestDifference {
  /** It stands for the value wherever that turns up, even inside a text. */
  isMarker: boolean;
  /** The request that it is in. */
  call: MockRequest;
}

/** How far the caller has come along a stub's contract. */
export interface Progress {
  /** For each earlier exchange, the request that stood for it, if any did. */
  steps: (RequestLogEntry | undefined)[];
  /** From those requests, and from their replies. */
  sent: Substitution[];
  received: Substitution[];
}

export function substitutionsOf(
  differences: RequestDifference[],
  markers: string[],
  call: MockRequest,
): Substitution[] {
  return differences.flatMap((difference): Substitution[] => {
    if (difference.from === undefined || difference.to === undefined) return [];
    const { kind, at } = difference;
    const [from, to] = [difference.from, difference.to].map((value) => (isScalar(value) ? asText(value) : "")) as [
      string,
      string,
    ];
    const marker = markers.findLast((each) => from === each) ?? markers.find((each) => from.includes(each));
    if (marker === undefined || marker === from)
      return [{ kind, at, from: difference.from, to: difference.to, isMarker: marker !== undefined, call }];
    const [before = "", after = ""] = from.split(marker);
    const inner = to.startsWith(before) && to.endsWith(after) ? to.slice(before.length, to.length - after.length) : to;
    return [{ kind, at, from: marker, to: inner, isMarker: true, call }];
  });
}

export const saysTheSame = (left: Substitution, right: Substitution, side: "from" | "to"): boolean =>
  asText(left[side] ?? null) === asText(right[side] ?? null);

/** Two requests are about different things if one value of the stub is two values of theirs, or two of its ids are one. */
function clash(left: Substitution, right: Substitution): boolean {
  const areInPaths = left.at[0] === "path" && right.at[0] === "path";
  if (saysTheSame(left, right, "from")) return (left.isMarker || areInPaths) && !saysTheSame(left, right, "to");
  return areInPaths && left.isMarker && right.isMarker && saysTheSame(left, right, "to");
}

/** Goes back through the contract, and takes the latest request in `history` that could have been each exchange. */
export function progressOf(
  stub: Stub,
  call: MockRequest,
  own: Substitution[],
  history: RequestLogEntry[],
  stubIndex: StubIndex,
): Progress {
  const progress: Progress = { steps: stub.earlier.map(() => undefined), sent: [], received: [] };
  if (stub.earlier.length === 0) return progress;
  const known = [...own, ...unchangedIn(stub, call)];
  const givenBy = ({ fresh }: Stub): Substitution[] => known.filter(({ from = null }) => fresh.includes(asText(from)));
  const mayBe = (earlier: Stub, { call: sent, reply }: RequestLogEntry): boolean =>
    isOnRoute(earlier, sent) &&
    isRefusal(reply) === isRefusal(earlier.reply) &&
    givenBy(earlier).every(({ to = null }) => tokensOf(reply).has(asText(to)));
  // A refusal to do the same again needs the same to have been done.
  const isRepeated = ({ at, from, to }: RequestDifference): boolean =>
    !isRefusal(stub.reply) ||
    at[0] !== "body" ||
    differ(valueAt(stub.call.parts, at), from) ||
    !differ(valueAt(call.parts, at), to);

  const take = (earlier: Stub, entry: RequestLogEntry): boolean => {
    const differences = differencesInRequest(earlier.call.parts, entry.call.parts);
    const sent = substitutionsOf(differences, markersOf(earlier), entry.call);
    const all = [...sent, ...unchangedIn(earlier, entry.call)];
    if (fatalAmong(differences, earlier, stubIndex).length > 0 || !differences.every(isRepeated)) return false;
    if (all.some((substitution) => known.some((other) => clash(substitution, other)))) return false;
    const received = substitutionsOf(differencesBetween(earlier.reply, entry.reply), earlier.fresh, entry.call);
    known.push(...all, ...received.filter(({ isMarker }) => isMarker));
    progress.sent = progress.sent.concat(sent);
    progress.received = progress.received.concat(received);
    return true;
  };

  // Nothing that follows the making of a thing in the contract can have come before it.
  const made = stub.earlier.map((earlier) =>
    givenBy(earlier).length > 0 ? history.findLast((each) => mayBe(earlier, each)) : undefined,
  );
  // Writes go first, since a caller may read at any time.
  for (const wantsReads of [false, true]) {
    for (const [index, earlier] of [...stub.earlier.entries()].reverse()) {
      if (isRead(earlier.call) !== wantsReads) continue;
      const after = Math.max(
        0,
        ...[...made.slice(0, index), ...progress.steps.slice(0, index)].map((step) => step?.time ?? 0),
      );
      const before = progress.steps.slice(index).find(Boolean)?.time ?? Number.POSITIVE_INFINITY;
      progress.steps[index] = history.findLast(
        (each) => each.time > after && each.time < before && mayBe(earlier, each) && take(earlier, each),
      );
    }
  }
  return progress;
}

const differ = (left: Json | undefined, right: Json | undefined): boolean => differencesBetween(left, right).length > 0;

/** That /carts/7 stayed /carts/7 must agree with the other requests too. */
function unchangedIn({ call: sample }: Stub, call: MockRequest): Substitution[] {
  return sample.parts.path.flatMap((from, index): Substitution[] =>
    from === call.parts.path[index]
      ? [{ kind: "value", at: ["path", index], from, to: from, isMarker: false, call }]
      : [],
  );
}

export function latestWriteIn({ steps }: Progress): number {
  return steps.findLast((step) => step && !isRead(step.call))?.time ?? 0;
}
