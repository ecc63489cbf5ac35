import { isInteger, isNumber } from "../../json/number";
import { fingerprint, isObject, type Json } from "../../json/value";
import { addTo } from "../../text/group-by";
import type { Part } from "../reading/part";
import { resolved, targetOf } from "../reading/references";
import {
  choicesOf,
  FORMATS,
  hasOwnRules,
  type JsonType,
  partnersOf,
  requiredOf,
  saysNullable,
  typesOf,
} from "./keywords";

/** A schema that names no type is taken to mean the one that its keywords are about. */
const KEYWORDS: [JsonType, string[]][] = [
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

export const UNSAYABLE = [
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

const RULES = new Set([
  ...KEYWORDS.flatMap(([, keywords]) => keywords),
  ...UNSAYABLE,
  "enum",
  "const",
  "format",
  "not",
  "unevaluatedProperties",
]);

/** Several schemas that one value must all meet, with their `$ref`s and `allOf`s followed. */
export class Merged {
  readonly parts: Part[];
  /** Each schema that applies, the outermost first. */
  readonly all: Set<Part>;
  /** Those whose rules count, with a base before what extends it. */
  readonly facets: Part[] = [];

  /** @param decided The `oneOf`s and `anyOf`s of which a branch is among the parts. */
  constructor(
    parts: Part[],
    readonly decided: Part[] = [],
  ) {
    this.parts = [...new Set(parts.filter((part) => part.exists))];
    this.all = new Set();
    const visit = (part: Part): void => {
      if (this.all.has(part)) return;
      this.all.add(part);
      partnersOf(part).forEach(visit);
      if (hasOwnRules(part)) this.facets.push(part);
    };
    this.parts.forEach(visit);
  }

  /** Every place where a rule is stated. */
  rules(keyword: string): Part[] {
    return this.facets.filter((facet) => facet.has(keyword)).map((facet) => facet.get(keyword));
  }

  has(...keywords: string[]): boolean {
    return this.facets.some((facet) => keywords.some((keyword) => facet.has(keyword)));
  }

  /** The outermost value of a keyword that only informs. */
  note(keyword: string): Part | undefined {
    return [...this.all].find((part) => part.has(keyword))?.get(keyword);
  }

  /** What is said of this very place. A named schema keeps its own description. */
  get comment(): string | undefined {
    return this.parts
      .flatMap((part) => [part, ...part.get("allOf").items()].flatMap((each) => each.get("description").text ?? []))
      .at(0);
  }

  is(keyword: "readOnly" | "writeOnly" | "deprecated"): boolean {
    return this.note(keyword)?.value === true;
  }

  get isFile(): boolean {
    return this.note("format")?.text === "binary" || this.note("type")?.text === "file";
  }

  get isImpossible(): boolean {
    return this.facets.some((facet) => facet.value === false || (facet.has("not") && isAnything(facet.get("not"))));
  }

  /** The types other than null. Undefined where any will do. */
  get types(): JsonType[] | undefined {
    const [first, ...others] = this.facets.map(typesOf).filter((types) => types !== undefined);
    if (!first) return this.impliedTypes;
    const allows = (types: JsonType[], type: JsonType): boolean =>
      types.includes(type) || (type === "integer" && types.includes("number"));
    const common = [...new Set([first, ...others].flat())].filter((type) =>
      [first, ...others].every((types) => allows(types, type)),
    );
    return common.filter((type) => type !== "null" && !(type === "integer" && common.includes("number")));
  }

  private get impliedTypes(): JsonType[] | undefined {
    const [type] = KEYWORDS.find(([, keywords]) => this.has(...keywords)) ?? [];
    return type ? [type] : this.rules("format").some(({ text = "" }) => FORMATS.has(text)) ? ["string"] : undefined;
  }

  get nullable(): boolean {
    return agreed(this.parts.map((part) => allowsNull(part))) === true;
  }

  /** The values other than null, if they are listed. */
  get values(): Json[] | undefined {
    const [first, ...others] = this.facets.flatMap(valueListsOf);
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
  get choice(): Part | undefined {
    const isMade = (choice: Part): boolean => choice.items().some((branch) => this.all.has(resolved(branch)));
    return this.facets.flatMap(choicesOf).find((choice) => !this.decided.includes(choice) && !isMade(choice));
  }

  branches(choice: Part): Merged[] {
    return choice.items().map((branch) => new Merged([...this.parts, branch], [...this.decided, choice]));
  }

  get required(): Set<string> {
    return new Set(this.facets.flatMap(requiredOf));
  }

  /** With the required fields that have no schema. */
  get properties(): Map<string, Part[]> {
    const properties = new Map<string, Part[]>();
    for (const [key, part] of this.rules("properties").flatMap((map) => map.entries())) addTo(properties, key, part);
    for (const key of this.required) if (!properties.has(key)) properties.set(key, []);
    return properties;
  }

  /** The schemas that the parts refer to, and whether they add any rule but a type. */
  get references(): { targets: Part[]; addsRules: boolean } {
    const own = new Set(this.parts);
    for (const part of own) if (hasOwnRules(part)) for (const inner of part.get("allOf").items()) own.add(inner);
    const addsRules = (part: Part): boolean =>
      part.value === false ||
      Object.keys(part.value ?? {}).some((key) => RULES.has(key)) ||
      choicesOf(part).some((choice) => !this.decided.includes(choice));
    return {
      targets: [...new Set([...own].flatMap((part) => targetOf(part) ?? []))],
      addsRules: [...own].filter(hasOwnRules).some(addsRules),
    };
  }
}

export function isAnything({ value }: Part): boolean {
  return value === true || (isObject(value) && Object.keys(value).length === 0);
}

function isOfType(value: Json, type: JsonType): boolean {
  if (isNumber(value)) return type === "number" || (type === "integer" && isInteger(value));
  return type === (Array.isArray(value) ? "array" : typeof value);
}

export function valueListsOf(schema: Part): Json[][] {
  const lists = schema.has("enum") ? [schema.get("enum").items()] : [];
  return [...lists, ...(schema.has("const") ? [[schema.get("const")]] : [])].map((list) =>
    list.map(({ value }) => value ?? null),
  );
}

function agreed(answers: (boolean | undefined)[]): boolean | undefined {
  return answers.includes(false) ? false : answers.includes(true) || undefined;
}

/** Undefined where the schema does not say. */
function allowsNull(schema: Part, known = new Map<Part, boolean | undefined>()): boolean | undefined {
  if (saysNullable(schema)) return true;
  if (known.has(schema)) return known.get(schema);
  known.set(schema, undefined);
  const ask = (inner: Part): boolean | undefined => allowsNull(inner, known);
  const own = hasOwnRules(schema)
    ? [typesOf(schema)?.includes("null"), ...valueListsOf(schema).map((list) => list.includes(null))]
    : [];
  const chosen = choicesOf(schema).map((choice) => {
    const answers = choice.items().map(ask);
    return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
  });
  known.set(schema, agreed([...own, ...partnersOf(schema).map(ask), ...chosen]));
  return known.get(schema);
}
