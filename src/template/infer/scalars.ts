import { isNumber, spellNumber } from "../../json/number";
import { fingerprint, type Json, type Scalar } from "../../json/value";
import { bindTemplate } from "../bind/binder";
import type { TypeName } from "../bind/type-names";
import { compile } from "../match/compile";
import { typeTest } from "../match/kinds/wildcard";
import { quoteForTemplate } from "../print/node";
import { generatedParts, isGenerated } from "./generated";
import { type Seen, unknown, valuesOf } from "./known";
import { mergeParts } from "./merge";
import { hints, type Place } from "./names";
import { ANY, isVariable, type Part, printParts, saysSomething } from "./parts";

/**
 * How much of the values is written. `exact` is for one place in each sample, and `items` for the items of a list:
 * both keep what never differs. `kind` keeps only the form, and `secret` only the type.
 */
export type Grain = "exact" | "items" | "kind" | "secret";

export const MOST_CHOICES = 4;
const FORMATS: TypeName[] = ["UUID", "DateTime", "LocalDateTime", "Date", "Email", "Time", "IPv4", "IPv6", "Duration"];
/** Times as databases write them. */
const NEAR_FORMATS = ["Wildcard(DateTime, { loose: true })", String.raw`/^\d{4}-\d\d-\d\d [\d:.]+$/`];
const WORD = /^(?:[A-Z]?[a-z]+(?:[ _-]?[A-Z]?[a-z]+){0,2}|[A-Z]+(?:_[A-Z]+){0,2})$/;
const LONGEST_WORD = 24;

/** The values must be of one kind. */
export function recordScalars(seen: Seen<Scalar>[], grain: Grain, place: Place): string {
  const values = distinct(valuesOf(seen));
  const [first] = values as [Scalar];
  const variable = variableFor(seen, place, values.length > 1 && grain === "exact");
  if (variable) return variable;
  if (grain === "secret") return wildcardFor(values, place);
  const mayKeep = grain !== "kind" && !values.some((value) => isGenerated(value, place.key));
  if (typeof first !== "string") return mayKeep && values.length === 1 ? spell(first) : wildcardFor(values, place);

  const texts = seen as Seen<string>[];
  const isEcho = values.length === 1 && texts.every(({ value, known }) => known.isWritten(value));
  if (isEcho && grain !== "kind") return spell(first);
  let [parts, isPlain] = partsIn(texts, place);
  // A variable that only some of them hold hides the form that they all have.
  if (!saysSomething(parts)) [parts, isPlain] = partsIn(valuesOf(texts).map(unknown), place);
  if (mayKeep && isPlain && values.length === 1) return spell(first);
  if (mayKeep && areChoices(values as string[], texts.length, grain)) return `OneOf(${values.map(spell).join(", ")})`;
  // What the plain items of one list happen to share is no promise.
  const hasForm = saysSomething(parts) && (grain === "exact" || !isPlain);
  return hasForm && (parts.some(isVariable) || !formatOf(values)) ? printParts(parts) : wildcardFor(values, place);
}

export function variableFor(seen: Seen<Scalar>[], place: Place, hasVaried = false): string | undefined {
  const spellings = ({ value, known }: Seen): string[] => known.spellingsOf(value, place, hasVaried);
  return spellings(seen[0] as Seen).find((spelling) => seen.every((each) => spellings(each).includes(spelling)));
}

/** The parts that fit all the texts, and whether one of those holds nothing generated. */
export function partsIn(texts: Seen<string>[], { key }: Place): [parts: Part[], isPlain: boolean] {
  let merged: Part[] | undefined;
  let isPlain = false;
  for (const { value, known } of texts) {
    const parts = generatedParts(known.partsOf(value), key);
    isPlain ||= parts.every((part) => typeof part === "string");
    merged = merged ? mergeParts(merged, parts) : parts;
    if (merged.length === 1 && merged[0] === ANY) break;
  }
  return [merged ?? [], isPlain];
}

/** A few words that recur, or an old and a new one, are the states of something. */
function areChoices(words: string[], amount: number, grain: Grain): boolean {
  const recur = grain === "exact" ? words.length === 2 : words.length * 2 <= amount;
  return recur && words.length > 1 && words.length <= MOST_CHOICES && words.every(isWord);
}

export function isWord(value: Json): boolean {
  return typeof value === "string" && value.length <= LONGEST_WORD && WORD.test(value);
}

export function spell(value: Scalar): string {
  return typeof value === "string" ? quoteForTemplate(value) : isNumber(value) ? spellNumber(value) : String(value);
}

export function distinct<Value extends Json>(values: Value[]): Value[] {
  return [...new Map(values.map((value) => [fingerprint(value), value])).values()];
}

function formatOf(values: Scalar[]): TypeName | undefined {
  return FORMATS.find((name) => values.every(typeTest(name)));
}

function wildcardFor(values: Scalar[], place: Place): string {
  const type = typeFor(values, place);
  const near =
    type === "String" && NEAR_FORMATS.find((form) => values.every(compile(bindTemplate({ text: form }, {})).accepts));
  return near || `Wildcard(${type})`;
}

export function typeFor(values: Scalar[], { key }: Place): TypeName {
  if (values.every(typeTest("Boolean"))) return "Boolean";
  if (values.every(isNumber)) {
    // A share or a duration may be whole by chance, and so may a number that is spelled with a point.
    return values.every((value) => /^-?\d+$/.test(spellNumber(value))) && !hints(key, "fraction")
      ? "Integer"
      : "Number";
  }
  // Any text with a colon in it may be a URI, so only web addresses are called one.
  const isLink = (value: Json): boolean => typeTest("URL")(value) && /^https?:/.test(value as string);
  return formatOf(values) ?? (values.every(isLink) ? "URL" : "String");
}
