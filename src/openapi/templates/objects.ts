import type { Part } from "../reading/part";
import { choicesOf, leadsTo } from "../schema/keywords";
import { isAnything, Merged } from "../schema/merged";
import { type Context, sizeOf } from "./context";
import { patternText, stringTemplate } from "./scalars";
import { ANYTHING, combined, type Entry, field, form, list } from "./text";

const OTHER_FIELDS = ["additionalProperties", "unevaluatedProperties"];
/** These may bring in fields that the template does not name. */
const OPENERS = ["then", "else", "dependentSchemas"];

export function objectTemplate(schema: Merged, context: Context): string {
  const { properties, required } = schema;
  if (properties.size === 0) return mapTemplate(schema, context);

  const others = [
    ...othersOf(schema).filter((rule) => rule.value !== false && !isAnything(rule)),
    ...schema.rules("patternProperties"),
  ];
  for (const rule of others) context.cannotSay(rule, `${rule.key} is not checked beside named fields`);
  for (const parent of schema.parts.filter(isParent))
    context.cannotSay(parent.get("discriminator"), "the fields that the discriminator brings in are not checked");
  const open = isOpen(schema, context);
  const bases = basesOf(schema, context);
  const inherited = new Map(
    bases.flatMap(({ base }) =>
      Array.from(base.properties, ([key, parts]) => [key, { parts, isRequired: base.required.has(key) }] as const),
    ),
  );
  const fields = [...properties].flatMap(([key, parts]) => {
    const known = inherited.get(key);
    const isSame = known?.parts.length === parts.length && known.isRequired === required.has(key);
    return isSame ? [] : fieldEntry(key, new Merged(parts), required.has(key), context);
  });
  const gap = open && !bases.some(({ base }) => isOpen(base, context)) ? [{ text: "..." }] : [];
  const names = bases.map(({ target }) => context.shapeOf(target));
  const entries = [...names.map((name) => ({ text: `...${name}` })), ...fields, ...gap];
  const object = entries.length === 1 && names[0] ? form("Wildcard", names[0]) : list("{", entries, "}");

  const { min = 0, max = Infinity } = sizeOf(schema, "Properties", context);
  const needsMore = min > required.size || max < (open ? Infinity : properties.size) || schema.has("propertyNames");
  return needsMore ? combined("AllOf", [object, eachValue(ANYTHING, [], schema, context)]) : object;
}

function fieldEntry(key: string, schema: Merged, isRequired: boolean, context: Context): Entry {
  const comment = schema.comment;
  if (schema.is("writeOnly") || schema.isImpossible) return { text: field(key, "Absent"), comment };
  const template = context.templateOf(schema);
  return { text: field(key, isRequired ? template : form("Optional", template)), comment };
}

function othersOf(schema: Merged): Part[] {
  return OTHER_FIELDS.flatMap((keyword) => schema.rules(keyword));
}

/** A parent with a discriminator stands for its children too, and does not list their fields. */
function isParent(part: Part): boolean {
  return part.has("discriminator") && choicesOf(part).length === 0;
}

function isOpen(schema: Merged, context: Context): boolean {
  const others = othersOf(schema);
  if (schema.has("patternProperties")) return true;
  if (others.length > 0) return others.every(({ value }) => value !== false);
  const namesNone = !schema.has("properties");
  return context.open || schema.parts.some(isParent) || namesNone || schema.has(...OPENERS);
}

/** The named schemas whose shapes can be spread into this object. */
function basesOf(schema: Merged, context: Context): { target: Part; base: Merged }[] {
  return schema.references.targets
    .map((target) => ({ target, base: new Merged([target]) }))
    .filter(({ target, base }) => {
      const saysMore = base.has("not", "minProperties", "maxProperties", "propertyNames");
      const isPlain =
        base.types?.join() === "object" &&
        base.properties.size > 0 &&
        !(base.nullable || base.choice || base.values || saysMore);
      return (
        isPlain && (isOpen(schema, context) || !isOpen(base, context)) && !leadsTo(target, schema.parts[0] as Part)
      );
    });
}

/** An object that names no field. */
function mapTemplate(schema: Merged, context: Context): string {
  const others = new Merged(othersOf(schema));
  const patterned = schema.rules("patternProperties").flatMap((map) => map.entries());
  const [only] = patterned;
  if (only && patterned.length === 1 && (others.isImpossible || (others.parts.length === 0 && !context.open))) {
    const keys = patternText(only[0], only[1], context);
    return eachValue(context.templateOf(new Merged([only[1]])), keys ? [keys] : [], schema, context);
  }
  for (const [, rule] of patterned) context.cannotSay(rule, "patternProperties is not checked beside other fields");
  if (!only && others.isImpossible) return "{}";
  return eachValue(only ? ANYTHING : context.templateOf(others), [], schema, context);
}

function eachValue(value: string, patterns: string[], schema: Merged, context: Context): string {
  const { min = 0, max } = sizeOf(schema, "Properties", context);
  const names = new Merged(schema.rules("propertyNames"));
  const named =
    names.parts.length === 0
      ? []
      : [names.values || names.choice ? context.templateOf(names) : stringTemplate(names, context)];
  const keys = [...patterns, ...named];
  if (value === ANYTHING && keys.length === 0 && min === 0 && max === undefined) return form("Wildcard", "Object");
  return form("EachValue", value, {
    keys: keys.length > 0 ? combined("AllOf", keys) : undefined,
    min: min === 1 ? undefined : min,
    max,
  });
}
