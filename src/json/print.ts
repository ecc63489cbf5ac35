import { clip, count, reveal } from "../text/words";
import { isNumber, spellNumber } from "./number";
import { isScalar, type Json, type Scalar } from "./value";

const BARE_KEY = /^[A-Za-z_$][\w$]*$/;

function scalarText(value: Scalar): string {
  return isNumber(value) ? spellNumber(value) : JSON.stringify(value);
}

/** Strict JSON with every number's own digits. */
export function stringify(value: Json, indent = "", margin = ""): string {
  if (isScalar(value)) return scalarText(value);
  const inner = margin + indent;
  const colon = indent ? ": " : ":";
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const entries = Array.isArray(value)
    ? value.map((item) => stringify(item, indent, inner))
    : Object.entries(value).map(([key, item]) => JSON.stringify(key) + colon + stringify(item, indent, inner));
  if (!indent || entries.length === 0) return `${open}${entries.join()}${close}`;
  return `${open}\n${inner}${entries.join(`,\n${inner}`)}\n${margin}${close}`;
}

/** How a value reads inside a string. */
export function asText(value: Json): string {
  return typeof value === "string" ? value : stringify(value);
}

export function printKey(key: string, quote: (text: string) => string = quoteString): string {
  return BARE_KEY.test(key) ? key : quote(key);
}

export function quoteString(text: string): string {
  return reveal(JSON.stringify(text));
}

/** One line for people to read. It stops soon after `room` characters, however large the value. */
export function preview(value: Json, room = Number.POSITIVE_INFINITY): string {
  if (typeof value === "string") return quoteString(clip(value, Math.max(room, 12)));
  if (isScalar(value)) return clip(scalarText(value), Math.max(room, 60));
  const entries: string[] = [];
  let left = room;
  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    if (left <= 0) {
      entries.push("…");
      break;
    }
    const label = typeof key === "string" ? `${clip(printKey(key), Math.max(room, 40))}: ` : "";
    const entry = label + preview(item, left - label.length - 2);
    entries.push(entry);
    left -= entry.length + 2;
  }
  if (Array.isArray(value)) return `[${entries.join(", ")}]`;
  return entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
}

/** `the string "12"`, `an array of 3 items`. */
export function describeValue(value: Json, room = 60): string {
  if (typeof value === "string") return `the string ${preview(value, room)}`;
  if (isNumber(value)) return `the number ${preview(value, room)}`;
  if (isScalar(value)) return String(value);
  if (!Array.isArray(value)) return `the object ${preview(value, room / 2)}`;
  return value.length === 0 ? "an empty array" : `an array of ${count(value.length, "item")}`;
}
