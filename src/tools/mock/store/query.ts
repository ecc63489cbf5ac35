import { compareNumbers, isNumber } from "../../../json/number";
import { jsonIn } from "../../../json/parse";
import { childOf } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { singularOf } from "../../../text/names";
import { plainName } from "../replies/substitute";

/** By what each is for, the usual names of query parameters, in lower case without punctuation. */
const PARAMETERS = {
  page: /^page(?:number|no|num|index)?$/,
  size: /^(?:limit|perpage|pagesize|pagelimit|size|count|first|take|top|maxresults|itemsperpage)$/,
  offset: /^(?:offset|pageoffset|skip|start|startat|startindex)$/,
  end: /^end$/,
  cursor: /^(?:cursor|after|startingafter|(?:next)?(?:page)?(?:token|cursor)|pageafter|continuation(?:token)?|marker)$/,
  sort: /^(?:sort|sortby|orderby|ordering|sortfield)$/,
  order: /^(?:order|direction|dir|sortorder|sortdirection)$/,
  search: /^(?:q|query|search|searchterm|term|keywords?)$/,
};

export type Purpose = keyof typeof PARAMETERS;

export function purposeOf(name: string): Purpose | undefined {
  return (Object.keys(PARAMETERS) as Purpose[]).find((purpose) => PARAMETERS[purpose].test(plainName(name)));
}

const firstText = (value: Json | undefined): string | undefined =>
  value === undefined ? undefined : asText([value].flat()[0] ?? "");

function textFor(query: JsonObject, purpose: Purpose): string | undefined {
  return firstText(Object.entries(query).find(([name]) => purposeOf(name) === purpose)?.[1]);
}

export function pagingOf(query: JsonObject): { page?: number; size?: number; offset?: number; cursor?: string } {
  const numberFor = (purpose: Purpose): number | undefined => {
    const text = textFor(query, purpose) ?? "";
    return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
  };
  const [offset, end] = [numberFor("offset"), numberFor("end")];
  return {
    page: numberFor("page"),
    size: numberFor("size") ?? (end === undefined ? undefined : Math.max(0, end - (offset ?? 0))),
    offset,
    cursor: textFor(query, "cursor") || undefined,
  };
}

function compare(left: Json | undefined, right: Json | undefined): number {
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right);
  return asText(left ?? "").localeCompare(asText(right ?? ""), "en", { numeric: true });
}

const holds = (value: Json | undefined, text: string): boolean =>
  asText(value ?? "")
    .toLowerCase()
    .includes(text.toLowerCase());
const ordered =
  (test: (order: number) => boolean) =>
  (value: Json, text: string): boolean =>
    value !== null && test(compare(value, isNumber(value) ? jsonIn(text) : text));
const equals = (value: Json, text: string): boolean =>
  asText(value) === text || (isNumber(value) && compare(value, jsonIn(text)) === 0);

/** A parameter's name around a field's name, and its test. */
const FILTERS: [pattern: RegExp, test: (value: Json, text: string) => boolean][] = [
  [/^(?:filter|where)?(.+)$/, equals],
  [/^(?:(.+)(?:gte|min|from)|min(.+))$/, ordered((order) => order >= 0)],
  [/^(?:(.+)(?:lte|max|to)|max(.+))$/, ordered((order) => order <= 0)],
  [/^(.+)(?:gt|after)$/, ordered((order) => order > 0)],
  [/^(.+)(?:lt|before)$/, ordered((order) => order < 0)],
  [/^(.+)ne$/, (value, text) => !equals(value, text)],
  [/^(.+)(?:like|contains)$/, holds],
];

/** The field `author` for the name `authorId`, where a row holds the whole thing that a request names by its id. */
export function holderOf(name: string, fields: string[]): string | undefined {
  return fields.find((field) => `${plainName(field)}id` === plainName(name));
}

/** The rows that the query's filters and search leave, in the order that it asks for. */
export function selectRows(
  rows: JsonObject[],
  query: JsonObject,
  fields: string[],
  sortedBy?: { field: string; isDescending: boolean },
): JsonObject[] {
  const fieldNamed = (name: string | undefined): string | undefined =>
    fields.find((field) => plainName(field) === name) ??
    fields.find((field) => name && (singularOf(plainName(field)) === name || plainName(field) === singularOf(name)));
  let selected = rows;
  for (const [parameter, given] of Object.entries(query)) {
    const texts = [given]
      .flat()
      .map(asText)
      .filter((text) => text !== "");
    if (texts.length === 0 || (purposeOf(parameter) && !fields.includes(parameter))) continue;
    const holder = fieldNamed(plainName(parameter)) ? undefined : holderOf(parameter, fields);
    if (holder)
      selected = selected.filter((row) => texts.some((text) => equals(childOf(row[holder], "id") ?? null, text)));
    for (const [pattern, test] of holder ? [] : FILTERS) {
      const field = fieldNamed(pattern.exec(plainName(parameter))?.slice(1).find(Boolean));
      if (field === undefined) continue;
      selected = selected.filter((row) =>
        [row[field] ?? null].flat().some((value) => texts.some((text) => test(value, text))),
      );
      break;
    }
  }
  const search = textFor(query, "search");
  if (search)
    selected = selected.filter((row) =>
      Object.values(row).some((value) => typeof value === "string" && holds(value, search)),
    );

  const [, minus, name, direction = textFor(query, "order") ?? ""] =
    /^(-?)\s*([^\s,:]+)(?:[\s,:]+(\w+))?/.exec(textFor(query, "sort") ?? "") ?? [];
  const asked = fieldNamed(name && plainName(name));
  const order = asked ? { field: asked, isDescending: minus === "-" || /^desc/i.test(direction) } : sortedBy;
  return order
    ? selected.toSorted((left, right) => compare(left[order.field], right[order.field]) * (order.isDescending ? -1 : 1))
    : selected;
}
