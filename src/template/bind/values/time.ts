import type Big from "big.js";
import { toDecimal } from "../../../json/decimal";
import { ExactNumber, JSON_NUMBER } from "../../../json/number";
import type { Unit } from "../../syntax/syntax";

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:([T ])(\d\d:\d\d):([0-5]\d|60)(?:\.(\d+))?(Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
const DAY = 86_400_000;
const MILLISECONDS = { millisecond: 1, second: 1000, minute: 60_000, hour: 3_600_000, day: DAY, week: 7 * DAY };
const MONTHS = { month: 1, year: 12 };

export const UNITS = Object.keys({ ...MILLISECONDS, ...MONTHS }) as Unit[];

interface Moment {
  /** What its own clock shows, to the second, as if that were UTC. */
  clock: Date;
  /** Undefined for a date alone. */
  separator?: string;
  fraction: string;
  offset: string;
  minutesAhead: number;
}

function readMoment(text: string): Moment | undefined {
  const found = MOMENT.exec(text);
  if (!found) return undefined;
  const [, date, separator, time = "00:00", second = 0, fraction = "", offset = "", sign = "", hours = 0, minutes = 0] =
    found;
  const clock = new Date(`${date}T${time}Z`);
  // A day that its month lacks rolls over into the next.
  if (clock.getUTCDate() !== Number(date?.slice(8))) return undefined;
  clock.setUTCSeconds(Number(second));
  const minutesAhead = Number(`${sign}1`) * (60 * Number(hours) + Number(minutes));
  return { clock, separator, fraction, offset, minutesAhead };
}

/** Seconds since 1970, of a date and time with an offset, or of a date's midnight in UTC. */
export function instantOfDate(text: string): Big | undefined {
  const moment = readMoment(text);
  if (!moment || (moment.separator && !moment.offset)) return undefined;
  return toDecimal(moment.clock.getTime() / 1000 - 60 * moment.minutesAhead).plus(`0.${moment.fraction}0`);
}

/** The same, or of a timestamp, whose size tells whether it counts seconds or their thousandths, millionths or billionths. */
export function instantOf(text: string): Big | undefined {
  if (!/^\d+$/.test(text) && !JSON_NUMBER.test(text)) return instantOfDate(text);
  const ticks = toDecimal(new ExactNumber(text));
  return ticks.times(ticks.e < 11 ? 1 : ticks.e < 14 ? 1e-3 : ticks.e < 17 ? 1e-6 : 1e-9);
}

/** A loose date and time in the spelling of RFC 3339. */
export function tighten(text: string): string {
  const [, date, , time, second, fraction, offset, sign, hours, minutes = "00"] = MOMENT.exec(text) ?? [];
  if (!time) return text;
  return `${date}T${time}:${second}${fraction ? `.${fraction}` : ""}${sign ? `${sign}${hours}:${minutes}` : (offset ?? "")}`;
}

/** A date, or a date and time, moved and spelled as it was. A date that no longer falls on midnight gains a time. */
export function shift(text: string, amount: Big, unit: Unit, fail: (problem: string) => never): string {
  const { clock, separator, fraction, offset } = readMoment(text) ?? fail("does not begin with a date or a time");
  const isCalendar = unit === "month" || unit === "year";
  const steps = amount.times(isCalendar ? MONTHS[unit] : MILLISECONDS[unit]);
  if (!steps.eq(steps.round())) fail(`does not come to whole ${isCalendar ? "months" : "milliseconds"}`);
  clock.setUTCMilliseconds(Number(fraction.padEnd(3, "0").slice(0, 3)) + (isCalendar ? 0 : steps.toNumber()));
  if (isCalendar) {
    const day = clock.getUTCDate();
    clock.setUTCMonth(clock.getUTCMonth() + steps.toNumber());
    if (clock.getUTCDate() !== day) clock.setUTCDate(0);
  }
  const [, date, time, thousandths] =
    /^(\d{4}-.{5})T(.{8})\.(\d+)/.exec(clock.toJSON() ?? "") ?? fail("falls outside the years 0 to 9999");
  if (!separator && clock.getTime() % DAY === 0) return date as string;
  const digits = `${thousandths}${fraction.slice(3)}`.replace(/0+$/, "").padEnd(fraction.length, "0");
  return `${date}${separator ?? "T"}${time}${digits && `.${digits}`}${separator ? offset : "Z"}`;
}
