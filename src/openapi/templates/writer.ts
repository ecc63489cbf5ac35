import type { Json } from "../../json/value";
import { once } from "../../text/once";
import { StepError } from "../../text/step-error";
import type { DataNode } from "../reading/data-node";
import { appliesSchema, type JsonType } from "../schema/keywords";
import { MergedSchema, UNSUPPORTED_KEYWORDS } from "../schema/merged";
import { Validator } from "../schema/validator";
import { arrayTemplate } from "./arrays";
import type { WriterContext } from "./context";
import { labelOf, shapeName } from "./names";
import { objectTemplate } from "./objects";
import { fixesDiscriminator, NARROWING, overlap } from "./overlap";
import { numberTemplate, stringTemplate } from "./scalars";
import { ANYTHING, combined, commented, form, literal } from "./text";

const MAX_DEPTH = 80;
/** Merging can multiply schemas. Real ones stay far below this many for each character of their file. */
const STEPS_PER_CHARACTER = 0.2;
const FREE_STEPS = 30_000;

/** Writes schemas as the templates of responses. A schema that a `$ref` points to becomes a shape. */
export class TemplateWriter implements WriterContext {
  /** The rules that were left out, and why. */
  readonly untranslated = new Map<DataNode, string>();
  private readonly shapes = new Map<string, { name: string; write(): string }>();
  private readonly names = new Set<string>();
  private readonly numbers = new Map<DataNode, number>();
  private readonly files = new Set<unknown>();
  private readonly inProgress = new Set<string>();
  private stepsLeft = FREE_STEPS;

  private readonly validator = once(() => new Validator("writeOnly"));

  constructor(
    readonly open: boolean,
    readonly nullable = false,
  ) {}

  /** What `write` gives, or else what `otherwise` makes of the reason why a schema cannot be read. */
  attempt<Result>(write: () => Result, otherwise: (why: string) => Result): Result {
    try {
      return write();
    } catch (error) {
      if (!(error instanceof StepError) || this.stepsLeft < 0) throw error;
      this.inProgress.clear();
      return otherwise(error.message);
    }
  }

  reportUntranslated(rule: DataNode, what = `${rule.key} is not checked`): void {
    this.untranslated.set(rule, what);
  }

  shapeOf(target: DataNode): string {
    return this.shapeFor(new MergedSchema([target]));
  }

  fixedShape(name: string, text: string): string {
    return this.shape(name, name, () => text);
  }

  /** The text of each shape that was named so far, and of those that they name. */
  *shapeTexts(): Generator<[name: string, text: string]> {
    for (const { name, write } of this.shapes.values()) yield [name, `${write()}\n`];
  }

  templateOf(schema: MergedSchema): string {
    const [node] = schema.nodes;
    if (!node) return ANYTHING;
    const key = this.keyOf(schema);
    // A merged schema has no name of its own, until it turns out to hold itself.
    if (this.inProgress.has(key) || this.inProgress.size >= MAX_DEPTH) return form("Wildcard", this.shapeFor(schema));
    this.inProgress.add(key);
    const { texts, holdsNull } = this.choices(schema, 0);
    this.inProgress.delete(key);

    if (texts.length === 0 && !schema.nullable) this.reportUntranslated(node, "no value meets this schema");
    if (texts.length === 0) return schema.nullable ? "null" : ANYTHING;
    if (texts.includes(ANYTHING)) return ANYTHING;
    return schema.nullable && !holdsNull ? form("Nullable", combined("OneOf", texts)) : combined("OneOf", texts);
  }

