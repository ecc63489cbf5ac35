import { isInteger, isNumber } from "../../../json/number";
import { childOf } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import type { Node } from "../../../template/bind/tree";
import { unwrap } from "../../../template/bind/tree";
import { exampleOf } from "../../../template/example";
import { typeTest } from "../../../template/match/kinds/wildcard";
import { anything, atPath, ofType } from "../../../template/ops/build";
import { isAnything, isChoice, typesOf } from "../../../template/ops/inspect";
import { singularOf } from "../../../text/names";
import { fieldsOf, generalRuleOf, typedAs } from "../fields";
import { foundIn, SHORTEST_MARKER } from "../find-values";
import type { Substitution } from "../matching/progress";
import { marker, plainName, substitutedIn } from "../replies/substitute";
import { isRead, UUID } from "../request";
import type { Stub } from "../stub";
import { ANY, isNotFound, markersOf } from "../stub";
import type { View } from "./collections";
import { sampleRowOf } from "./collections";
import { pagingOf } from "./query";
import type { RowSchema } from "./schema";

const ROWS = { top: 25, nested: 12 };
const LARGEST_PAGE_SEEDED = 50;

/** The first rows of a collection below these parents: those that contracts fix, and then enough for a few pages. */
export function seedOf(schema: RowSchema, path: string[], parentNumber: number): JsonObject[] {
  const { collection } = schema;
  const { pattern, key, operations, stubs } = collection;
  const depth = pattern.length;
  const isHere = ({ call }: Stub): boolean => path.every((segment, index) => call.parts.path[index] === segment);
  // A key is fixed if the contract writes it, and did not get it from an earlier response or from a variable.
  const fixedKeyOf = (stub: Stub): string | undefined => {
    const text = stub.pattern.length > depth && isHere(stub) ? stub.call.parts.path[depth] : undefined;
    const isRow = stub.pattern[depth] === ANY || operations.get("GET row")?.some((view) => view.stub === stub);
    const isFirst = stub.earlier.every(({ call }) => isRead(call) || !call.pathname.startsWith(`/${path.join("/")}`));
    return isRow && isFirst && !markersOf(stub).some((marker) => text?.includes(marker)) ? text : undefined;
  };
  const absent = new Set(stubs.filter((stub) => isNotFound(stub) && stub.pattern.length === depth + 1).map(fixedKeyOf));
  const fixed = new Map<string, JsonObject>();
  for (const stub of stubs.filter(({ reply }) => reply.status < 400)) {
    const text = fixedKeyOf(stub);
    const view = operations.get("GET row")?.find((each) => each.stub === stub);
    if (text !== undefined) fixed.set(text, { ...(view && exactFieldsOf(view)), ...fixed.get(text) });
  }
  const lists = (operations.get("GET") ?? []).filter(({ stub }) => isHere(stub));
  // A filter's contract needs rows that it finds.
  const filtered = lists.map(exactFieldsOf).filter((fields) => Object.keys(fields).length > 0);

  const sizes = lists
    .map(({ stub }) => pagingOf(stub.call.parts.query).size ?? 0)
    .filter((size) => size <= LARGEST_PAGE_SEEDED);
  const amount = Math.max(
    pattern.includes(ANY) ? ROWS.nested : ROWS.top,
    ...sizes.map((size) => Math.ceil(size * 2.5)),
  );
  const make = rowMaker(schema, path);
  const rows = new Map<string, JsonObject>();
  const offset = parentNumber * 100;
  for (const [text, fields] of fixed) {
    const value = typedAs(text, schema.columns.get(key) ?? { accepts: () => true }, true) ?? text;
    rows.set(text, make(offset + rows.size, { [key]: value, ...fields }));
  }
  for (let number = 0, made = 0; rows.size < amount && number < amount * 4; number++) {
    const row = make(offset + number, filtered[made] ?? {});
    const text = row[key] === undefined ? String(number) : asText(row[key]);
    if (rows.has(text) || absent.has(text) || schema.repeatedField(row, rows.values())) continue;
    rows.set(text, row);
    made++;
  }
  const numberOf = (row: JsonObject): number => (isNumber(row[key]) ? Number(row[key]) : 0);
  return [...rows.values()].sort((left, right) => numberOf(left) - numberOf(right));
}

