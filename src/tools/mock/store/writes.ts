import { isNumber } from "../../../json/number";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { fieldOf, fingerprint, isObject } from "../../../json/value";
import { exampleOf } from "../../../template/example";
import { uuidFor } from "../../../template/example/types";
import { anything } from "../../../template/ops/build";
import { lowerCaseWords, wordsOf } from "../../../text/names";
import { fieldsOf, typedAs } from "../fields";
import { differencesInRequest } from "../matching/differences";
import { substitutionsOf } from "../matching/progress";
import { marker, substitutedIn } from "../replies/substitute";
import type { MockRequest } from "../request";
import { SAMPLE_HOST, UUID } from "../request";
import { markersOf } from "../stub";
import type { View } from "./collections";
import { sampleRowOf } from "./collections";
import { holderOf } from "./query";
import type { Column, RowSchema } from "./schema";
import { keySubstitutions, parentFields } from "./seed";
import type { Table } from "./tables";

/** Why the store takes no write: a sentence for the 501. */
export class WriteRefusal {
  constructor(readonly cause: string) {}
}

const isTimeField = (name: string): boolean =>
  /\b(?:created|updated|modified|inserted)(?: (?:at|on|time|date))?$/.test(lowerCaseWords(name));
const isUpdateTime = (name: string): boolean => isTimeField(name) && /updated|modified/i.test(name);

/** Finds a row of another collection, by what such a thing is called and its key. */
export type RowFinder = (noun: string, key: Json) => JsonObject | undefined;

/** The fields of a request that go into a row. `current` is the row that it changes. */
export function fieldsToStore(
  schema: RowSchema,
  call: MockRequest,
  current: JsonObject | undefined,
  findRow: RowFinder,
): JsonObject | WriteRefusal {
  const isForm = /form/.test(String(call.parts.headers["content-type"]));
  const stored: [string, Json][] = [];
  for (const [name, value] of Object.entries(schema.fieldsSentIn(call))) {
    const column = schema.columns.get(name);
    // A client may send back the whole row that it read.
    const isKept =
      current &&
      (name === schema.collection.key ||
        isTimeField(name) ||
        fingerprint(current[name] ?? null) === fingerprint(value));
    if (isKept && column && (!schema.writable.has(name) || name === schema.collection.key)) continue;
    if (!schema.writable.has(name) && (!column || current))
      return new WriteRefusal(`No contract sends the field ${name}.`);
    // A request may name a thing by its id where the response has the whole thing.
    const holder = column ? undefined : holderOf(name, [...schema.columns.keys()]);
    const held = holder && embedded(schema.columns.get(holder) as Column, value, findRow(holder, value));
    if (holder && held) stored.push([holder, held]);
    if (!column || (column.sent.length > 0 && column.sent.every((sent) => typedAs(sent, column, isForm) === undefined)))
      continue;
    const typed = typedAs(value, column, isForm);
    if (typed === undefined)
      return new WriteRefusal(`The contracts do not allow this value for ${name}, and none says how it is refused.`);
    stored.push([name, typed]);
  }
  return Object.fromEntries(stored);
}

/** The thing with this id, as a column shows such things. */
function embedded({ sample, accepts }: Column, id: Json, row: JsonObject = {}): JsonObject | undefined {
  if (!isObject(sample?.value) || !("id" in sample.value)) return undefined;
  const shown = Object.entries(sample.value).map(([name, value]) => [name, fieldOf(row, name) ?? value]);
  return [Object.fromEntries(shown), sample.value].map((fields) => ({ ...fields, id })).find(accepts);
}

function isOptionalIn({ template }: View, name: string): boolean {
  return fieldsOf(template ?? anything()).some(
    ({ key, presence, overrides }) => key === name && (overrides ?? { presence }).presence === "optional",
  );
}

