import { asText } from "../../../json/print";
import type { Json } from "../../../json/value";
import { isRead, type MockRequest } from "../request";
import { isRefusal, markersOf, type RequestLogEntry, type Stub } from "../stub";
import { differencesInRequest, isCredential, type RequestDifference } from "./differences";
import { errorTriggersOf, fatalAmong, hasLikeTrigger, hasTrigger } from "./error-triggers";
import { latestWriteIn, type Progress, progressOf, type Substitution, saysTheSame, substitutionsOf } from "./progress";
import type { StubIndex } from "./stub-index";

/** How well a stub matches a request. The lower, the better. */
export enum MatchLevel {
  Exact,
  /** The request has what causes the stub's error. */
  Refused,
  /** It is the stub's request with other values. */
  Similar,
  /** It names something that the mock never handed out, as the request of the stub's error does. */
  UnknownValue,
  /** Its credentials are not from the mock's own sign-in. */
  ForeignCredentials,
  None,
}

export interface StubMatch {
  stub: Stub;
  level: MatchLevel;
  substitutions: Substitution[];
  progress: Progress;
  skippedWrites: number;
  /** The differences that the earlier requests do not explain. */
  differences: RequestDifference[];
  /** Why it is no match: these differences, an exchange that has not happened, a deletion, or else its other values. */
  fatal: RequestDifference[];
  awaited?: Stub;
  /** The thing in its path has been deleted since. */
  isGone?: boolean;
}

/** What is known besides the request. */
export interface MatchContext {
  stubIndex: StubIndex;
  history(): RequestLogEntry[];
  /** Whether the store has a row with this key. */
  isKey(value: Json): boolean;
  /** One of the project's sessions signs in with this very request, so its password is a right one. */
  isSignIn(): boolean;
}

export function matchOf(stub: Stub, call: MockRequest, context: MatchContext): StubMatch {
  const { stubIndex, history, isKey } = context;
  const all = differencesInRequest(stub.call.parts, call.parts);
  const substitutions = substitutionsOf(all, [...markersOf(stub), ...stub.confidential], call);
  const progress = progressOf(stub, call, substitutions, stub.earlier.length > 0 ? history() : [], stubIndex);
  const earlier = [...progress.sent, ...progress.received];
  const isExplained = (substitution: Substitution): boolean =>
    stub.placeholders.includes(asText(substitution.from ?? null)) ||
    earlier.some((other) => saysTheSame(substitution, other, "from") && saysTheSame(substitution, other, "to"));
  const differences = all.filter(
    ({ at }) => !substitutions.some((substitution) => substitution.at === at && isExplained(substitution)),
  );
  const skipped = stub.earlier.filter((_, index) => !progress.steps[index]);
  const skippedWrites = skipped.filter((each) => !isRead(each.call)).length;
  const match: StubMatch = {
    stub,
    skippedWrites,
    level: MatchLevel.None,
    substitutions,
    progress,
    differences,
    fatal: fatalAmong(differences, stub, stubIndex),
  };

  const giverOf = ({ from = null }: RequestDifference): Stub | undefined =>
    skipped.find(({ fresh }) => fresh.includes(asText(from)));
  const unknownValues = substitutions.filter((each) => giverOf(each) && !isKey(each.to ?? null));
  match.awaited = unknownValues.filter(({ at }) => !isCredential(at)).map(giverOf)[0];
  if (isRefusal(stub.reply)) match.level = levelOfRefusal(match, call, skipped, context);
  else if (
    substitutions.some(({ at, isMarker }) => isMarker && at[0] === "path") &&
    wasDeleted(call, progress, history())
  )
    match.isGone = true;
  else if (match.fatal.length === 0 && !match.awaited)
    match.level =
      unknownValues.length > 0
        ? MatchLevel.ForeignCredentials
        : differences.length > 0
          ? MatchLevel.Similar
          : MatchLevel.Exact;
  return match;
}

function wasDeleted({ pathname }: MockRequest, progress: Progress, history: RequestLogEntry[]): boolean {
  const since = latestWriteIn(progress) || Number.POSITIVE_INFINITY;
  return history.some(
    ({ time, call, reply }) =>
      time > since && call.method === "DELETE" && !isRefusal(reply) && `${pathname}/`.startsWith(`${call.pathname}/`),
  );
}

function levelOfRefusal(match: StubMatch, call: MockRequest, skipped: Stub[], context: MatchContext): MatchLevel {
  const [{ stub, differences }, { stubIndex, isSignIn }] = [match, context];
  const { triggers, isForUnknownValues } = errorTriggersOf(stub, stubIndex);
  const isTriggered = triggers.length > 0 && triggers.every((trigger) => hasTrigger(trigger, call));
  // Credentials are looked at first, so nothing else need be right.
  if (isTriggered && differences.length > 0 && triggers.every(({ kind, at }) => kind === "missing" && isCredential(at)))
    return MatchLevel.Refused;
  if (differences.length > 0 && hasLikeTrigger(stub, call, stubIndex) && !isSignIn()) return MatchLevel.Refused;
  // With no trigger in the request itself, the cause lies in what came before it.
  if (triggers.length === 0 && !isForUnknownValues) {
    const write = stub.earlier.findLast((earlier) => !isRead(earlier.call));
    match.awaited ??= skipped.find((earlier) => !write || earlier === write);
  }
  if (match.fatal.length > 0 || match.awaited) return MatchLevel.None;
  if (differences.length === 0) return MatchLevel.Exact;
  if (triggers.length > 0)
    return !isTriggered ? MatchLevel.None : isForUnknownValues ? MatchLevel.UnknownValue : MatchLevel.Refused;
  if (isForUnknownValues) return MatchLevel.UnknownValue;
  const isAboutCredentials = stub.reply.status === 401 || stub.reply.status === 403;
  const matters = ({ at }: RequestDifference): boolean =>
    at[0] === "headers" || at[0] === "cookies" ? isAboutCredentials && at[0] === "headers" && isCredential(at) : true;
  return differences.some(matters) ? MatchLevel.None : MatchLevel.Similar;
}

function rankOf({ stub, level, progress, differences, skippedWrites }: StubMatch): number[] {
  const done = progress.steps.filter(Boolean).length;
  const { headers, cookies } = stub.call.parts;
  return [
    level,
    -latestWriteIn(progress),
    skippedWrites,
    -done,
    differences.length + progress.sent.filter(({ isMarker }) => !isMarker).length,
    stub.earlier.length - done,
    stub.placeholders.length - Object.keys(headers).length - Object.keys(cookies).length,
    Number(isRefusal(stub.reply)),
  ];
}

/** The best first, and among equals the one that is written first. */
export function ranked(matches: StubMatch[]): StubMatch[] {
  const compare = (left: number[], right: number[]): number =>
    left.map((rank, index) => rank - (right[index] as number)).find(Boolean) ?? 0;
  return matches
    .map((match) => ({ match, rank: rankOf(match) }))
    .sort((left, right) => compare(left.rank, right.rank))
    .map(({ match }) => match);
}
