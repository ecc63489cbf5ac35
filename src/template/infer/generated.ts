import { isNumber, type JsonNumber, spellNumber } from "../../json/number";
import type { Json } from "../../json/value";
import { hints } from "./names";
import { ANY, isGap, joined, type Part, splitParts } from "./parts";
import { base64Form, wordForm } from "./random";

/** Where a kind of generated value may stand in a text, and its pattern. Undefined if this find is not one. */
type Form = [find: RegExp, recognise: (found: string, key: string) => Part[] | undefined];

const DAY = 86_400_000;
const LOWEST_FREE_PORT = 1024;
const always = (pattern: string) => (): Part[] => [{ pattern }];

const TIMES: Form[] = [
  [/\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?:Z| ?[+-]\d\d:?\d\d)?(?: m=\+[\d.]+)?/gi, () => [ANY]],
  [/(?:[A-Z][a-z]{2},? )?(?:\d\d? [A-Z][a-z]{2}|[A-Z][a-z]{2} +\d\d?,?)(?: \d{4})? \d\d:\d\d:\d\d/g, () => [ANY]],
  [/\b\d{1,4}([/.])\d\d?\1\d{1,4},? \d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:\s[AP]M)?/gi, () => [ANY]],
  [/\b\d{4}-\d\d-\d\d\b/g, (day) => (Math.abs(Date.parse(day) - Date.now()) < 2 * DAY ? [ANY] : undefined)],
  [/\b20\d{6}T\d{6}/g, always("\\d{8}T\\d{6}")],
  [/(?<![\w.])\d+(?:\.\d{3,}m?s|(?:\.\d+)?[nµ]s)\b/g, () => [ANY]],
  [/(?<![\w.])\d{10}\.\d+/g, (found, key) => (isEpoch(found, key) ? [{ pattern: "\\d{10}(\\.\\d+)?" }] : undefined)],
  [
    /(?<![A-Za-z\d])\d{10}(?:\d{3})?(?![A-Za-z\d])/g,
    (found, key) => (isEpoch(found, key) ? [{ pattern: `\\d{${found.length}}` }] : undefined),
  ],
];

/** Spares most names and words the search. */
const MAY_BE_GENERATED = /\d|[A-Z][a-z_+/-]*[A-Z]|\/tmp\/|\/var\//;
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;

/** An earlier form takes its text before a later one sees it. */
const FORMS: Form[] = [
  [/\beyJ[\w-]+\.[\w-]+\.[\w-]*/g, always("eyJ[\\w-]+\\.[\\w-]+\\.[\\w-]*")],
  [UUID, (found) => [{ pattern: /[A-F]/.test(found) ? "[0-9A-F-]{36}" : "[0-9a-f-]{36}" }]],
  [/^[\w+/-]{16,}={0,2}$/g, base64Form],
  ...TIMES,
  [/(?<=(?:\d\.\d{1,3}|localhost|\]):)\d{4,5}\b|(?<=[a-z]:)[3-6]\d{4}\b/g, always("\\d+")],
  [/(?<=\/(?:tmp|var\/folders\/[^/]+\/[^/]+\/T)\/)[^/\s"']+/g, always("[^/]+")],
  [
    /(?<![\w.-])\d{1,7}-(?=\d*[a-f])[\da-f]{16,}\b/g,
    (found) => [{ pattern: `\\d+-[0-9a-f]{${found.length - found.indexOf("-") - 1}}` }],
  ],
  [/\b[\da-f]{2}(?::[\da-f]{2}){5,}\b/gi, (found) => [{ pattern: `[0-9A-Fa-f:]{${found.length}}` }]],
  [/\b[A-Z\d]{4,8}(?:-[A-Z\d]{4,8}){2,}\b/g, groupsForm],
  // A field's name speaks for its whole value, and not for each word of a longer text.
  [/(?<=^(?:(?:W\/)?")?)[\w-]{6,}(?="?$)/g, wordForm],
  [/[\w-]{6,}/g, (word) => wordForm(word, "")],
];

/** The text, with a gap for each part that a server has plainly generated. `key` is its field's name. */
export function generatedParts(parts: Part[], key: string): Part[] {
  const [whole] = parts;
  if (!parts.some((part) => typeof part === "string" && MAY_BE_GENERATED.test(part))) return joined(parts);
  if (typeof whole === "string" && /^\d[\d.µa-z]*$/.test(whole) && isMeasure(whole, key)) return [ANY];
  return joined(FORMS.reduce((rest, [find, form]) => splitParts(rest, find, (found) => form(found, key)), parts));
}

export function isGenerated(value: Json, key: string): boolean {
  if (typeof value === "string") return generatedParts([value], key).some(isGap);
  return isNumber(value) && (isLongId(value, key) || isEpoch(spellNumber(value), key) || isReading(value, key));
}

/** Whether it names one thing. Two equal times or readings may be chance, but two equal ids are not. */
export function isIdentifier(value: Json, key: string): boolean {
  if (isNumber(value)) return isLongId(value, key);
  if (typeof value !== "string" || isMeasure(value, key) || !isGenerated(value, key)) return false;
  const timeless = TIMES.reduce((rest, [find]) => rest.replace(find, ""), value);
  return value.search(UUID) >= 0 || /[A-Za-z\d]{4}/.test(timeless);
}

/** Seconds, or thousandths, millionths or billionths of them, from 2014 to 2036 unless the name says that it is a time. */
function isEpoch(spelling: string, key: string): boolean {
  if (!/^\d{10}(?:\d{3}){0,3}(?:\.\d+)?$/.test(spelling) || hints(key, "fixed")) return false;
  const seconds = Number(spelling.slice(0, 10));
  return hints(key, "time") || (seconds > 1.4e9 && seconds < 2.1e9 && seconds % 1e6 !== 0 && seconds % 2 ** 20 !== 0);
}

function isLongId(value: JsonNumber, key: string): boolean {
  const digits = /^-?(\d+)$/.exec(spellNumber(value))?.[1]?.length ?? 0;
  return digits >= 8 && !hints(key, "fixed") && (hints(key, "id") || (digits >= 15 && !isLimit(value)));
}

/** A round number, or the largest of its type. */
function isLimit(value: JsonNumber): boolean {
  return (
    /0{6}$/.test(spellNumber(value)) || Math.abs(((Math.log2(Math.abs(Number(String(value)))) + 0.5) % 1) - 0.5) < 1e-9
  );
}

/** Nobody sets a value to six digits after the point: it was measured. */
function isReading(value: JsonNumber, key: string): boolean {
  const spelling = spellNumber(value);
  return isMeasure(spelling, key) || (/\.(?=\d{6})0*[1-9]\d{3}/.test(spelling) && !hints(key, "fixed"));
}

function isMeasure(spelling: string, key: string): boolean {
  if (hints(key, "port")) return Number(spelling) >= LOWEST_FREE_PORT;
  // A lifetime that is not whole minutes has been running down.
  if (hints(key, "countdown")) return Number(spelling) > 60 && Number(spelling) % 60 !== 0;
  return hints(key, "measure") && !hints(key, "fixed");
}

/** Groups of one length, as in a licence key. */
function groupsForm(found: string): Part[] | undefined {
  const groups = found.split("-");
  const size = found.indexOf("-");
  if (groups.some((group) => group.length !== size) || !/[A-Z]\d|\d[A-Z]/.test(found)) return undefined;
  return [{ pattern: `[A-Z0-9]{${size}}(-[A-Z0-9]{${size}}){${groups.length - 1}}` }];
}
