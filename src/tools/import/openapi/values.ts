import { toDecimal } from "../../../json/decimal";
import { isNumber, readNumber } from "../../../json/number";
import { parseJson } from "../../../json/parse";
import { childOf } from "../../../json/path";
import { stringify } from "../../../json/print";
import { isObject, isScalar, type Json } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import { resolved } from "../../../openapi/reading/references";
import { discriminatorField, discriminatorValues, itemsOf } from "../../../openapi/schema/keywords";
import { MergedSchema } from "../../../openapi/schema/merged";
import { Validator } from "../../../openapi/schema/validator";
import { treeOf } from "../../../openapi/templates/tree";
import { exampleOf } from "../../../template/example";
import { StepError } from "../../../text/step-error";

const MAX_STEPS = 2000;
const MAX_DEPTH = 20;
const MAX_OPTIONAL_FIELDS = 5;

interface ValueHints {
  /** Empty for a body. */
  name: string;
  depth: number;
  /** An example whose parts are kept where they fit. */
  like?: Json;
  variant?: number;
}

/** The values that requests send: the file's examples where they fit, and otherwise made from the schema. */
export class RequestValues {
  private readonly validator = new Validator("readOnly");
  private steps = 0;

  constructor(private readonly reportUntranslated: (place: DataNode, what: string) => void) {}

  /** `holder` is a parameter or a body, which may have examples of its own. */
  of(holder: DataNode, node: DataNode, name: string): Json {
    const schema = new MergedSchema([node]);
    const listed = holder.get("examples");
    const named = isObject(listed.value) ? listed.entries().map(([, each]) => resolved(each).get("value")) : [];
    const given = [holder.get("example"), holder.get("x-example"), ...named].flatMap(({ value }) =>
      value === undefined || value === "" ? [] : [asTyped(value, schema)],
    );
    this.steps = 0;
    const value =
      given.find((each) => this.fits(schema, each)) ?? this.valueFor(schema, { name, depth: 0, like: given[0] });
    if (value === undefined || !this.fits(schema, value))
      this.reportUntranslated(node, "no value was found that fits this schema: correct the request");
    const result = value ?? given[0] ?? "";
    // Such a character would pass for a variable.
    return /[\ufdd0\ufdd1]/.test(stringify(result)) ? holder.fail("this example holds a Unicode noncharacter") : result;
  }

  fits({ nodes }: MergedSchema, value: Json): boolean {
    try {
      return nodes.every((node) => this.validator.violations(node, value).length === 0);
    } catch (error) {
      if (error instanceof StepError) return true;
      throw error;
    }
  }

  private valueFor(schema: MergedSchema, hints: ValueHints): Json | undefined {
    if (this.steps++ > MAX_STEPS || hints.depth > MAX_DEPTH) return undefined;
    const given = [...(hints.like === undefined ? [] : [hints.like]), ...(hints.variant ? [] : examplesIn(schema))];
    const fitting = given.find((each) => this.fits(schema, each));
    if (fitting !== undefined) return fitting;
    const { union, values, types = [] } = schema;
    const made = { ...hints, like: given[0] };
    if (union) return this.chosen(schema, union, made);
    if (values) return values[(hints.variant ?? 0) % values.length];
    if (types[0] === "object") return this.objectFor(schema, made);
    if (types[0] === "array") return this.arrayFor(schema, made);
    const value = exampleOf(treeOf(schema), { name: hints.name, variant: hints.variant });
    const step = schema.rules("multipleOf")[0]?.value;
    if (!isNumber(value) || !isNumber(step) || toDecimal(step).lte(0)) return value;
    const below = toDecimal(value).minus(toDecimal(value).mod(toDecimal(step)));
    return [below.plus(toDecimal(step)), below]
      .map((each) => readNumber(each.toString()))
      .find((each) => this.fits(schema, each));
  }

  private chosen(schema: MergedSchema, union: DataNode, hints: ValueHints): Json | undefined {
    let first: Json | undefined;
    for (const branch of schema.branches(union)) {
      const [tag] = discriminatorValues(union).find(([, named]) => branch.nodes.includes(named)) ?? [];
      const like = tag && hints.like === undefined ? { [discriminatorField(union)]: tag } : hints.like;
      const value = this.valueFor(branch, { ...hints, like });
      if (value !== undefined && this.fits(schema, value)) return value;
      first ??= value;
    }
    return first;
  }

  /** The required fields, and those that have an example. A body that would be empty gets a few more. */
  private objectFor(schema: MergedSchema, { name, depth, like, variant }: ValueHints): Json | undefined {
    const { required } = schema;
    const fields = Array.from(schema.properties, ([key, nodes]) => ({ key, field: new MergedSchema(nodes) })).filter(
      ({ field }) => !field.is("readOnly") && !field.isImpossible,
    );
    const isShown = ({ key, field }: (typeof fields)[number]): boolean =>
      required.has(key) ||
      childOf(like, key) !== undefined ||
      (depth < 2 && !field.is("deprecated") && field.annotation("example") !== undefined);
    const least = Number(schema.rules("minProperties")[0]?.text ?? 0);
    const shown = fields.filter(isShown);
    const optional = Math.max(
      least - shown.length,
      shown.length === 0 && name === "" && depth < 2 ? MAX_OPTIONAL_FIELDS : 0,
    );
    const entries: [string, Json][] = [];
    for (const { key, field } of [...shown, ...fields.filter((each) => !isShown(each)).slice(0, optional)]) {
      const value = this.valueFor(field, { name: key, depth: depth + 1, like: childOf(like, key), variant });
      if (value !== undefined) entries.push([key, value]);
      else if (required.has(key)) return undefined;
    }
    if (entries.length >= least) return Object.fromEntries(entries);
    return exampleOf(treeOf(schema), { like: Object.fromEntries(entries) });
  }

  private arrayFor(schema: MergedSchema, { name, depth, like }: ValueHints): Json | undefined {
    const items = schema.subschemas.map(itemsOf);
    const amount = (keyword: string): number[] => schema.rules(keyword).map(({ text }) => Number(text));
    const wanted = Math.max(depth < 3 ? 1 : 0, ...amount("minItems"), ...items.map(({ first }) => first.length));
    const values: Json[] = [];
    for (let index = 0; index < Math.min(wanted, ...amount("maxItems")); index++) {
      const item = new MergedSchema([
        ...items.map(({ first, rest }) => first[index] ?? rest),
        ...(index === 0 ? schema.rules("contains") : []),
      ]);
      const value = this.valueFor(item, { name, depth: depth + 1, like: childOf(like, index), variant: index });
      if (value === undefined) break;
      values.push(value);
    }
    return values;
  }
}

function examplesIn(schema: MergedSchema): Json[] {
  const listed = schema.annotation("examples")?.value;
  const given = [
    schema.annotation("example")?.value,
    ...(Array.isArray(listed) ? listed : []),
    schema.annotation("default")?.value,
  ];
  return given.flatMap((value) =>
    value === undefined || value === null || value === "" ? [] : [asTyped(value, schema)],
  );
}

/** Authors write `123` for a string, and `"123"` or a string of JSON for the rest. */
function asTyped(value: Json, { types = [] }: MergedSchema): Json {
  if (types.length === 0 || !isScalar(value) || value === null) return value;
  if (types.join() === "string") return String(value);
  try {
    return typeof value === "string" && !types.includes("string") ? parseJson(value) : value;
  } catch {
    return value;
  }
}