/** The row that a POST makes. What the caller did not send is as in the contract's response, with a new key and time. */
export function newRow(
  schema: RowSchema,
  view: View,
  call: MockRequest,
  sent: JsonObject,
  table: Table,
  serial: number,
): JsonObject | WriteRefusal {
  const [{ stub }, { key }] = [view, schema.collection];
  const sample = sampleRowOf(view) ?? {};
  const others = Object.fromEntries(
    [...schema.columns].flatMap(([name, { sample }]) => (sample ? [[name, sample.value]] : [])),
  );
  const value = sent[key] ?? (schema.columns.has(key) ? newKey(schema, sent, table, serial) : serial);
  if (value === undefined) return new WriteRefusal(`No new value was found for ${key}.`);
  if (table.rows.has(asText(value)))
    return new WriteRefusal(`A row with this ${key} exists, and no contract says what happens then.`);

  const substitutions = [
    ...keySubstitutions(stub, schema, call.parts.path, value),
    ...stub.fresh.map((old) =>
      marker(old, UUID.test(old) ? uuidFor(`${old} ${serial}`) : old.replace(/\d{4,}/, String(serial)), call),
    ),
    ...substitutionsOf(differencesInRequest(stub.call.parts, call.parts), markersOf(stub), call),
    marker(SAMPLE_HOST, call.host, call),
  ];
  const row = { ...others, ...sample };
  for (const name of schema.writable) if (isOptionalIn(view, name)) delete row[name];
  for (const [name, column] of schema.columns) {
    const own = substitutedIn(row[name] ?? null, substitutions, name);
    if (name in row && column.accepts(own)) row[name] = own;
  }
  return {
    ...row,
    ...timesOf(schema, isTimeField),
    ...parentFields(schema, call.parts.path),
    ...sent,
    ...(schema.columns.has(key) && { [key]: value }),
  };
}

/** PATCH merges. PUT replaces, so a field that it leaves out is as in a new row, or is gone if it is optional. */
export function changedRow(
  schema: RowSchema,
  view: View,
  call: MockRequest,
  sent: JsonObject,
  current: JsonObject,
): JsonObject {
  const row = { ...current };
  const given = schema.fieldsSentIn(call);
  const [made] = schema.collection.operations.get("POST") ?? [];
  for (const name of call.method === "PUT" ? schema.writable : []) {
    if (name in given || name === schema.collection.key) continue;
    const usual = made && !(name in schema.fieldsSentIn(made.stub.call)) ? sampleRowOf(made)?.[name] : undefined;
    if (isOptionalIn(view, name)) delete row[name];
    else if (usual !== undefined) row[name] = usual;
    else if (schema.columns.get(name)?.rule && schema.columns.get(name)?.accepts(null)) row[name] = null;
  }
  return { ...row, ...timesOf(schema, isUpdateTime), ...sent };
}

/** The present moment, for each such field, in the first form that it accepts. */
function timesOf({ columns }: RowSchema, isWanted: (name: string) => boolean): JsonObject {
  const now = new Date();
  const iso = now.toISOString();
  const entries = [...columns].flatMap(([name, { accepts, rule, sample }]) => {
    if (!rule || !isWanted(name)) return [];
    const seconds = Math.floor(now.getTime() / 1000);
    const forms = isNumber(sample?.value)
      ? Number(sample.value) > 1e11
        ? [now.getTime()]
        : [seconds]
      : [iso, `${iso.slice(0, 19)}Z`, iso.slice(0, 19), iso.slice(0, 10)];
    return forms
      .filter(accepts)
      .slice(0, 1)
      .map((form) => [name, form]);
  });
  return Object.fromEntries(entries);
}

function newKey(
  { columns, collection: { key } }: RowSchema,
  sent: JsonObject,
  { rows }: Table,
  serial: number,
): Json | undefined {
  const { accepts, rule, sample } = columns.get(key) as Column;
  const isFree = (value: Json | undefined): value is Json =>
    value !== undefined && accepts(value) && !rows.has(asText(value));
  const title = [sent.title, sent.name].find((each) => typeof each === "string");
  const slug =
    /slug|handle|path/i.test(key) && title
      ? wordsOf(title.normalize("NFKD").replace(/\P{ASCII}/gu, ""))
          .join("-")
          .toLowerCase()
      : "";
  const old = String(sample?.value);
  const forms = [
    ...(slug ? [slug, `${slug}-${serial}`] : []),
    ...(typeof sample?.value === "string" ? [] : [serial]),
    UUID.test(old) ? uuidFor(`${key} ${serial}`) : old.replace(/\d*$/, String(serial)),
  ];
  const simple = forms.find(isFree);
  if (simple !== undefined || !rule) return simple;
  for (let attempt = 0; attempt < 20; attempt++) {
    const value = exampleOf(rule, { name: key, variant: serial + attempt * 7919 });
    if (isFree(value)) return value;
  }
  return undefined;
}