/** The fields that a view's template gives exact values. */
function exactFieldsOf(view: View): JsonObject {
  const exact = new Set(
    fieldsOf(view.template ?? anything()).flatMap((field) =>
      generalRuleOf({ ...field, overrides: undefined }) || isAnything(field.node) ? [] : field.key,
    ),
  );
  const entries = Object.entries(sampleRowOf(view) ?? {});
  return Object.fromEntries(
    entries.filter(([name, value]) => exact.has(name) && foundIn(value, markersOf(view.stub)).length === 0),
  );
}

/** Gives a function that makes the row of a number, with some fields given. */
export function rowMaker(schema: RowSchema, path: string[]): (number: number, given: JsonObject) => JsonObject {
  const { key, pattern, stubs } = schema.collection;
  const filters = new Set(stubs.flatMap(({ call }) => Object.keys(call.parts.query).map(plainName)));
  const name = singularOf(pattern.at(-1) ?? "");
  const rules = [...schema.columns].flatMap(([field, { rule, sample }]): [string, Node][] => {
    const varies = field === key || schema.writable.has(field) || filters.has(plainName(field));
    const own = rule ?? (varies && sample ? ruleLike(sample.value) : undefined);
    return own ? [[field, own]] : [];
  });
  return (number, given) => {
    const row: JsonObject = {};
    for (const [index, [field, rule]] of rules.entries()) {
      // Choices must not all change in step, or some pairs of values would never occur.
      const turn = number + (field === key || !isChoiceOrFlag(rule) ? 0 : Math.floor(number / (index + 2)));
      const value = childOf(exampleOf(atPath([field], rule), { name, variant: turn, choice: turn, levels: 3 }), field);
      if (value !== undefined) row[field] = value;
    }
    Object.assign(row, parentFields(schema, path), given);
    const entries = Array.from(schema.columns, ([field, { sample }]): [string, Json | undefined] => [
      field,
      field in row
        ? row[field]
        : sample && substitutedIn(sample.value, keySubstitutions(sample.stub, schema, path, row[key]), field),
    ]);
    return Object.fromEntries(entries.filter((entry): entry is [string, Json] => entry[1] !== undefined));
  };
}

const isChoiceOrFlag = (rule: Node): boolean => isChoice(unwrap(rule)) || typesOf(rule).join() === "boolean";

function ruleLike(value: Json): Node | undefined {
  if (typeof value === "string")
    return ofType(
      UUID.test(value)
        ? "UUID"
        : ((["Email", "DateTime", "Date"] as const).find((type) => typeTest(type)(value)) ?? "String"),
    );
  return typeof value === "boolean"
    ? ofType("Boolean")
    : isNumber(value)
      ? ofType(isInteger(value) ? "Integer" : "Number")
      : undefined;
}

/** The fields that name a row's parents, such as `productId` below `/products/7`. */
export function parentFields({ columns, collection: { pattern } }: RowSchema, path: string[]): JsonObject {
  const entries = [...columns].flatMap(([field, column]) =>
    path.flatMap((segment, index): [string, Json][] => {
      const isParent = pattern[index] === ANY && plainName(field) === `${singularOf(plainName(pattern[index - 1]))}id`;
      const value = isParent ? typedAs(segment, column, true) : undefined;
      return value === undefined ? [] : [[field, value]];
    }),
  );
  return Object.fromEntries(entries);
}

/** Puts a row's own path in place of that of a stub's sample, as in a link to itself. */
export function keySubstitutions(
  stub: Stub,
  { collection }: RowSchema,
  path: string[],
  key: Json | undefined,
): Substitution[] {
  const { call } = stub;
  const own = key === undefined ? path : [...path, asText(key)];
  const inPath = own.flatMap((to, index): Substitution[] => {
    const from = call.parts.path[index];
    const isMarker = markersOf(stub).includes(from ?? "");
    return from === undefined || from === to ? [] : [{ kind: "value", at: ["path", index], from, to, isMarker, call }];
  });
  const view =
    call.method === "POST" ? collection.operations.get("POST")?.find((each) => each.stub === stub) : undefined;
  const made = view && sampleRowOf(view)?.[collection.key];
  return made === undefined || key === undefined
    ? inPath
    : [
        ...inPath,
        { ...marker(made, key, call), at: ["path", path.length], isMarker: asText(made).length >= SHORTEST_MARKER },
      ];
}
