import { isNumber, type JsonNumber } from "../../json/number";
import { isObject } from "../../json/value";
import type { FormatName } from "../../template/bind/type-names";
import type { DataNode } from "../reading/data-node";
import { resolved, targetOf } from "../reading/references";

/** What Swagger, OpenAPI 3.0 and JSON Schema spell differently is read here, in one way. */

export const JSON_TYPES = ["object", "array", "string", "integer", "number", "boolean", "null"] as const;
export type JsonType = (typeof JSON_TYPES)[number];

export const FORMATS = new Map<string, FormatName>([
  ["uuid", "UUID"],
  ["email", "Email"],
  ["uri", "URL"],
  ["url", "URL"],
  ["date", "Date"],
  ["time", "Time"],
  ["date-time", "DateTime"],
  ["date-time-local", "LocalDateTime"],
  ["duration", "Duration"],
  ["ipv4", "IPv4"],
  ["ipv6", "IPv6"],
]);

/** Formats that have no wildcard. Each becomes a shape of this name. */
export const PATTERN_FORMATS = new Map<string, [name: string, pattern: RegExp]>([
  ["byte", ["Base64Text", /^[\w+/\r\n-]*={0,2}$/]],
  ["hostname", ["Hostname", /^(?:(?!-)[A-Za-z\d-]{1,63}(?<!-)(?:\.|$))+$/]],
  ["uri-reference", ["UriReference", /^(?:[\w.~:/?#[\]@!$&'()*+,;=-]|%[\dA-Fa-f]{2})*$/]],
  ["uri-template", ["UriTemplate", /^(?:[^\s"<>\\^`{|}]|\{[+#./;?&]?[\w.%:*,-]+\})*$/]],
  ["json-pointer", ["JsonPointer", /^(?:\/(?:[^~/]|~[01])*)*$/]],
]);

export interface Limit {
  value: JsonNumber;
  exclusive: boolean;
}

/** Before OpenAPI 3.1, the rules beside a `$ref` do not count. */
export function hasOwnRules(schema: DataNode): boolean {
  if (!isObject(schema.value ?? {}) && typeof schema.value !== "boolean") schema.expected("a schema");
  return !schema.has("$ref") || /^3\.[12]/.test(schema.file.main().get("openapi").text ?? "");
}

export function declaredTypes(schema: DataNode): JsonType[] | undefined {
  const type = schema.get("type");
  if (!type.exists) return undefined;
  return (Array.isArray(type.value) ? type.items() : [type]).map((name) => {
    const text = name.value === "file" ? "string" : String(name.value).toLowerCase();
    return JSON_TYPES.find((known) => known === text) ?? name.expected("a type of JSON Schema");
  });
}

export function isMarkedNullable(schema: DataNode): boolean {
  return schema.get("nullable").value === true || schema.get("x-nullable").value === true;
}

export function requiredOf(schema: DataNode): string[] {
  const required = schema.get("required");
  return typeof required.value === "boolean" ? [] : required.items().flatMap((name) => name.text ?? []);
}

export function limitsOf(schema: DataNode, side: "Minimum" | "Maximum"): Limit[] {
  const [plain, exclusive] = [schema.get(side.toLowerCase()).value, schema.get(`exclusive${side}`).value];
  return [
    ...(isNumber(plain) ? [{ value: plain, exclusive: exclusive === true }] : []),
    ...(isNumber(exclusive) ? [{ value: exclusive, exclusive: true }] : []),
  ];
}

/** The schemas of the first items, and that of the rest. */
export function itemsOf(schema: DataNode): { first: DataNode[]; rest: DataNode } {
  const items = schema.get("items");
  return Array.isArray(items.value)
    ? { first: items.items(), rest: schema.get("additionalItems") }
    : { first: schema.get("prefixItems").items(), rest: items };
}

/** Undefined for a pattern that JavaScript cannot read. One that counts characters needs the flag `u`, which many others break. */
export function regexOf(pattern: string): RegExp | undefined {
  const needsFlag = /\\[pPu]\{|[\u{10000}-\u{10ffff}]/u.test(pattern);
  const countsAny = /(?:(?<!\\)\.|\\[SWD]|\[\^[^\]]*\])(?![*+])/.test(pattern.replace(/\[(?!\^)[^\]]*\]/g, "x"));
  return (
    (needsFlag || countsAny ? compiled(pattern, "u") : undefined) ?? (needsFlag ? undefined : compiled(pattern, ""))
  );
}

function compiled(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}

/** The schemas that a value must meet along with this one. */
export function basesOf(schema: DataNode): DataNode[] {
  resolved(schema);
  const target = targetOf(schema);
  return [...(target ? [target] : []), ...(hasOwnRules(schema) ? schema.get("allOf").items() : [])];
}

export function unionsOf(schema: DataNode): DataNode[] {
  return ["oneOf", "anyOf"].filter((key) => schema.has(key) && hasOwnRules(schema)).map((key) => schema.get(key));
}

/** Each value of a discriminator, with the branch that it names. */
export function discriminatorValues(union: DataNode): [tag: string, branch: DataNode][] {
  const discriminator = (union.parent as DataNode).get("discriminator");
  return (discriminator.has("propertyName") ? union.items() : []).flatMap((branch) => {
    const ref = branch.get("$ref").text;
    const name = ref?.replace(/.*\//, "");
    const mapped = discriminator
      .get("mapping")
      .entries()
      .filter(([, { text }]) => text === ref || text === name);
    // A schema's own name counts too, unless the mapping gives that name to a schema.
    const own = name && !discriminator.get("mapping").has(name) ? [name] : [];
    return [...mapped.map(([tag]) => tag), ...own].map((tag): [string, DataNode] => [tag, branch]);
  });
}

export function discriminatorField(union: DataNode): string {
  return union.parent?.get("discriminator").get("propertyName").text ?? "";
}

/** Whether `from` asks that the very same value meet `to`, as a parent does that lists its children in a `oneOf`. */
export function appliesSchema(from: DataNode, to: DataNode): boolean {
  const reached = new Set([from]);
  for (const schema of reached) {
    for (const next of [...basesOf(schema), ...unionsOf(schema).flatMap((union) => union.items())]) {
      if (next === to) return true;
      reached.add(next);
    }
  }
  return false;
}
