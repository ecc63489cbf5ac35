import type { Part } from "../reading/part";
import { itemsOf } from "../schema/keywords";
import { Merged } from "../schema/merged";
import { type Context, checked, type Range, sizeOf } from "./context";
import { ANYTHING, combined, form, list } from "./text";

export function arrayTemplate(schema: Merged, context: Context): string {
  const items = schema.facets.map(itemsOf);
  const length = Math.max(0, ...items.map(({ first }) => first.length));
  const rest = new Merged(items.map((each) => each.rest));
  const stated = sizeOf(schema, "Items", context);
  const size = rest.isImpossible
    ? checked({ ...stated, max: Math.min(stated.max ?? length, length) }, schema, context)
    : stated;
  const uniqueBy = schema.rules("uniqueItems").some(({ value }) => value === true) ? '"$"' : undefined;
  const each = (item: string): string =>
    item === ANYTHING && !uniqueBy
      ? form("Wildcard", "Array", { minLength: size.min, maxLength: size.max })
      : form("Each", item, { min: size.min === 1 ? undefined : (size.min ?? 0), max: size.max, uniqueBy });
  const holding = schema.rules("contains").map((rule) => `[..., ${context.templateOf(new Merged([rule]))}, ...]`);
  if (length === 0) return combined("AllOf", [size.max === 0 ? "[]" : each(context.templateOf(rest)), ...holding]);

  const first = Array.from({ length }, (_, index) =>
    context.templateOf(new Merged(items.map((each) => each.first[index] ?? each.rest))),
  );
  const hasRest = length < (size.max ?? Infinity);
  if (hasRest && context.templateOf(rest) !== ANYTHING)
    context.cannotSay(rest.parts[0] as Part, "the items after the first ones are not checked");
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
