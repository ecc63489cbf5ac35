import { StepError } from "../../text/step-error";
import type { DataNode } from "../reading/data-node";
import { resolved, targetOf } from "../reading/references";
import { EXACT_KEYWORDS } from "./exact-rules";
import {
  appliesSchema,
  declaredTypes,
  discriminatorField,
  discriminatorValues,
  hasOwnRules,
  isMarkedNullable,
  itemsOf,
  regexOf,
  requiredOf,
  unionsOf,
} from "./keywords";
import { MergedSchema } from "./merged";

const SIZE_KEYWORDS = ["Length", "Items", "Properties", "Contains"].flatMap((unit) => [`min${unit}`, `max${unit}`]);
const ON_SAME_VALUE = ["not", "if", "then", "else"];
const ON_PARTS = ["additionalProperties", "unevaluatedProperties", "unevaluatedItems", "propertyNames", "contains"];
const MAX_COPIES = 20_000;

type Translated = Record<string, unknown>;

/** Any dialect's schemas as JSON Schema 2020-12, in a form whose errors can be traced back. */
export class Translation {
  readonly origins = new WeakMap<object, DataNode>();
  private readonly ids = new Map<DataNode, string>();
  private readonly pending = new Set<DataNode>();
  private copies = 0;

  /** @param forbiddenFlag Marks the fields that do not travel in this direction. */
  constructor(
    private readonly forbiddenFlag: "writeOnly" | "readOnly",
    private readonly areFieldsNullable = false,
  ) {}

  idOf(schema: DataNode): string {
    if (!this.ids.has(schema)) this.pending.add(schema);
    return this.ids.get(schema) ?? (this.ids.set(schema, `schema${this.ids.size}`).get(schema) as string);
  }

  /** The schemas that were given an id since the last call, and those that they refer to. */
  *takeNew(): Generator<[id: string, schema: Translated]> {
    for (const schema of this.pending) {
      this.copies = 0;
      yield [this.idOf(schema), this.translate(schema, [])];
      this.pending.delete(schema);
    }
  }

  /** @param outer The schemas that are being applied to the same value. */
  private translate(schema: DataNode, outer: DataNode[]): Translated {
    try {
      return outer.includes(schema) ? {} : this.wholeOf(schema, [...outer, schema]);
    } catch (error) {
      if (!(error instanceof StepError) || (this.copies > MAX_COPIES && outer.length > 0)) throw error;
      // A bad schema fails only the values that reach it.
      return {
        unreadable: () => {
          throw error;
        },
      };
    }
  }

  private wholeOf(schema: DataNode, applied: DataNode[]): Translated {
    const rules = schema.value === false ? { not: {} } : hasOwnRules(schema) ? this.rulesOf(schema, applied) : {};
    const target = targetOf(schema);
    // Ajv would never leave a parent that lists its children, which extend it. So those are copied in.
    if (target && appliesSchema(target, target)) {
      if (this.copies++ > MAX_COPIES) schema.fail("these schemas refer to each other in too many circles");
      Object.assign(rules, { allOf: [this.translate(target, applied), rules.allOf ?? []].flat() });
    } else if (target) Object.assign(rules, { $ref: this.idOf(target) });
    this.origins.set(rules, schema);
    return isMarkedNullable(schema) ? { if: { type: "null" }, else: rules } : rules;
  }

  private rulesOf(schema: DataNode, applied: DataNode[]): Translated {
    const same = (inner: DataNode): Translated => this.translate(inner, applied);
    const below = (inner: DataNode): Translated => this.translate(inner, []);
    const mapOf = (entries: [string, DataNode][], change: (inner: DataNode) => unknown): unknown =>
      entries.length === 0 ? undefined : Object.fromEntries(entries.map(([key, inner]) => [key, change(inner)]));
    const present = (keywords: string[], change: (inner: DataNode) => unknown): Translated =>
      Object.fromEntries(keywords.filter((key) => schema.has(key)).map((key) => [key, change(schema.get(key))]));
    const isForbidden = (nodes: DataNode[] = []): boolean => new MergedSchema(nodes).is(this.forbiddenFlag);
    const fields = schema.has("required") ? new MergedSchema(applied).properties : undefined;
    const dependents = ["dependencies", "dependentRequired", "dependentSchemas"].flatMap((key) =>
      schema.get(key).entries(),
    );
    const { first, rest } = itemsOf(schema);
    const pattern = schema.get("pattern");
    if (pattern.exists && !regexOf(pattern.text ?? "")) pattern.fail("JavaScript cannot read this pattern");
    for (const keyword of ["$dynamicRef", "$recursiveRef"])
      if (schema.has(keyword)) schema.get(keyword).fail(`${keyword} is not supported`);

    const rules: Translated = {
      type: declaredTypes(schema),
      exact: EXACT_KEYWORDS.some((keyword) => schema.has(keyword)) || undefined,
      format: schema.get("format").text,
      pattern: pattern.text,
      ...present(SIZE_KEYWORDS, (amount) =>
        /^\d/.test(amount.text ?? "") ? Number(amount.text) : amount.expected("a number"),
      ),
      ...present(ON_SAME_VALUE, same),
      ...present(ON_PARTS, (inner) =>
        inner.value === false && /Properties$/.test(`${inner.key}`) ? false : below(inner),
      ),
      ...present(["allOf"], (list) => list.items().map(same)),
      prefixItems: first.length > 0 ? first.map(below) : undefined,
      items: rest.exists ? below(rest) : undefined,
      required: fields && requiredOf(schema).filter((key) => !isForbidden(fields.get(key))),
      properties: mapOf(schema.get("properties").entries(), (field) =>
        isForbidden([field])
          ? this.forbidden(field)
          : this.areFieldsNullable
            ? { if: { type: "null" }, else: below(field) }
            : below(field),
      ),
      patternProperties: mapOf(schema.get("patternProperties").entries(), below),
      dependentRequired: mapOf(
        dependents.filter(([, inner]) => Array.isArray(inner.value)),
        (inner) => inner.value,
      ),
      dependentSchemas: mapOf(
        dependents.filter(([, inner]) => !Array.isArray(inner.value)),
        same,
      ),
    };
    for (const union of unionsOf(schema)) {
      if (union.items().some((branch) => applied.includes(resolved(branch)))) continue;
      // Within an `if`, a branch's own errors are not reported. Those of the closest are found afterwards.
      const branches = union.items().map((branch) => ({ if: same(branch), else: false }));
      const [tags, field] = [discriminatorValues(union), discriminatorField(union)];
      // A discriminator says which branch is meant, so others may fit too.
      rules[tags.length > 0 && !schema.has("anyOf") ? "anyOf" : union.key] = branches;
      const tagged = tags.map(([tag, branch]) => ({
        if: { not: { type: "object", required: [field], properties: { [field]: { const: tag } } } },
        else: same(branch),
      }));
      if (tagged.length > 0) rules.allOf = [rules.allOf ?? [], tagged].flat();
    }
    return Object.fromEntries(Object.entries(rules).filter(([, rule]) => rule !== undefined));
  }

  private forbidden(field: DataNode): Translated {
    const rules = { not: {} };
    this.origins.set(rules, field);
    return rules;
  }
}
