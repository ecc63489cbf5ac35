import { fieldOf, fingerprint, isObject, type Json, type JsonObject } from "../../../json/value";

const MOST_EXAMPLES = 5;
const SUBSCHEMAS = ["items", "contains", "additionalProperties", "propertyNames", "contentSchema"];

export function defined(fields: Record<string, Json | undefined>): JsonObject {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as JsonObject;
}

export function distinct<Value extends Json>(values: Value[]): Value[] {
  return [...new Map(values.map((value) => [fingerprint(value), value])).values()];
}

export function orNull(schema: JsonObject): JsonObject {
  const { type, enum: values } = schema;
  if (type === undefined) return anyOf([schema, { type: "null" }]);
  const types = distinct([type, "null"].flat());
  return defined({
    ...schema,
    type: types.length === 1 ? type : types,
    enum: Array.isArray(values) ? distinct([...values, null]) : undefined,
  });
}

/** Schemas that differ only in their examples and descriptions become one. */
export function anyOf(schemas: JsonObject[]): JsonObject {
  const kept: JsonObject[] = [];
  for (const schema of schemas.flatMap((each): JsonObject[] =>
    Object.keys(each).join() === "anyOf" ? (each.anyOf as JsonObject[]) : [each],
  )) {
    const index = kept.findIndex((known) => joined(known, schema));
    if (index < 0) kept.push(schema);
    else kept[index] = joined(kept[index] as JsonObject, schema) as JsonObject;
  }
  return kept.length === 1 ? (kept[0] as JsonObject) : { anyOf: kept };
}

/** Undefined if their rules differ. */
function joined(left: JsonObject, right: JsonObject): JsonObject | undefined {
  return zip(left, right, (key, mine, theirs) => {
    if (key === "examples") return distinct([mine ?? [], theirs ?? []].flat()).slice(0, MOST_EXAMPLES);
    if (key === "description")
      return distinct([mine ?? [], theirs ?? []].flat().flatMap((text) => String(text).split("\n\n"))).join("\n\n");
    if (mine === undefined || theirs === undefined) return undefined;
    if (key === "required")
      return fingerprint((mine as string[]).toSorted()) === fingerprint((theirs as string[]).toSorted())
        ? mine
        : undefined;
    if (key === "properties")
      return zip(mine as JsonObject, theirs as JsonObject, (_, one, other) =>
        isObject(one) && isObject(other) ? joined(one, other) : undefined,
      );
    if (SUBSCHEMAS.includes(key) && isObject(mine) && isObject(theirs)) return joined(mine, theirs);
    return fingerprint(mine) === fingerprint(theirs) ? mine : undefined;
  });
}

function zip(
  left: JsonObject,
  right: JsonObject,
  join: (key: string, mine?: Json, theirs?: Json) => Json | undefined,
): JsonObject | undefined {
  const entries: [string, Json][] = [];
  for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
    const value = join(key, fieldOf(left, key), fieldOf(right, key));
    if (value === undefined) return undefined;
    entries.push([key, value]);
  }
  return Object.fromEntries(entries);
}

/** For request bodies, which are samples and no promise: one object, in which only what all of them have is required. */
export function widened(schemas: JsonObject[]): JsonObject {
  if (!schemas.every(({ type, properties }) => type === "object" && properties)) return anyOf(schemas);
  const all = schemas.map(({ properties }) => properties as JsonObject);
  const keys = [...new Set(all.flatMap(Object.keys))];
  const having = (key: string): JsonObject[] => all.map((properties) => fieldOf(properties, key)).filter(isObject);
  const required = keys.filter((key) => having(key).length === all.length);
  return defined({
    type: "object",
    properties: Object.fromEntries(keys.map((key) => [key, widened(having(key))])),
    required: required.length > 0 ? required : undefined,
  });
}
