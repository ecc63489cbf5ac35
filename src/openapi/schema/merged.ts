import { isInteger, isNumber } from "../../json/number";
import { fingerprint, isObject, type Json } from "../../json/value";
import { addTo } from "../../text/group-by";
import type { DataNode } from "../reading/data-node";
import { resolved, targetOf } from "../reading/references";
import {
  basesOf,
  declaredTypes,
  FORMATS,
  hasOwnRules,
  isMarkedNullable,
  type JsonType,
  requiredOf,
  unionsOf,
} from "./keywords";

/** A schema that names no type is taken to mean the one that its keywords are about. */
const KEYWORDS_BY_TYPE: [JsonType, string[]][] = [
  [
    "object",
    [
      "properties",
      "additionalProperties",
      "patternProperties",
      "propertyNames",
      "required",
      "minProperties",
      "maxProperties",
    ],
  ],
  ["array", ["items", "prefixItems", "contains", "minItems", "maxItems", "uniqueItems"]],
  ["string", ["pattern", "minLength", "maxLength"]],
  ["number", ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]],
];

export const UNSUPPORTED_KEYWORDS = [
  "if",
  "dependentRequired",
  "dependentSchemas",
  "dependencies",
  "unevaluatedItems",
  "minContains",
  "maxContains",
  "$dynamicRef",
  "$recursiveRef",
];

const CONSTRAINT_KEYWORDS = new Set([
  ...KEYWORDS_BY_TYPE.flatMap(([, keywords]) => keywords),
  ...UNSUPPORTED_KEYWORDS,
  "enum",
  "const",
  "format",
  "not",
  "unevaluatedProperties",
]);

/** Several schemas that one value must all meet, with their `$ref`s and `allOf`s followed. */
export class MergedSchema {
  readonly nodes: DataNode[];
  /** Each schema that applies, the outermost first. */
  readonly all: Set<DataNode>;
  /** Those whose rules count, with a base before what extends it. */
  readonly subschemas: DataNode[] = [];

  /** @param decided The `oneOf`s and `anyOf`s of which a branch is among the parts. */
  constructor(
    nodes: DataNode[],
    readonly decided: DataNode[] = [],
  ) {
    this.nodes = [...new Set(nodes.filter((node) => node.exists))];
    this.all = new Set();
    const visit = (node: DataNode): void => {
      if (this.all.has(node)) return;
      this.all.add(node);
      basesOf(node).forEach(visit);
      if (hasOwnRules(node)) this.subschemas.push(node);
    };
    this.nodes.forEach(visit);
  }

  /** Every place where a rule is stated. */
  rules(keyword: string): DataNode[] {
    return this.subschemas.filter((facet) => facet.has(keyword)).map((facet) => facet.get(keyword));
  }

  has(...keywords: string[]): boolean {
    return this.subschemas.some((facet) => keywords.some((keyword) => facet.has(keyword)));
  }

  /** The outermost value of a keyword that only informs. */
  annotation(keyword: string): DataNode | undefined {
    return [...this.all].find((node) => node.has(keyword))?.get(keyword);
  }

  /** What is said of this very place. A named schema keeps its own description. */
  get description(): string | undefined {
    return this.nodes
      .flatMap((node) => [node, ...node.get("allOf").items()].flatMap((each) => each.get("description").text ?? []))
      .at(0);
  }

  is(keyword: "readOnly" | "writeOnly" | "deprecated"): boolean {
    return this.annotation(keyword)?.value === true;
  }

  get isFile(): boolean {
    return this.annotation("format")?.text === "binary" || this.annotation("type")?.text === "file";
  }

  get isImpossible(): boolean {
    return this.subschemas.some(
      (facet) => facet.value === false || (facet.has("not") && allowsAnything(facet.get("not"))),
    );
  }

  /** The types other than null. Undefined where any will do. */
  get types(): JsonType[] | undefined {
    const [first, ...others] = this.subschemas.map(declaredTypes).filter((types) => types !== undefined);
    if (!first) return this.impliedTypes;
    const allows = (types: JsonType[], type: JsonType): boolean =>
      types.includes(type) || (type === "integer" && types.includes("number"));
    const common = [...new Set([first, ...others].flat())].filter((type) =>
      [first, ...others].every((types) => allows(types, type)),
    );
    return common.filter((type) => type !== "null" && !(type === "integer" && common.includes("number")));
  }

