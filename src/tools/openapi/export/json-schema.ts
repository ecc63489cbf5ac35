import { toDecimal } from "../../../json/decimal";
import { isInteger, isNumber, readNumber } from "../../../json/number";
import { fingerprint, type JsonObject, type Scalar } from "../../../json/value";
import { FORMATS } from "../../../openapi/schema/keywords";
import { type Field, type Node, type NodeOf, unwrap } from "../../../template/bind/tree";
import { isFormat } from "../../../template/bind/type-names";
import { GENERATED } from "../../../template/ops/build";
import { Merger } from "../../../template/ops/merge";
import { describe, phraseText } from "../../../template/print/describe";
import { anyOf, defined, orNull } from "./merging";

/** Where a template's shapes go, and how its comments are to be shown. */
export interface SchemaContext {
  /** How many schemas lie around this one. */
  depth: number;
  refer(shape: NodeOf<"shape">): JsonObject;
  comment(text: string): string;
}

/** Below this, any value is allowed. Tools that read YAML and schemas run out of stack not much deeper. */
export const DEEPEST_SCHEMA = 100;
const LOCAL_DATE_TIME = "^\\d{4}-\\d\\d-\\d\\d[Tt]\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?$";
/** Without the flag `u` these match half of an emoji, and a schema's pattern has that flag. */
const COUNTS_HALVES =
  /(?:(?<!\\)\.|\\[SWD]|\[(?:\^|[^\]]*\\[SWD])[^\]]*\])(?![*+?](?!.*(?:(?<!\\)\.|\\[SWD]|\[\^)))|\\u[dD]/;

/** A schema that every value that the template accepts is valid against. An exact value becomes its type. */
export function schemaOf(node: Node, outer: SchemaContext): JsonObject {
  if (outer.depth > DEEPEST_SCHEMA) return { description: `Not described below ${DEEPEST_SCHEMA} levels` };
  const context = { ...outer, depth: outer.depth + 1 };
  const inner = (child: Node): JsonObject => schemaOf(child, context);
  const inWords = (): string => phraseText(describe(node, "programmer")).replace(/^./, (first) => first.toUpperCase());
  switch (node.kind) {
    case "literal":
      return defined({ type: typeOf(node.value), examples: node.value === null ? undefined : [node.value] });
    case "object":
      return objectSchema(node, context);
    case "array":
      return arraySchema(node.items.map(inner), node.gaps);
    case "unordered":
      return arraySchema(node.items.map(inner), node.open ? [0] : []);
    case "type":
      // A count of items is an example, as the items of a list are.
      return node.at === GENERATED && node.type === "Array" ? { type: "array" } : typeSchema(node);
    case "pattern": {
      const { minLength, maxLength } = node.bounds;
      const pattern = patternOf(node.regex);
      return defined({ type: "string", pattern, minLength, maxLength, description: pattern ? undefined : inWords() });
    }
    case "shape":
      return context.refer(node);
    case "nullable":
      return orNull(inner(node.inner));
    case "not": {
      const refused = exactSchema(node.inner);
      return refused ? { not: refused } : {};
    }
    case "oneOf": {
      const values = valuesOf(node.branches);
      return anyOf([
        ...(values.length > 0 ? [enumOf(values)] : []),
        ...node.branches.filter((branch) => branch.kind !== "literal").map(inner),
      ]);
    }
    case "allOf": {
      // The checks of several steps read better as one object.
      const merged = node.branches.some(({ kind }) => kind === "shape") ? node : new Merger().meaningOf(node);
      return merged.kind === "allOf" ? { allOf: merged.branches.map(inner) } : inner(merged);
    }
    case "near": {
      const [target, tolerance] = [toDecimal(node.target), toDecimal(node.tolerance)];
      return {
        type: "number",
        minimum: readNumber(String(target.minus(tolerance))),
        maximum: readNumber(String(target.plus(tolerance))),
      };
    }
    case "each": {
      const uniqueItems = node.uniqueBy !== undefined || undefined;
      return defined({
        type: "array",
        items: inner(node.inner),
        minItems: node.min || undefined,
        maxItems: node.max,
        uniqueItems,
      });
    }
    case "eachValue":
      return defined({
        type: "object",
        propertyNames: node.keys && inner(node.keys),
        additionalProperties: inner(node.inner),
        minProperties: node.min || undefined,
        maxProperties: node.max,
      });
    case "json":
      return { type: "string", contentMediaType: "application/json", contentSchema: inner(node.inner) };
    case "base64":
      return { type: "string", contentEncoding: "base64" };
    case "jwt":
      return { type: "string", contentMediaType: "application/jwt" };
    case "text":
      return { type: "string", description: inWords() };
    case "custom":
      return defined({ type: node.wildcard.pattern && "string", description: inWords() });
    case "save":
      return inner(node.inner);
    case "same":
    case "unresolved":
      return {};
  }
}

function typeOf(value: Scalar): string {
  return value === null ? "null" : isInteger(value) ? "integer" : isNumber(value) ? "number" : typeof value;
}

function valuesOf(nodes: Node[]): Scalar[] {
  return [
    ...new Map(
      nodes.flatMap((node) => (node.kind === "literal" ? [[fingerprint(node.value), node.value] as const] : [])),
    ).values(),
  ];
}

function enumOf(values: Scalar[]): JsonObject {
  const types = [...new Set(values.map(typeOf))].filter(
    (type, _, all) => type !== "integer" || !all.includes("number"),
  );
  return { type: types.length === 1 ? (types[0] as string) : types, enum: values };
}

function typeSchema({ type, bounds: { min, max, minLength, maxLength, loose } }: NodeOf<"type">): JsonObject {
  if (type === "Any") return {};
  if (type === "Timestamp") return { type: ["integer", "string"], minimum: 100_000, pattern: "^\\d{6,}$" };
  if (type === "Array") return defined({ type: "array", minItems: minLength, maxItems: maxLength });
  if (!isFormat(type)) return defined({ type: type.toLowerCase(), minimum: min, maximum: max, minLength, maxLength });
  const format = [...FORMATS].find(([, name]) => name === type)?.[0];
  return defined({
    type: "string",
    ...(type === "LocalDateTime" ? { pattern: LOCAL_DATE_TIME } : !loose && { format }),
    minLength,
    maxLength,
  });
}

/** Undefined for a pattern that a schema cannot hold. */
function patternOf({ source, flags }: RegExp): string | undefined {
  const pattern = source.replace(/\\(.)/gs, (found, character) =>
    /[/ :@#%&=,;!"'<>~_`]/.test(character) ? character : found,
  );
  try {
    if (/[^du]/.test(flags) || (flags !== "u" && /\\[pPu]\{/.test(source)) || !new RegExp(pattern, "u"))
      return undefined;
  } catch {
    return undefined;
  }
  return flags !== "u" && COUNTS_HALVES.test(source) ? `${pattern}|[^\\u0000-\\uFFFF]` : pattern;
}

function objectSchema({ fields, others }: NodeOf<"object">, context: SchemaContext): JsonObject {
  const isOpen = others !== "none";
  const fieldSchema = ({ node, presence, written }: Field): JsonObject => {
    const comment = written?.syntax.comment;
    return {
      ...(presence === "absent" ? { not: {} } : schemaOf(node, context)),
      ...(comment && { description: context.comment(comment) }),
    };
  };
  // Many tools take any key that is called $ref for a reference.
  const reference = fields.find(({ key }) => key === "$ref");
  const shown = fields.filter((field) => field !== reference && (isOpen || field.presence !== "absent"));
  const required = fields.filter(({ presence }) => presence === "required").map(({ key }) => key);
  return defined({
    type: "object",
    properties:
      shown.length > 0 ? Object.fromEntries(shown.map((field) => [field.key, fieldSchema(field)])) : undefined,
    patternProperties: reference && { "^\\$ref$": fieldSchema(reference) },
    required: required.length > 0 ? required : undefined,
    additionalProperties: isOpen,
  });
}

/** How many items a list happens to hold is as much an example as their values are. */
function arraySchema(items: JsonObject[], gaps: number[]): JsonObject {
  const [first] = items;
  if (!first) return { type: "array" };
  return gaps.length === 0
    ? { type: "array", items: anyOf(items) }
    : { type: "array", contains: first, minItems: items.length };
}

/** A schema can refuse only what it says exactly. */
function exactSchema(written: Node): JsonObject | undefined {
  const node = unwrap(written);
  const choices = node.kind === "oneOf" ? node.branches : [node];
  if (choices.every(({ kind }) => kind === "literal")) return { enum: valuesOf(choices) };
  const isPlainType = node.kind === "type" && !isFormat(node.type) && node.type !== "Timestamp";
  return isPlainType ? typeSchema(node) : undefined;
}
