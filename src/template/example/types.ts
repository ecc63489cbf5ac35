import { readNumber } from "../../json/number";
import type { Json } from "../../json/value";
import type { Bounds } from "../bind/tree";
import type { FormatName, TypeName } from "../bind/type-names";
import { instantOf } from "../bind/values/time";
import { personFor, textFor, typeFor } from "./names";
import { numbersWithin } from "./numbers";
import { hashOf, type Place } from "./place";

const DAY = 86_400_000;
const FIRST_MOMENT = Date.UTC(2026, 0, 5, 9, 30);
const MAX_TEXT_LENGTH = 1_000_000;

const hex = (seed: string): string => hashOf(seed).toString(16).padStart(8, "0");
const hasLengths = ({ minLength, maxLength }: Bounds): boolean => (minLength ?? maxLength) !== undefined;
const iso = (moment: number): string => new Date(moment).toISOString().replace(".000", "");

export function uuidFor(seed: string): string {
  const digits = [1, 2, 3, 4].map((part) => hex(`${part} ${seed}`)).join("");
  return digits.replace(/(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-a$4-");
}

/** The usual moment, then others between the bounds, in milliseconds. */
function momentsFor(bounds: Bounds[], { name, variant }: Place): number[] {
  const moments = (side: "earliest" | "latest"): number[] =>
    bounds.flatMap(
      (each) =>
        instantOf(each[side] ?? "")
          ?.times(1000)
          .toNumber() ?? [],
    );
  const [earliest, latest] = [Math.max(...moments("earliest")), Math.min(...moments("latest"))];
  // A bound may be the present, which will have moved by the time the value is checked.
  const room = Math.min((latest - earliest) / 2, DAY);
  const inside = Number.isFinite(earliest) ? earliest + room : latest - room;
  const usual =
    FIRST_MOMENT +
    (variant % 300) * DAY +
    Math.floor(variant / 300) * 1000 +
    (/updat|modif|edit|expir|end|due/i.test(name) ? DAY : 0);
  const isBounded = Number.isFinite(inside);
  const others = isBounded
    ? [
        Math.floor((inside - ((variant * 1000) % (room || 1))) / 1000) * 1000,
        inside,
        inside + variant * DAY,
        inside - variant * DAY,
        earliest,
        latest,
      ]
    : [];
  const isSafe = !isBounded || (usual >= earliest + room && usual <= latest - room);
  return [...(isSafe ? [usual] : []), ...others.filter(Number.isFinite)];
}

/** Each gives its usual spelling, and may give others that are shorter or longer. */
const FORMATS: Record<FormatName, (place: Place, bounds: Bounds[]) => string[]> = {
  UUID: ({ name, variant }) => [uuidFor(`${name} ${variant}`)],
  Email: (place, bounds) => [
    `${personFor(place)}@example.com`,
    ...sized("@e.co", bounds, place).map((user) => `${user}@e.co`),
  ],
  URL: (place, bounds) => [
    `https://example.com/${place.name.replace(/\W|_?(url|uri)$/gi, "").toLowerCase() || "pages"}/${place.variant + 1}`,
    ...sized("http://e.co/", bounds, place).map((path) => `http://e.co/${path}`),
  ],
  Date: (place, bounds) => momentsFor(bounds, place).map((moment) => iso(moment).slice(0, 10)),
  Time: ({ variant }) => [iso(FIRST_MOMENT + variant * 61_000).slice(11)],
  DateTime: (place, bounds) =>
    momentsFor(bounds, place).flatMap((moment) => [iso(moment), new Date(moment).toISOString()]),
  LocalDateTime: (place) => momentsFor([], place).map((moment) => iso(moment).slice(0, -1)),
  Duration: ({ variant }) => [`PT${15 + variant}M`, `P${1 + variant}D`],
  IPv4: ({ variant }) => [variant < 254 ? `192.0.2.${variant + 1}` : `10.0.${(variant >> 8) % 256}.${variant % 256}`],
  IPv6: ({ variant }) => [`2001:db8::${((variant + 1) % 0x10000).toString(16)}`],
};

/** A word that brings the length of `rest` within the bounds. */
function sized(rest: string, bounds: Bounds[], { variant }: Place): string[] {
  return bounds.some(hasLengths) ? [fitted(`${rest}a${variant}`, bounds, "a").slice(rest.length)] : [];
}

export function valuesOfType(type: TypeName, bounds: Bounds[], place: Place): Iterable<Json> {
  switch (type) {
    case "String": {
      const meant = typeFor(place);
      const text = Object.hasOwn(FORMATS, meant)
        ? (FORMATS[meant as FormatName](place, [])[0] as string)
        : textFor(place);
      return [text, fitted(place.choice === 0 ? text : `${place.variant.toString(36)}${text}`, bounds)];
    }
    case "Number":
    case "Integer":
      return numbersWithin(bounds, type === "Integer", place);
    case "Boolean":
      return (place.choice % 2 === 0) === /delet|disabl|archiv|lock|error|hidden/i.test(place.name)
        ? [false, true]
        : [true, false];
    case "Timestamp":
      return momentsFor(bounds, place).flatMap((moment) => [
        Math.floor(moment / 1000),
        readNumber(String(Math.ceil(moment))),
        String(Math.floor(moment / 1000)),
      ]);
    case "Any":
    case "Null":
    case "Array":
    case "Object":
      return [null];
    default:
      return FORMATS[type](place, bounds);
  }
}

/** The text, cut or lengthened to fit. */
export function fitted(text: string, bounds: Bounds[], filler = text.at(-1) ?? "a"): string {
  if (!bounds.some(hasLengths)) return text;
  const fewest = Math.min(MAX_TEXT_LENGTH, Math.max(0, ...bounds.map(({ minLength = 0 }) => minLength)));
  const most = Math.min(...bounds.map(({ maxLength = MAX_TEXT_LENGTH }) => maxLength));
  return [...(text + filler.repeat(Math.max(0, fewest - [...text].length)))].slice(0, most).join("");
}
