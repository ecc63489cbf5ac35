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
  if (schemas.some((schema) => Object.keys(schema).length === 0)) return {};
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

/** For the bodies of several scenarios: objects that share most of their fields become one, which accepts them all. */
export function mergeNearCopies(schemas: JsonObject[]): JsonObject {
  const keysOf = ({ type, properties, patternProperties }: JsonObject): string[] =>
    type === "object" && isObject(properties) && !patternProperties ? Object.keys(properties) : [];
  const isNear = (left: JsonObject, right: JsonObject): boolean => {
    const [mine, theirs] = [keysOf(left), keysOf(right)];
    return 2 * mine.filter((key) => theirs.includes(key)).length > Math.max(mine.length, theirs.length);
  };
  const lists = schemas.filter(({ type, items }) => type === "array" && isObject(items));
  const groups: JsonObject[][] = [];
  for (const schema of lists.length > 1 ? schemas.filter((each) => !lists.includes(each)) : schemas) {
    const group = groups.find(([first]) => isNear(first as JsonObject, schema));
    if (group) group.push(schema);
    else groups.push([schema]);
  }
  const objects = groups.map((group) => {
    const exact = anyOf(group);
    return exact.anyOf && group.length > 1 ? mergeObjects(group) : exact;
  });
  if (lists.length < 2) return anyOf(objects);
  const exact = anyOf(lists);
  const items = (): JsonObject => mergeNearCopies(lists.map(({ items }) => items as JsonObject));
  return anyOf([...objects, exact.anyOf ? { type: "array", items: items() } : exact]);
}

function mergeObjects(objects: JsonObject[]): JsonObject {
  const keys = [...new Set(objects.flatMap(({ properties }) => Object.keys(properties as JsonObject)))];
  // An open object allows anything in a field that it does not name.
  const choicesFor = (key: string): JsonObject[] =>
    objects.flatMap(({ properties, additionalProperties }): JsonObject[] => {
      const schema = fieldOf(properties as JsonObject, key);
      return isObject(schema) ? [schema] : additionalProperties ? [{}] : [];
    });
  const required = keys.filter((key) =>
    objects.every((each) => (each.required as string[] | undefined)?.includes(key)),
  );
  return defined({
    type: "object",
    properties: Object.fromEntries(keys.map((key) => [key, mergeNearCopies(choicesFor(key))])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: objects.some(({ additionalProperties }) => additionalProperties),
  });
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
