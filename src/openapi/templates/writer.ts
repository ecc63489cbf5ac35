import type { Part } from "../reading/part";
import { type JsonType, leadsTo } from "../schema/keywords";
import { Merged, UNSAYABLE } from "../schema/merged";
import { arrayTemplate } from "./arrays";
import type { Context } from "./context";
import { labelOf, shapeName } from "./names";
import { objectTemplate } from "./objects";
import { overlap, statesTag } from "./overlap";
import { numberTemplate, stringTemplate } from "./scalars";
import { ANYTHING, combined, commented, form, literal } from "./text";

const DEEPEST = 80;
/** Merging can multiply schemas. Real ones stay far below this many for each character of their file. */
const STEPS_PER_CHARACTER = 0.2;
const FREE_STEPS = 30_000;

/** Writes schemas as the templates of responses. A schema that a `$ref` points to becomes a shape. */
export class TemplateWriter implements Context {
  /** The rules that were left out, and why. */
  readonly unsaid = new Map<Part, string>();
  private readonly shapes = new Map<string, { name: string; write(): string }>();
  private readonly names = new Set<string>();
  private readonly numbers = new Map<Part, number>();
  private readonly files = new Set<unknown>();
  private readonly underWay = new Set<string>();
  private stepsLeft = FREE_STEPS;

  constructor(readonly open: boolean) {}

  cannotSay(rule: Part, what = `${rule.key} is not checked`): void {
    this.unsaid.set(rule, what);
  }

  shapeOf(target: Part): string {
    return this.shapeFor(new Merged([target]));
  }

  fixedShape(name: string, text: string): string {
    return this.shape(name, name, () => text);
  }

  /** The text of each shape that was named so far, and of those that they name. */
  *shapeTexts(): Generator<[name: string, text: string]> {
    for (const { name, write } of this.shapes.values()) yield [name, `${write()}\n`];
  }

  templateOf(schema: Merged): string {
    const [part] = schema.parts;
    if (!part) return ANYTHING;
    const key = this.keyOf(schema);
    // A merged schema has no name of its own, until it turns out to hold itself.
    if (this.underWay.has(key) || this.underWay.size >= DEEPEST) return form("Wildcard", this.shapeFor(schema));
    this.underWay.add(key);
    const { texts, holdsNull } = this.choices(schema, 0);
    this.underWay.delete(key);

    if (texts.length === 0 && !schema.nullable) this.cannotSay(part, "no value meets this schema");
    if (texts.length === 0) return schema.nullable ? "null" : ANYTHING;
    if (texts.includes(ANYTHING)) return ANYTHING;
    return schema.nullable && !holdsNull ? form("Nullable", combined("OneOf", texts)) : combined("OneOf", texts);
  }

  /** What the value may be, other than null. */
  private choices(schema: Merged, depth: number): { texts: string[]; holdsNull?: boolean } {
    this.spend(schema.parts[0] as Part, depth);
    if (schema.isImpossible) return { texts: [] };
    const same = this.sameAs(schema);
    if (same) return { texts: [form("Wildcard", this.shapeFor(same))], holdsNull: same.nullable };
    for (const rule of UNSAYABLE.flatMap((keyword) => schema.rules(keyword))) this.cannotSay(rule);

    const { choice, values, types } = schema;
    if (choice) {
      const branches = schema.branches(choice);
      const isTold = choice.key === "anyOf" || choice.parent?.has("discriminator");
      if (!isTold && overlap(branches))
        this.cannotSay(choice, "a value may meet two of these, which oneOf forbids and OneOf allows");
      if (choice.parent?.has("discriminator") && !branches.every((branch) => statesTag(branch, choice)))
        this.cannotSay(
          choice.parent.get("discriminator"),
          "the discriminator is not checked: give its field an enum in each choice",
        );
      const results = branches.map((branch) => this.choices(branch, depth + 1));
      return { texts: results.flatMap(({ texts }) => texts), holdsNull: results.some(({ holdsNull }) => holdsNull) };
    }
    const texts = values?.map(literal) ?? types?.map((type) => this.ofType(type, schema)) ?? [ANYTHING];
    const refused = schema.rules("not").flatMap((rule) => this.negation(rule));
    if (refused.length === 0 || texts.length === 0) return { texts };
    return {
      texts: [combined("AllOf", [...(texts.includes(ANYTHING) ? [] : [combined("OneOf", texts)]), ...refused])],
    };
  }

  /** The named schema that this one only points to. */
  private sameAs(schema: Merged): Merged | undefined {
    const { targets, addsRules } = schema.references;
    const [target] = targets;
    if (!target || targets.length > 1 || addsRules) return undefined;
    const named = new Merged([target]);
    // A shape cannot be defined by itself.
    const isCircular = leadsTo(target, schema.parts[0] as Part) && (named.choice || !named.references.addsRules);
    const isNarrower = String(named.types) !== String(schema.types) || (named.nullable && !schema.nullable);
    return isCircular || isNarrower ? undefined : named;
  }

  private ofType(type: JsonType, schema: Merged): string {
    if (type === "object") return objectTemplate(schema, this);
    if (type === "array") return arrayTemplate(schema, this);
    if (type === "string") return stringTemplate(schema, this);
    return type === "boolean" ? form("Wildcard", "Boolean") : numberTemplate(schema, type === "integer", this);
  }

  /** Only what a template says exactly can be negated. */
  private negation(rule: Part): string[] {
    const schema = new Merged([rule]);
    const isExact = rule.entries().every(([key]) => ["type", "enum", "const", "description"].includes(key));
    if (isExact) return [form("Not", this.templateOf(schema))];
    this.cannotSay(rule);
    return [];
  }

  private shapeFor(schema: Merged): string {
    const write = (): string => commented(schema.comment ?? "") + this.templateOf(schema);
    return this.shape(this.keyOf(schema), labelOf(schema.parts[0] as Part), write);
  }

  private shape(key: string, label: string, write: () => string): string {
    const shape = this.shapes.get(key) ?? { name: shapeName(label, this.names), write };
    this.shapes.set(key, shape);
    return shape.name;
  }

  private keyOf({ parts, decided }: Merged): string {
    return [...parts, ...decided]
      .map((part) => this.numbers.get(part) ?? this.numbers.set(part, this.numbers.size).get(part))
      .join();
  }

  private spend(part: Part, depth: number): void {
    if (!this.files.has(part.file)) this.stepsLeft += part.file.text.length * STEPS_PER_CHARACTER;
    this.files.add(part.file);
    if (--this.stepsLeft < 0 || depth > DEEPEST)
      part.fail("once merged, the schemas here multiply past any sensible size");
  }
}
