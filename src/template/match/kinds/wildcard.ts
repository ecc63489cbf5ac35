import { compareNumbers, isInteger, isNumber } from "../../../json/number";
import { isObject, type Json } from "../../../json/value";
import { count } from "../../../text/words";
import type { Bounds, NodeOf } from "../../bind/tree";
import { type FormatName, isFormat, type TypeName } from "../../bind/type-names";
import { tighten } from "../../bind/values/time";
import type { Matcher } from "../matcher";
import { dateTimeFault, periodFault, withoutLeapSecond } from "./time";

type Test = (value: Json) => boolean;

const TYPES: Record<Exclude<TypeName, FormatName>, Test> = {
  Any: () => true,
  String: (value) => typeof value === "string",
  Number: isNumber,
  Integer: isInteger,
  Boolean: (value) => typeof value === "boolean",
  Null: (value) => value === null,
  Array: Array.isArray,
  Object: isObject,
  Timestamp: (value) =>
    typeof value === "string" ? /^\d{6,}$/.test(value) : isInteger(value) && compareNumbers(value, 100_000) >= 0,
};

let library: typeof import("@hyperjump/json-schema-formats") | undefined;

function formatTest(name: FormatName): (text: string) => boolean {
  library ??= require("@hyperjump/json-schema-formats") as NonNullable<typeof library>;
  const formats = library;
  return {
    UUID: formats.isUuid,
    Email: formats.isEmail,
    URL: formats.isUri,
    Date: formats.isDate,
    Time: (text: string) => formats.isTime(withoutLeapSecond(text)),
    DateTime: formats.isDateTime,
    LocalDateTime: (text: string) => formats.isDateTime(`${text}Z`),
    Duration: formats.isDuration,
    IPv4: formats.isIPv4,
    IPv6: formats.isIPv6,
  }[name];
}

export function typeTest(type: TypeName): Test {
  if (!isFormat(type)) return TYPES[type];
  const test = formatTest(type);
  return (value) => typeof value === "string" && test(value);
}

export function typeMatcher(node: NodeOf<"type">): Matcher {
  const { type, bounds } = node;
  const isStrictly = typeTest(type);
  const isType: Test = bounds.loose ? (value) => typeof value === "string" && isStrictly(tighten(value)) : isStrictly;
  const outside = bounds.earliest || bounds.latest ? periodFault(bounds) : undefined;
  return {
    node,
    accepts: bounded(outside ? (value) => isType(value) && !outside(value) : isType, bounds),
    hint(value) {
      if (isType(value)) return outside?.(value) ?? lengthHint(value, bounds);
      const isText = type === "DateTime" && typeof value === "string";
      return (isText && dateTimeFault(value, isStrictly)) || lengthHint(value, bounds);
    },
  };
}

export function patternMatcher(node: NodeOf<"pattern">): Matcher {
  return {
    node,
    accepts: bounded((value) => typeof value === "string" && node.regex.test(value), node.bounds),
    hint: (value) => lengthHint(value, node.bounds),
  };
}

function lengthHint(value: Json, { minLength, maxLength }: Bounds): string | undefined {
  return typeof value === "string" && (minLength ?? maxLength) !== undefined
    ? count(lengthOf(value), "character")
    : undefined;
}

function bounded(test: Test, { min, max, minLength, maxLength }: Bounds): Test {
  if (min !== undefined || max !== undefined) {
    return (value) =>
      isNumber(value) &&
      test(value) &&
      (min === undefined || compareNumbers(value, min) >= 0) &&
      (max === undefined || compareNumbers(value, max) <= 0);
  }
  if (minLength === undefined && maxLength === undefined) return test;
  return (value) => {
    if (!test(value)) return false;
    const length = lengthOf(value as string | Json[]);
    return length >= (minLength ?? 0) && length <= (maxLength ?? length);
  };
}

/** A string's length is counted in code points. */
function lengthOf(value: string | Json[]): number {
  if (typeof value !== "string") return value.length;
  let length = 0;
  for (let at = 0; at < value.length; at += (value.codePointAt(at) as number) > 0xffff ? 2 : 1) length++;
  return length;
}
