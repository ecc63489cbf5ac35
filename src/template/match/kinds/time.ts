import type { Json } from "../../../json/value";
import type { Bounds } from "../../bind/tree";
import { instantOf, tighten } from "../../bind/values/time";

/** Why a value that is a time lies outside the bounds, if it does. */
export function periodFault({ earliest, latest }: Bounds): (value: Json) => string | undefined {
  const [from, to] = [earliest, latest].map((bound) => (bound === undefined ? undefined : instantOf(bound)));
  return (value) => {
    const instant = instantOf(String(value));
    if (from && !instant?.gte(from)) return "it is too early";
    return to && !instant?.lte(to) ? "it is too late" : undefined;
  };
}

/** A leap second stands in the last minute of a day in UTC, whatever the local clock shows. */
export function withoutLeapSecond(time: string): string {
  const before = time.replace(/^(\d\d:\d\d):60/, "$1:59");
  return before !== time && new Date(`2000-01-01T${before}`).toJSON()?.includes("T23:59") ? before : time;
}

/** Names the part of a text that keeps it from being a date and time in RFC 3339. */
export function dateTimeFault(text: string, isDateTime: (text: string) => boolean): string | undefined {
  const tight = tighten(text);
  const hasSpace = text[10] === " ";
  if (isDateTime(`${tight}Z`)) return `it has no offset${hasSpace ? "" : "; Wildcard(LocalDateTime) allows that"}`;
  if (!isDateTime(tight)) return undefined;
  const parts = [
    hasSpace && "it has a space for the T",
    text.slice(11) !== tight.slice(11) && `its offset has no ${/[+-]\d\d$/.test(text) ? "minutes" : "colon"}`,
  ];
  return `${parts.filter(Boolean).join(", and ")}; { loose: true } allows that`;
}
