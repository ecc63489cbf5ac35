import { escapeRegExp, escapeUnits } from "../../../text/words";
import { variablesIn } from "../common/marked-text";
import { untranslatable } from "../common/pending";
import { regexOf } from "./pattern";

const literally = (text: string): string => escapeRegExp(text).replace(/[\p{Cc}\u2028\u2029]/gu, escapeUnits);

/** The pattern of a text whose segment, as `split` takes it, is `wanted`. Without that, the segment is its group. */
function segmentPattern(operator: string, wanted?: string): string | undefined {
  const [, separator, index, most] = /^split\((.),\s+(\d+),\s+(\d+|-1)\)$/.exec(operator) ?? [];
  if (!separator || (most !== "-1" && Number(index) > Number(most))) return undefined;
  const [mark, isRest] = [literally(separator), Number(index) === Number(most)];
  if (!isRest && wanted?.includes(separator)) return undefined;
  const before = index === "0" ? "" : `(?:[^${mark}]*${mark}){${index}}`;
  if (wanted === undefined) return `/^${before}(${isRest ? "[^]" : `[^${mark}]`}*)/`;
  return `/^${before}${literally(wanted)}${isRest ? "$" : `(?:${mark}|$)`}/`;
}

const noEqual = (operator: string): never => untranslatable(`\`${operator.replace(/\(.*/s, "")}\` has no equal here`);

/** The template of a text from which the operator makes `wanted`. */
export function yielding(operator: string, wanted: string | undefined): string {
  const isPlain = wanted !== undefined && variablesIn(operator + wanted).length === 0;
  return (isPlain && segmentPattern(operator, wanted)) || noEqual(operator);
}

/** A pattern whose first group is what the operator gives. `sub` is one only if it keeps that group of the whole text. */
export function capturing(operator: string): string {
  if (variablesIn(operator).length > 0) noEqual(operator);
  const whole = /^sub\(\/((?:\^|\.\*)[^|]*(?:(?<!\\)\$|\.[*+]\)?))\/,\s+\\1\)$/.exec(operator)?.[1];
  return whole ? regexOf(whole) : (segmentPattern(operator) ?? noEqual(operator));
}