  /** What the value may be, other than null. */
  private choices(schema: MergedSchema, depth: number): { texts: string[]; holdsNull?: boolean } {
    this.countStep(schema.nodes[0] as DataNode, depth);
    if (schema.isImpossible) return { texts: [] };
    const same = this.aliasedSchema(schema);
    if (same) return { texts: [form("Wildcard", this.shapeFor(same))], holdsNull: same.nullable };
    for (const rule of UNSUPPORTED_KEYWORDS.flatMap((keyword) => schema.rules(keyword))) this.reportUntranslated(rule);

    const { union, values, types } = schema;
    if (union) {
      const branches = schema.branches(union);
      const allowsOverlap = union.key === "anyOf" || union.parent?.has("discriminator");
      if (!allowsOverlap && overlap(branches))
        this.reportUntranslated(union, "a value may meet two of these, which oneOf forbids and OneOf allows");
      if (union.parent?.has("discriminator") && !branches.every((branch) => fixesDiscriminator(branch, union)))
        this.reportUntranslated(
          union.parent.get("discriminator"),
          "the discriminator is not checked: give its field an enum in each choice",
        );
      const results = branches.map((branch) => this.choices(branch, depth + 1));
      return { texts: results.flatMap(({ texts }) => texts), holdsNull: results.some(({ holdsNull }) => holdsNull) };
    }
    const fits = (value: Json): boolean =>
      !schema.has(...NARROWING.filter((keyword) => keyword !== "format")) ||
      schema.nodes.every((node) => this.validator().violations(node, value).length === 0);
    const texts = values?.filter(fits).map(literal) ?? types?.map((type) => this.ofType(type, schema)) ?? [ANYTHING];
    const refused = schema.rules("not").flatMap((rule) => this.negation(rule, types?.includes("array") ?? true));
    if (refused.length === 0 || texts.length === 0) return { texts };
    return {
      texts: [combined("AllOf", [...(texts.includes(ANYTHING) ? [] : [combined("OneOf", texts)]), ...refused])],
    };
  }

  /** The named schema that this one only points to. */
  private aliasedSchema(schema: MergedSchema): MergedSchema | undefined {
    const { targets, addsRules } = schema.references;
    const [target] = targets;
    if (!target || targets.length > 1 || addsRules) return undefined;
    const named = new MergedSchema([target]);
    // A shape cannot be defined by itself.
    const isCircular =
      appliesSchema(target, schema.nodes[0] as DataNode) && (named.union || !named.references.addsRules);
    const isNarrower = String(named.types) !== String(schema.types) || (named.nullable && !schema.nullable);
    return isCircular || isNarrower ? undefined : named;
  }

  private ofType(type: JsonType, schema: MergedSchema): string {
    if (type === "object") return objectTemplate(schema, this);
    if (type === "array") return arrayTemplate(schema, this);
    if (type === "string") return stringTemplate(schema, this);
    return type === "boolean" ? form("Wildcard", "Boolean") : numberTemplate(schema, type === "integer", this);
  }

  /** Only what a template says exactly can be negated. */
  private negation(rule: DataNode, mayBeList: boolean): string[] {
    const schema = new MergedSchema([rule]);
    const isExact = rule.entries().every(([key]) => ["type", "enum", "const", "description"].includes(key));
    // Not also refuses a list unless it looks at lists itself.
    const allowsLists = schema.values ? !schema.values.some(Array.isArray) : schema.types?.includes("array") === false;
    const refusal = (): string => form("Not", this.templateOf(schema));
    if (isExact)
      return [mayBeList && allowsLists ? combined("OneOf", [form("Wildcard", "Array"), refusal()]) : refusal()];
    this.reportUntranslated(rule);
    return [];
  }

  private shapeFor(schema: MergedSchema): string {
    const unchecked = (why: string): string => {
      this.reportUntranslated(schema.nodes[0] as DataNode, `this schema is not checked. ${why}`);
      return commented(`This is still to be written. ${why}`) + ANYTHING;
    };
    const write = (): string =>
      this.attempt(() => commented(schema.description ?? "") + this.templateOf(schema), unchecked);
    return this.shape(this.keyOf(schema), labelOf(schema.nodes[0] as DataNode), write);
  }

  private shape(key: string, label: string, write: () => string): string {
    const shape = this.shapes.get(key) ?? { name: shapeName(label, this.names), write };
    this.shapes.set(key, shape);
    return shape.name;
  }

  private keyOf({ nodes, decided }: MergedSchema): string {
    return [...nodes, ...decided]
      .map((node) => this.numbers.get(node) ?? this.numbers.set(node, this.numbers.size).get(node))
      .join();
  }

  private countStep(node: DataNode, depth: number): void {
    if (!this.files.has(node.file)) this.stepsLeft += node.file.text.length * STEPS_PER_CHARACTER;
    this.files.add(node.file);
    if (--this.stepsLeft < 0 || depth > MAX_DEPTH)
      node.fail("once merged, the schemas here multiply past any sensible size");
  }
}
