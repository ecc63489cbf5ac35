import { compareNumbers, isNumber, type JsonNumber } from "../../../json/number";
import type { Scalar } from "../../../json/value";
import type { Syntax } from "../../syntax/syntax";
import type { Bounds } from "../tree";
import { isFormat, type TypeName } from "../type-names";
import { arithmeticWords } from "../values/arithmetic";
import { instantOf } from "../values/time";
import type { Call } from "./call";

type Option = "min" | "max" | "loose" | "minLength" | "maxLength";

function optionsFor(type: TypeName | undefined): Option[] {
  if (type === "Number" || type === "Integer" || type === "Timestamp") return ["min", "max"];
  if (type === "Date") return ["min", "max", ...optionsFor("String")];
  if (type === "DateTime") return [...optionsFor("Date"), "loose"];
  return type && (type === "String" || type === "Array" || isFormat(type)) ? ["minLength", "maxLength"] : [];
}

/** The options of a `Wildcard`. A shape or a custom wildcard has no `type`, and takes none. */
export function readBounds(call: Call, type: TypeName | undefined): Bounds {
  if (call.args.length < 2) return {};
  const options = call.options(1, optionsFor(type));
  const [minLength, maxLength] = [call.amount(options.minLength), call.amount(options.maxLength)];
  checkRange(call, minLength, maxLength);
  if (type === "DateTime" || type === "Date" || type === "Timestamp") {
    const loose = call.scalar(options.loose, "true or false", (value) => typeof value === "boolean");
    return { minLength, maxLength, loose, ...readPeriod(call, type, options) };
  }
  const [min, max] = [call.number(options.min), call.number(options.max)];
  checkRange(call, min, max);
  return { min, max, minLength, maxLength };
}

function readPeriod(call: Call, type: TypeName, { min, max }: { min?: Syntax; max?: Syntax }): Bounds {
  // As the bound of a date, 2026 or 20260105 is not meant as some seconds into 1970.
  const isInstant = (value: Scalar): value is string | JsonNumber =>
    (typeof value === "string" || isNumber(value)) &&
    instantOf(String(value)) !== undefined &&
    (type === "Timestamp" || String(value).length > 8);
  const what = 'a time such as "2026-01-05T09:30:00Z", "2026-01-05" or ${now - 5 minutes}';
  const [earliest, latest] = [min, max].map((bound) => call.scalar(bound, what, isInstant)?.toString());
  if (earliest && latest && instantOf(earliest)?.gt(instantOf(latest) ?? 0)) refuseRange(call, earliest, latest);
  const wordsOf = (bound: Syntax | undefined, value: string | undefined): string | undefined => {
    if (bound?.kind !== "variable") return value ?? (bound && call.source.text.slice(bound.start, bound.end));
    return bound.arithmetic
      ? arithmeticWords(bound.arithmetic)
      : call.source.text.slice(bound.start + 2, bound.end - 1).trim();
  };
  return { earliest, latest, period: (min || max) && { from: wordsOf(min, earliest), to: wordsOf(max, latest) } };
}

export function checkRange(call: Call, low: JsonNumber | undefined, high: JsonNumber | undefined): void {
  if (low !== undefined && high !== undefined && compareNumbers(low, high) > 0) refuseRange(call, low, high);
}

function refuseRange(call: Call, low: JsonNumber | string, high: JsonNumber | string): never {
  const problem = `the lower bound ${low} is above the upper bound ${high}`;
  return call.fail(problem, call.args[1], "Nothing could match. Change one of them.");
}
