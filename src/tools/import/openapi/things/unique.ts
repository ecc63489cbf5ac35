import { childOf } from "../../../../json/path";
import type { Json, JsonObject } from "../../../../json/value";
import type { Operation } from "../../../../openapi/reading/description";
import { MergedSchema } from "../../../../openapi/schema/merged";
import { lowerCaseWords } from "../../../../text/names";
import type { MarkedText } from "../../common/marked-text";
import { MARK, mark } from "../../common/marked-text";
import type { ImportContext } from "../context";

const SAMPLE_UNIQUE = "a1b2c3d4";
const MUST_DIFFER = /(?:^| )(?:(?:user|nick|host)?name|login|slug|handle|title|sku)$/;
const DISPLAY_NAME = /(?:^| )(?:full|first|last|given|family|display|middle|old|file) name$/;

/** `name-${unique}` for a field that is called `name`. */
export function uniqueText(name: string): MarkedText {
  return `${lowerCaseWords(name)
    .replace(/[^a-z\d]+/g, "-")
    .slice(0, 12)
    .replace(/-$/, "")}-${mark("unique")}`;
}

/** A text that differs at each run and fits the schema, if the first few forms have one. */
export function uniqueValue(
  forms: MarkedText[],
  schema: MergedSchema,
  { values }: ImportContext,
): MarkedText | undefined {
  return [...forms, `a${mark("unique")}`].find(
    (form) => !schema.values && values.fits(schema, form.replace(MARK, SAMPLE_UNIQUE)),
  );
}

/** A body's fields as a scenario must send them: with the things that it has made, and with names that no other run has. */
export function withOwnValues(
  body: JsonObject,
  schema: MergedSchema,
  operation: Operation,
  context: ImportContext,
): JsonObject {
  const { finder, names } = context;
  const [{ fields, subject }, producer] = [finder.of(operation), finder.producerAt(operation)];
  const keys = new Map(
    (producer ? [] : (subject?.source.fields ?? [])).flatMap((field) =>
      field?.length === 1 ? [[field[0], field]] : [],
    ),
  );
  const entries = Array.from(schema.properties, ([name, nodes]): [string, Json | undefined] => {
    const [field, words, value] = [new MergedSchema(nodes), lowerCaseWords(name), childOf(body, name)];
    const [made, key] = [fields.get(name), keys.get(name)];
    if (field.is("readOnly")) return [name, value];
    if (made) return [name, names.valueOf(made)];
    // A change of the key would hide the thing from its clean-up.
    if (key && subject && operation.method !== "POST")
      return [
        name,
        schema.required.has(name) ? names.valueOf({ producer: subject.source.producer, field: key }) : undefined,
      ];
    const isText = field.types?.[0] === "string";
    // Descriptions often call these optional, though what is made without them is refused or has nothing in it.
    if (producer && words === "password" && isText)
      return [name, uniqueValue([`Secret-${mark("unique")}`], field, context) ?? value];
    if (producer && /\binit(?:iali[sz]e)?\b/.test(words) && field.types?.[0] === "boolean") return [name, true];
    if (typeof value !== "string") return [name, value];
    if (/\be ?mail$/.test(words))
      return [name, uniqueValue([`user-${mark("unique")}@example.com`], field, context) ?? value];
    if (!MUST_DIFFER.test(words) || DISPLAY_NAME.test(words)) return [name, value];
    return [
      name,
      uniqueValue([uniqueText(words === "name" ? (producer?.nouns.at(-1) ?? name) : name)], field, context) ?? value,
    ];
  });
  const merged = Object.entries({ ...body, ...Object.fromEntries(entries) });
  return Object.fromEntries(merged.filter(([, value]) => value !== undefined)) as JsonObject;
}
