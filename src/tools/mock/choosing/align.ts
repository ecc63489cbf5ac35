import { valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import { isScalar, type Json } from "../../../json/value";
import { type Call, isRead, tokensOf } from "../call";
import { type Happening, isRefusal, type Lesson, markersOf } from "../lesson";
import { type Gap, gapsBetween, gapsInRequest } from "./gaps";
import { fatalAmong } from "./likeness";
import { isOnRoute, type Routes } from "./routes";

/** A value of a lesson, and the caller's in its place. */
export interface Echo extends Gap {
  /** It stands for the value wherever that turns up, even inside a text. */
  isMarker: boolean;
  /** The request that it is in. */
  call: Call;
}

/** How far the caller has come along a lesson's contract. */
export interface Progress {
  /** For each earlier exchange, the request that stood for it, if any did. */
  steps: (Happening | undefined)[];
  /** From those requests, and from their replies. */
  sent: Echo[];
  received: Echo[];
}

export function echoesOf(gaps: Gap[], markers: string[], call: Call): Echo[] {
  return gaps.flatMap((gap): Echo[] => {
    if (gap.from === undefined || gap.to === undefined) return [];
    const { kind, at } = gap;
    const [from, to] = [gap.from, gap.to].map((value) => (isScalar(value) ? asText(value) : "")) as [string, string];
    const marker = markers.findLast((each) => from === each) ?? markers.find((each) => from.includes(each));
    if (marker === undefined || marker === from)
      return [{ kind, at, from: gap.from, to: gap.to, isMarker: marker !== undefined, call }];
    const [before = "", after = ""] = from.split(marker);
    const inner = to.startsWith(before) && to.endsWith(after) ? to.slice(before.length, to.length - after.length) : to;
    return [{ kind, at, from: marker, to: inner, isMarker: true, call }];
  });
}

export const saysTheSame = (left: Echo, right: Echo, side: "from" | "to"): boolean =>
  asText(left[side] ?? null) === asText(right[side] ?? null);

/** Two requests are about different things if one value of the lesson is two values of theirs, or two of its ids are one. */
function clash(left: Echo, right: Echo): boolean {
  const areInPaths = left.at[0] === "path" && right.at[0] === "path";
  if (saysTheSame(left, right, "from")) return (left.isMarker || areInPaths) && !saysTheSame(left, right, "to");
  return areInPaths && left.isMarker && right.isMarker && saysTheSame(left, right, "to");
}

/** Goes back through the contract, and takes the latest request in `history` that could have been each exchange. */
export function progressOf(lesson: Lesson, call: Call, own: Echo[], history: Happening[], routes: Routes): Progress {
  const progress: Progress = { steps: lesson.earlier.map(() => undefined), sent: [], received: [] };
  if (lesson.earlier.length === 0) return progress;
  const known = [...own, ...unchangedIn(lesson, call)];
  const givenBy = ({ fresh }: Lesson): Echo[] => known.filter(({ from = null }) => fresh.includes(asText(from)));
  const mayBe = (earlier: Lesson, { call: sent, reply }: Happening): boolean =>
    isOnRoute(earlier, sent) &&
    isRefusal(reply) === isRefusal(earlier.reply) &&
    givenBy(earlier).every(({ to = null }) => tokensOf(reply).has(asText(to)));
  // A refusal to do the same again needs the same to have been done.
  const isRepeated = ({ at, from, to }: Gap): boolean =>
    !isRefusal(lesson.reply) ||
    at[0] !== "body" ||
    differ(valueAt(lesson.call.parts, at), from) ||
    !differ(valueAt(call.parts, at), to);

  const take = (earlier: Lesson, happening: Happening): boolean => {
    const gaps = gapsInRequest(earlier.call.parts, happening.call.parts);
    const sent = echoesOf(gaps, markersOf(earlier), happening.call);
    const all = [...sent, ...unchangedIn(earlier, happening.call)];
    if (fatalAmong(gaps, earlier, routes).length > 0 || !gaps.every(isRepeated)) return false;
    if (all.some((echo) => known.some((other) => clash(echo, other)))) return false;
    const received = echoesOf(gapsBetween(earlier.reply, happening.reply), earlier.fresh, happening.call);
    known.push(...all, ...received.filter(({ isMarker }) => isMarker));
    progress.sent = progress.sent.concat(sent);
    progress.received = progress.received.concat(received);
    return true;
  };

  // Nothing that follows the making of a thing in the contract can have come before it.
  const made = lesson.earlier.map((earlier) =>
    givenBy(earlier).length > 0 ? history.findLast((each) => mayBe(earlier, each)) : undefined,
  );
  // Writes go first, since a caller may read at any time.
  for (const wantsReads of [false, true]) {
    for (const [index, earlier] of [...lesson.earlier.entries()].reverse()) {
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

const differ = (left: Json | undefined, right: Json | undefined): boolean => gapsBetween(left, right).length > 0;

/** That /carts/7 stayed /carts/7 must agree with the other requests too. */
function unchangedIn({ call: sample }: Lesson, call: Call): Echo[] {
  return sample.parts.path.flatMap((from, index): Echo[] =>
    from === call.parts.path[index]
      ? [{ kind: "value", at: ["path", index], from, to: from, isMarker: false, call }]
      : [],
  );
}

export function latestWriteIn({ steps }: Progress): number {
  return steps.findLast((step) => step && !isRead(step.call))?.time ?? 0;
}
