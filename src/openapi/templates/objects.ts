import type { DataNode } from "../reading/data-node";
import { appliesSchema, unionsOf } from "../schema/keywords";
import { allowsAnything, MergedSchema } from "../schema/merged";
import { sizeOf, type WriterContext } from "./context";
import { patternText, stringTemplate } from "./scalars";
import { ANYTHING, combined, type Entry, field, form, list } from "./text";

const OTHER_FIELDS = ["additionalProperties", "unevaluatedProperties"];
/** These may bring in fields that the template does not name. */
const FIELD_ADDING_KEYWORDS = ["then", "else", "dependentSchemas"];

export function objectTemplate(schema: MergedSchema, context: WriterContext): string {
  const { properties, required } = schema;
  if (properties.size === 0) return mapTemplate(schema, context);

  const others = [
    ...extraFieldRules(schema).filter((rule) => rule.value !== false && !allowsAnything(rule)),
    ...schema.rules("patternProperties"),
  ];
  for (const rule of others) context.reportUntranslated(rule, `${rule.key} is not checked beside named fields`);
  for (const parent of schema.nodes.filter(isParent))
    context.reportUntranslated(
      parent.get("discriminator"),
      "the fields that the discriminator brings in are not checked",
    );
  const open = isOpen(schema, context);
  const bases = spreadableBases(schema, context);
  const inherited = new Map(
    bases.flatMap(({ base }) =>
      Array.from(base.properties, ([key, nodes]) => [key, { nodes, isRequired: base.required.has(key) }] as const),
    ),
  );
  const fields = [...properties].flatMap(([key, nodes]) => {
    const known = inherited.get(key);
    const isSame = known?.nodes.length === nodes.length && known.isRequired === required.has(key);
    return isSame ? [] : fieldEntry(key, new MergedSchema(nodes), required.has(key), context);
  });
  const gap = open && !bases.some(({ base }) => isOpen(base, context)) ? [{ text: "..." }] : [];
  const names = bases.map(({ target }) => context.shapeOf(target));
  const entries = [...names.map((name) => ({ text: `...${name}` })), ...fields, ...gap];
  const object = entries.length === 1 && names[0] ? form("Wildcard", names[0]) : list("{", entries, "}");

  const { min = 0, max = Infinity } = sizeOf(schema, "Properties", context);
  const needsMore = min > required.size || max < (open ? Infinity : properties.size) || schema.has("propertyNames");
  return needsMore ? combined("AllOf", [object, eachValue(ANYTHING, [], schema, context)]) : object;
}

function fieldEntry(key: string, schema: MergedSchema, isRequired: boolean, context: WriterContext): Entry {
  const comment = schema.description;
  if (schema.is("writeOnly") || schema.isImpossible) return { text: field(key, "Absent"), comment };
  const written = context.templateOf(schema);
  const template = context.nullable && !schema.nullable && written !== ANYTHING ? form("Nullable", written) : written;
  return { text: field(key, isRequired ? template : form("Optional", template)), comment };
}

function extraFieldRules(schema: MergedSchema): DataNode[] {
  return OTHER_FIELDS.flatMap((keyword) => schema.rules(keyword));
}

/** A parent with a discriminator stands for its children too, and does not list their fields. */
function isParent(node: DataNode): boolean {
  return node.has("discriminator") && unionsOf(node).length === 0;
}

function isOpen(schema: MergedSchema, context: WriterContext): boolean {
  const others = extraFieldRules(schema);
  if (schema.has("patternProperties")) return true;
  if (others.length > 0) return others.every(({ value }) => value !== false);
  const namesNone = !schema.has("properties");
  return context.open || schema.nodes.some(isParent) || namesNone || schema.has(...FIELD_ADDING_KEYWORDS);
}

/** The named schemas whose shapes can be spread into this object. */
function spreadableBases(schema: MergedSchema, context: WriterContext): { target: DataNode; base: MergedSchema }[] {
  return schema.references.targets
    .map((target) => ({ target, base: new MergedSchema([target]) }))
    .filter(({ target, base }) => {
      const saysMore = base.has("not", "minProperties", "maxProperties", "propertyNames");
      const isPlain =
        base.types?.join() === "object" &&
        base.properties.size > 0 &&
        !(base.nullable || base.union || base.values || saysMore);
      return (
        isPlain &&
        (isOpen(schema, context) || !isOpen(base, context)) &&
        !appliesSchema(target, schema.nodes[0] as DataNode)
      );
    });
}

/** An object that names no field. */
function mapTemplate(schema: MergedSchema, context: WriterContext): string {
  const others = new MergedSchema(extraFieldRules(schema));
  const patterned = schema.rules("patternProperties").flatMap((map) => map.entries());
  const [only] = patterned;
  if (only && patterned.length === 1 && (others.isImpossible || (others.nodes.length === 0 && !context.open))) {
    const keys = patternText(only[0], only[1], context);
    return eachValue(context.templateOf(new MergedSchema([only[1]])), keys ? [keys] : [], schema, context);
  }
  for (const [, rule] of patterned)
    context.reportUntranslated(rule, "patternProperties is not checked beside other fields");
  if (!only && others.isImpossible) return "{}";
  return eachValue(only ? ANYTHING : context.templateOf(others), [], schema, context);
}

function eachValue(value: string, patterns: string[], schema: MergedSchema, context: WriterContext): string {
  const { min = 0, max } = sizeOf(schema, "Properties", context);
  const names = new MergedSchema(schema.rules("propertyNames"));
  const named =
    names.nodes.length === 0
      ? []
      : [names.values || names.union ? context.templateOf(names) : stringTemplate(names, context)];
  const keys = [...patterns, ...named];
  if (value === ANYTHING && keys.length === 0 && min === 0 && max === undefined) return form("Wildcard", "Object");
  return form("EachValue", value, {
    keys: keys.length > 0 ? combined("AllOf", keys) : undefined,
    min: min === 1 ? undefined : min,
    max,
  });
}
