import { compareNumbers, isInteger, type JsonNumber } from "../../json/number";
import type { DataNode } from "../reading/data-node";
import type { MergedSchema } from "../schema/merged";

/** What the writer of one kind of template needs from the whole. */
export interface WriterContext {
  /** Objects allow other fields, unless the schema forbids them. */
  readonly open: boolean;
  /** Every field may be null. */
  readonly nullable: boolean;
  templateOf(schema: MergedSchema): string;
  /** The name of the shape for a schema that a `$ref` points to. */
  shapeOf(target: DataNode): string;
  /** The name of a shape whose text is given. */
  fixedShape(name: string, text: string): string;
  reportUntranslated(rule: DataNode, what?: string): void;
}

export interface Range<Value> {
  min?: Value;
  max?: Value;
}

/** The tightest of the bounds such as `minItems` and `maxItems`. */
export function sizeOf(
  schema: MergedSchema,
  unit: "Length" | "Items" | "Properties",
  context: WriterContext,
): Range<number> {
  const amounts = (keyword: string): number[] =>
    schema.rules(keyword).flatMap((rule) => {
      const amount = isInteger(rule.value) ? Number(String(rule.value)) : -1;
      if (amount < 0) context.reportUntranslated(rule, `${keyword} is not a whole number`);
      return amount < 0 ? [] : Math.min(amount, Number.MAX_SAFE_INTEGER);
    });
  const [min, max] = [Math.max(0, ...amounts(`min${unit}`)), Math.min(...amounts(`max${unit}`))];
  return possibleRange({ min: min || undefined, max: Number.isFinite(max) ? max : undefined }, schema, context);
}

export function possibleRange<Value extends JsonNumber>(
  range: Range<Value>,
  schema: MergedSchema,
  context: WriterContext,
): Range<Value> {
  const { min, max } = range;
  if (min === undefined || max === undefined || compareNumbers(min, max) <= 0) return range;
  context.reportUntranslated(schema.subschemas.at(-1) as DataNode, `no value is at least ${min} and at most ${max}`);
  return {};
}
