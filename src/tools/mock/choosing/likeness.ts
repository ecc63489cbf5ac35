import { compareNumbers, isNumber, JSON_NUMBER, readNumber } from "../../../json/number";
import { valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import { fingerprint, type Json, typeOf } from "../../../json/value";
import { type Call, UUID } from "../call";
import { isRefusal, type Lesson, markersOf } from "../lesson";
import { type Gap, gapsInRequest, isCredential } from "./gaps";
import type { Routes } from "./routes";

const LOOKS = [/^\d+$/, UUID];

const holdsMarker = (value: Json | undefined, lesson: Lesson): boolean =>
  value !== undefined && markersOf(lesson).some((marker) => asText(value).includes(marker));

/** The gaps that make a request another one, and not the lesson's with other values. */
export function fatalAmong(gaps: Gap[], lesson: Lesson, routes: Routes): Gap[] {
  // Signing in may give both a cookie and a token, and either will do.
  const hasAny = (part: "headers" | "cookies"): boolean =>
    Object.keys(lesson.call.parts[part]).some(
      (name) =>
        isCredential([part, name]) &&
        !gaps.some(({ kind, at }) => kind === "missing" && at[0] === part && at[1] === name),
    );
  return gaps.filter(({ kind, at, from, to }) => {
    if (at[0] === "operation") return true;
    if (at[0] === "headers" || at[0] === "cookies")
      return (
        kind === "missing" && isCredential(at) && !hasAny("cookies") && (at[0] === "headers" || !hasAny("headers"))
      );
    if (kind === "extra") return at[0] !== "body" || !routes.knowsField(lesson, at.at(-1));
    if (kind === "missing") return true;
    if (lesson.standIns.includes(asText(from ?? null)) && !UUID.test(String(from))) return false;
    if (at[0] === "path") return LOOKS.some((look) => look.test(String(from)) && !look.test(String(to)));
    return kind === "type" && at[0] === "body";
  });
}

/** What earns a request its refusal: how it differs from the nearest success. */
export interface Grounds {
  marks: Gap[];
  /** The success sends a value that the mock handed out, and the refusal sends another. */
  isForStrangers: boolean;
}

const grounds = new WeakMap<Routes, Map<Lesson, Grounds>>();

export function groundsOf(refusal: Lesson, routes: Routes): Grounds {
  const known = grounds.get(routes) ?? new Map<Lesson, Grounds>();
  grounds.set(routes, known);
  if (!known.has(refusal)) known.set(refusal, findGrounds(refusal, routes));
  return known.get(refusal) as Grounds;
}

function findGrounds(refusal: Lesson, routes: Routes): Grounds {
  const compared = routes
    .find(refusal.call)
    .filter(({ reply }) => !isRefusal(reply))
    .map((success) => {
      const added = gapsInRequest(refusal.call.parts, success.call.parts).filter(({ kind }) => kind === "missing");
      const gaps = gapsInRequest(success.call.parts, refusal.call.parts)
        .filter(({ kind }) => kind !== "extra")
        .concat(added.map(({ at, from }) => ({ kind: "extra", at, to: from })))
        .filter(({ to }) => !holdsMarker(to, refusal));
      return { success, gaps };
    });
  const [nearest] = compared.sort((left, right) => left.gaps.length - right.gaps.length);
  const isHandedOut = ({ kind, from }: Gap): boolean =>
    kind === "value" &&
    nearest?.success.earlier.some(({ fresh }) => fresh.some((value) => asText(from ?? null).includes(value))) === true;
  const marks = nearest?.gaps.filter((gap) => !isHandedOut(gap)) ?? [];
  const odd = marks.filter(isOdd);
  return { marks: odd.length > 0 ? odd : marks, isForStrangers: nearest?.gaps.some(isHandedOut) === true };
}

/** Beside an empty name, a price that differs is only chance. */
function isOdd({ kind, at, to = null }: Gap): boolean {
  if (kind === "missing") return at[0] !== "headers" || isCredential(at);
  const number = typeof to === "string" && JSON_NUMBER.test(to) ? readNumber(to) : to;
  return kind === "type" || /^\s*$|^\[\]$/.test(asText(to)) || (isNumber(number) && compareNumbers(number, 0) <= 0);
}

export function bears({ kind, at, to }: Gap, { parts }: Call): boolean {
  const value = valueAt(parts, at);
  if (value === undefined || to === undefined) return value === to;
  return kind === "type" ? typeOf(value) === typeOf(to) : fingerprint(value) === fingerprint(to);
}
