import type { DataNode } from "../reading/data-node";
import { itemsOf } from "../schema/keywords";
import { MergedSchema } from "../schema/merged";
import { possibleRange, type Range, sizeOf, type WriterContext } from "./context";
import { ANYTHING, combined, form, list } from "./text";

export function arrayTemplate(schema: MergedSchema, context: WriterContext): string {
  const items = schema.subschemas.map(itemsOf);
  const length = Math.max(0, ...items.map(({ first }) => first.length));
  const rest = new MergedSchema(items.map((each) => each.rest));
  const stated = sizeOf(schema, "Items", context);
  const size = rest.isImpossible
    ? possibleRange({ ...stated, max: Math.min(stated.max ?? length, length) }, schema, context)
    : stated;
  const uniqueBy = schema.rules("uniqueItems").some(({ value }) => value === true) ? '"$"' : undefined;
  const each = (item: string): string =>
    item === ANYTHING && !uniqueBy
      ? form("Wildcard", "Array", { minLength: size.min, maxLength: size.max })
      : form("Each", item, { min: size.min === 1 ? undefined : (size.min ?? 0), max: size.max, uniqueBy });
  const holding = schema.rules("contains").map((rule) => `[..., ${context.templateOf(new MergedSchema([rule]))}, ...]`);
  if (length === 0) return combined("AllOf", [size.max === 0 ? "[]" : each(context.templateOf(rest)), ...holding]);

  const first = Array.from({ length }, (_, index) =>
    context.templateOf(new MergedSchema(items.map((each) => each.first[index] ?? each.rest))),
  );
  const hasRest = length < (size.max ?? Infinity);
  if (hasRest && context.templateOf(rest) !== ANYTHING)
    context.reportUntranslated(rest.nodes[0] as DataNode, "the items after the first ones are not checked");
  const needsMore = uniqueBy || (size.min ?? 0) > length || (hasRest && size.max !== undefined);
  return combined("AllOf", [tuple(first, size), ...(needsMore ? [each(ANYTHING)] : []), ...holding]);
}

/** A schema lets a tuple stop early, so there is a choice for each length. */
function tuple(first: string[], { min = 0, max = Infinity }: Range<number>): string {
  const choices: string[] = [];
  for (let length = Math.min(first.length, max); length >= Math.min(min, first.length); length--) {
    const gap = length === first.length && length < max ? ["..."] : [];
    choices.push(
      list(
        "[",
        [...first.slice(0, length), ...gap].map((text) => ({ text })),
        "]",
      ),
    );
  }
  return combined("OneOf", choices);
}
