import { asText } from "../../../json/print";
import { type Call, isRead } from "../call";
import { type Happening, isRefusal, type Lesson, markersOf } from "../lesson";
import { type Echo, echoesOf, latestWriteIn, type Progress, progressOf, saysTheSame } from "./align";
import { type Gap, gapsInRequest, isCredential } from "./gaps";
import { bears, fatalAmong, groundsOf } from "./likeness";
import type { Routes } from "./routes";

/** How well a lesson fits a request. The lower, the better. */
export enum Standing {
  Exact,
  /** It has what earned the lesson its refusal. */
  Refused,
  Alike,
  /** It names something that the mock never handed out, as the lesson's refusal does. */
  Stranger,
  /** Its credentials are not from the mock's own sign-in. */
  Trusted,
  Unfit,
}

export interface Fit {
  lesson: Lesson;
  standing: Standing;
  echoes: Echo[];
  progress: Progress;
  skippedWrites: number;
  /** The gaps that the earlier requests do not explain. */
  gaps: Gap[];
  /** Why it is unfit: these gaps, an exchange that has not happened, a deletion, or else its other values. */
  fatal: Gap[];
  awaited?: Lesson;
  /** What it is about has been deleted since. */
  isGone?: boolean;
}

export function fitOf(lesson: Lesson, call: Call, history: () => Happening[], routes: Routes): Fit {
  const all = gapsInRequest(lesson.call.parts, call.parts);
  const echoes = echoesOf(all, [...markersOf(lesson), ...lesson.confidential], call);
  const progress = progressOf(lesson, call, echoes, lesson.earlier.length > 0 ? history() : [], routes);
  const earlier = [...progress.sent, ...progress.received];
  const isExplained = (echo: Echo): boolean =>
    lesson.standIns.includes(asText(echo.from ?? null)) ||
    earlier.some((other) => saysTheSame(echo, other, "from") && saysTheSame(echo, other, "to"));
  const gaps = all.filter(({ at }) => !echoes.some((echo) => echo.at === at && isExplained(echo)));
  const skipped = lesson.earlier.filter((_, index) => !progress.steps[index]);
  const skippedWrites = skipped.filter((each) => !isRead(each.call)).length;
  const fit: Fit = {
    lesson,
    skippedWrites,
    standing: Standing.Unfit,
    echoes,
    progress,
    gaps,
    fatal: fatalAmong(gaps, lesson, routes),
  };

  const giverOf = ({ from = null }: Gap): Lesson | undefined =>
    skipped.find(({ fresh }) => fresh.includes(asText(from)));
  const strangers = echoes.filter(giverOf);
  fit.awaited = strangers.filter(({ at }) => !isCredential(at)).map(giverOf)[0];
  if (isRefusal(lesson.reply)) fit.standing = standingOfRefusal(fit, call, skipped, routes);
  else if (echoes.some(({ at, isMarker }) => isMarker && at[0] === "path") && wasDeleted(call, progress, history()))
    fit.isGone = true;
  else if (fit.fatal.length === 0 && !fit.awaited)
    fit.standing = strangers.length > 0 ? Standing.Trusted : gaps.length > 0 ? Standing.Alike : Standing.Exact;
  return fit;
}

function wasDeleted({ pathname }: Call, progress: Progress, history: Happening[]): boolean {
  const since = latestWriteIn(progress) || Number.POSITIVE_INFINITY;
  return history.some(
    ({ time, call, reply }) =>
      time > since && call.method === "DELETE" && !isRefusal(reply) && `${pathname}/`.startsWith(`${call.pathname}/`),
  );
}

function standingOfRefusal(fit: Fit, call: Call, skipped: Lesson[], routes: Routes): Standing {
  const { lesson, gaps } = fit;
  const { marks, isForStrangers } = groundsOf(lesson, routes);
  const isMarked = marks.length > 0 && marks.every((mark) => bears(mark, call));
  // Credentials are looked at first, so nothing else need be right.
  if (isMarked && gaps.length > 0 && marks.every(({ kind, at }) => kind === "missing" && isCredential(at)))
    return Standing.Refused;
  // With no grounds in the request itself, they lie in what came before it.
  if (marks.length === 0 && !isForStrangers) {
    const write = lesson.earlier.findLast((earlier) => !isRead(earlier.call));
    fit.awaited ??= skipped.find((earlier) => !write || earlier === write);
  }
  if (fit.fatal.length > 0 || fit.awaited) return Standing.Unfit;
  if (gaps.length === 0) return Standing.Exact;
  if (marks.length > 0) return !isMarked ? Standing.Unfit : isForStrangers ? Standing.Stranger : Standing.Refused;
  if (isForStrangers) return Standing.Stranger;
  const isAboutCredentials = lesson.reply.status === 401 || lesson.reply.status === 403;
  const matters = ({ at }: Gap): boolean =>
    at[0] === "headers" || at[0] === "cookies" ? isAboutCredentials && at[0] === "headers" && isCredential(at) : true;
  return gaps.some(matters) ? Standing.Unfit : Standing.Alike;
}

function rankOf({ lesson, standing, progress, gaps, skippedWrites }: Fit): number[] {
  const done = progress.steps.filter(Boolean).length;
  const { headers, cookies } = lesson.call.parts;
  return [
    standing,
    -latestWriteIn(progress),
    skippedWrites,
    -done,
    gaps.length + progress.sent.filter(({ isMarker }) => !isMarker).length,
    lesson.earlier.length - done,
    lesson.standIns.length - Object.keys(headers).length - Object.keys(cookies).length,
    Number(isRefusal(lesson.reply)),
  ];
}

/** The best first, and among equals the one that is written first. */
export function ranked(fits: Fit[]): Fit[] {
  const compare = (left: number[], right: number[]): number =>
    left.map((rank, index) => rank - (right[index] as number)).find(Boolean) ?? 0;
  return fits
    .map((fit) => ({ fit, rank: rankOf(fit) }))
    .sort((left, right) => compare(left.rank, right.rank))
    .map(({ fit }) => fit);
}