  private get impliedTypes(): JsonType[] | undefined {
    const [type] = KEYWORDS_BY_TYPE.find(([, keywords]) => this.has(...keywords)) ?? [];
    return type ? [type] : this.rules("format").some(({ text = "" }) => FORMATS.has(text)) ? ["string"] : undefined;
  }

  get nullable(): boolean {
    return allAllow(this.nodes.map((node) => allowsNull(node))) === true;
  }

  /** The values other than null, if they are listed. */
  get values(): Json[] | undefined {
    const [first, ...others] = this.subschemas.flatMap(valueListsOf);
    const sets = others.map((list) => new Set(list.map(fingerprint)));
    const types = first && this.has("type") ? this.types : undefined;
    return first?.filter(
      (value) =>
        value !== null &&
        sets.every((set) => set.has(fingerprint(value))) &&
        (types?.some((type) => isOfType(value, type)) ?? true),
    );
  }

  /** The first `oneOf` or `anyOf` that is still open. A child that extends its parent has made the parent's choice. */
  get union(): DataNode | undefined {
    const isMade = (union: DataNode): boolean => union.items().some((branch) => this.all.has(resolved(branch)));
    return this.subschemas.flatMap(unionsOf).find((union) => !this.decided.includes(union) && !isMade(union));
  }

  branches(union: DataNode): MergedSchema[] {
    return union.items().map((branch) => new MergedSchema([...this.nodes, branch], [...this.decided, union]));
  }

  get required(): Set<string> {
    return new Set(this.subschemas.flatMap(requiredOf));
  }

  /** With the required fields that have no schema. */
  get properties(): Map<string, DataNode[]> {
    const properties = new Map<string, DataNode[]>();
    for (const [key, node] of this.rules("properties").flatMap((map) => resolved(map).entries()))
      addTo(properties, key, node);
    for (const key of this.required) if (!properties.has(key)) properties.set(key, []);
    return properties;
  }

  /** The schemas that the parts refer to, and whether they add any rule but a type. */
  get references(): { targets: DataNode[]; addsRules: boolean } {
    const own = new Set(this.nodes);
    for (const node of own) if (hasOwnRules(node)) for (const inner of node.get("allOf").items()) own.add(inner);
    const addsRules = (node: DataNode): boolean =>
      node.value === false ||
      Object.keys(node.value ?? {}).some((key) => CONSTRAINT_KEYWORDS.has(key)) ||
      unionsOf(node).some((union) => !this.decided.includes(union));
    return {
      targets: [...new Set([...own].flatMap((node) => targetOf(node) ?? []))],
      addsRules: [...own].filter(hasOwnRules).some(addsRules),
    };
  }
}

export function allowsAnything({ value }: DataNode): boolean {
  return value === true || (isObject(value) && Object.keys(value).length === 0);
}

function isOfType(value: Json, type: JsonType): boolean {
  if (isNumber(value)) return type === "number" || (type === "integer" && isInteger(value));
  return type === (Array.isArray(value) ? "array" : typeof value);
}

export function valueListsOf(schema: DataNode): Json[][] {
  const lists = schema.has("enum") ? [schema.get("enum").items()] : [];
  return [...lists, ...(schema.has("const") ? [[schema.get("const")]] : [])].map((list) =>
    list.map(({ value }) => value ?? null),
  );
}

function allAllow(answers: (boolean | undefined)[]): boolean | undefined {
  return answers.includes(false) ? false : answers.includes(true) || undefined;
}

/** Undefined where the schema does not say. */
function allowsNull(schema: DataNode, known = new Map<DataNode, boolean | undefined>()): boolean | undefined {
  if (isMarkedNullable(schema)) return true;
  if (known.has(schema)) return known.get(schema);
  known.set(schema, undefined);
  const ask = (inner: DataNode): boolean | undefined => allowsNull(inner, known);
  const own = hasOwnRules(schema)
    ? [declaredTypes(schema)?.includes("null"), ...valueListsOf(schema).map((list) => list.includes(null))]
    : [];
  const chosen = unionsOf(schema).map((union) => {
    const answers = union.items().map(ask);
    return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
  });
  known.set(schema, allAllow([...own, ...basesOf(schema).map(ask), ...chosen]));
  return known.get(schema);
}
