import { formatPath, parseSegments, type Segment } from "../../../../json/path";
import { type Data, reference } from "../../common/data";
import { untranslatable } from "../../common/pending";

/** What an expression of a script stands for. */
export type Value =
  | { kind: "data"; data: Data | undefined }
  | { kind: "pattern"; source: string }
  | { kind: "body"; path: Segment[] }
  | { kind: "header" | "cookie"; name: string }
  | { kind: "status" | "reason" | "time" | "text" }
  | { kind: "length" | "type" | "json" | "string"; of: Value }
  /** True if all of its claims hold. */
  | { kind: "condition"; claims: Claim[] }
  /** A part of Postman's sandbox, such as `pm.response.headers`. */
  | { kind: "global"; name: string };

export type Test =
  /** `isLoose` is JavaScript's `==`. */
  | { is: "oneOf"; choices: Data[]; isLoose?: boolean }
  | { is: "type"; type: string }
  | { is: "defined" | "present" | "truthy" | "empty" }
  | { is: "including"; part: Data }
  | { is: "matching"; pattern: string }
  | { is: "above" | "least" | "below" | "most"; bound: number }
  | { is: "keys"; keys: string[] }
  | { is: "members"; members: Data[]; isOpen: boolean };

export interface Claim {
  subject: Value;
  test: Test;
  isNegated?: boolean;
}

export const data = (value: Data | undefined): Value => ({ kind: "data", data: value });

export function unknown(what = "this expression"): never {
  return untranslatable(`no step stands for ${what}`);
}

/** The value as a template can give it. */
export function dataOf(value: Value | undefined): Data {
  if (value?.kind === "body" && value.path.every((key) => /^[\w-]+$/.test(String(key))))
    return reference(`response.body${formatPath(value.path).slice(1)}`);
  return value?.kind === "data" && value.data !== undefined ? value.data : unknown("this value");
}

/** A name or a key, which must be written out. */
export function wordOf(value: Value | undefined): string {
  const word = dataOf(value);
  return typeof word === "string" && !word.includes("\ufdd0") ? word : unknown("a name that is computed");
}

export function numberOf(value: Value | undefined): number {
  const number = dataOf(value);
  return typeof number === "number" ? number : unknown("a bound that is not written as a number");
}

export const pathOf = (text: string): Segment[] => parseSegments(text.replace(/^(?!\[)/, ".")) ?? unknown("this path");

export function patternOf(value: Value | undefined): string {
  return value?.kind === "pattern" ? value.source : unknown("a pattern that is computed");
}

const RESPONSE_PARTS = new Map<string, "status" | "reason" | "time" | "text">([
  ["pm.response.code", "status"],
  ["responseCode.code", "status"],
  ["pm.response.status", "reason"],
  ["responseCode.name", "reason"],
  ["pm.response.responseTime", "time"],
  ["responseTime", "time"],
  ["responseBody", "text"],
]);

export function global(name: string): Value {
  const kind = RESPONSE_PARTS.get(name);
  return kind ? { kind } : { kind: "global", name };
}

export function memberOf(holder: Value, key: Segment): Value {
  if (holder.kind === "global")
    return holder.name === "responseHeaders" ? { kind: "header", name: String(key) } : global(`${holder.name}.${key}`);
  if (key === "length") return { kind: "length", of: holder };
  const isSpellable = typeof key === "number" ? key >= 0 : !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(key);
  return holder.kind === "body" && isSpellable ? { kind: "body", path: [...holder.path, key] } : unknown();
}
