import type { Pair, WrittenBody } from "../../../contract/action";
import { JSON_TYPE } from "../../../contract/body-types";
import { type Line, plain } from "../../../contract/draft";
import { asText } from "../../../json/print";
import type { JsonObject } from "../../../json/value";
import { isObject, type Json } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import { type Content, essenceOf, type Operation } from "../../../openapi/reading/description";
import { resolved } from "../../../openapi/reading/references";
import { MergedSchema } from "../../../openapi/schema/merged";
import { literal } from "../../../openapi/templates/text";
import { quoted, sketchOf, soleVariable, sourceOf, templateOf } from "../common/marked-text";
import { isData, isText, preferred } from "./content";
import type { ImportContext } from "./context";
import { styledPairs } from "./styles";
import { withOwnValues } from "./things/unique";

const SAMPLE = "files/sample.txt";
const MULTIPART = "multipart/form-data";

interface FormField {
  name: string;
  value: Json;
  schema: MergedSchema;
  rules: DataNode;
}

/** A request's body, or the steps that make it up. */
export function bodyOf(
  operation: Operation,
  context: ImportContext,
  change = (body: JsonObject): JsonObject => body,
): { lines: Line[]; body?: WrittenBody } {
  const content = preferred(operation.body);
  if (!content) return { lines: swaggerForm(operation, context) };
  const isRequired = resolved(operation.node.get("requestBody")).get("required").value === true;
  if (/^(?:GET|HEAD)$/.test(operation.method) && !isRequired) return { lines: [] };

  const { node, schema } = content;
  const type = essenceOf(content.mediaType);
  const written = (form: "data" | "text", text: string, fallback: string) => ({
    lines: [],
    body: { form, source: { text }, type: type.includes("*") ? fallback : type },
  });
  const value =
    !schema.exists && !node.has("example") && !node.has("examples") && isData(content)
      ? {}
      : context.values.of(node, schema, "");
  const own = (fields: JsonObject): JsonObject =>
    change(withOwnValues(fields, new MergedSchema([schema]), operation, context));
  if (isData(content)) return written("data", dataText(isObject(value) ? own(value) : value), JSON_TYPE);
  if (/^multipart\/|form-urlencoded$/.test(type) && isObject(value))
    return { lines: formLines(fieldsOf(content, own(value)), type, context) };
  const text = [value, node.get("example").value].find((each) => typeof each === "string");
  if (text !== undefined || isText(schema) || type === "text/plain")
    return written("text", plain(text ?? asText(value)).text, "application/octet-stream");
  context.writer.reportUntranslated(node, `a request body of ${type} cannot be made from its schema`);
  return { lines: [{ kind: "pending", text: { text: `A request body of ${type} that holds:\n${literal(value)}` } }] };
}

/** A variable that is a whole value keeps its type. */
function dataText(value: Json): string {
  const spell = (text: string): string => (soleVariable(text) ? sourceOf(text).text : quoted(text));
  return templateOf(sketchOf(value, spell, quoted)).text;
}

function fieldsOf({ node, schema }: Content, value: Record<string, Json>): FormField[] {
  const { properties } = new MergedSchema([schema]);
  return Object.entries(value).map(([name, item]) => ({
    name,
    value: item,
    schema: new MergedSchema(properties.get(name) ?? []),
    rules: node.get("encoding").get(name),
  }));
}

function swaggerForm({ parameters, node }: Operation, context: ImportContext): Line[] {
  const all = parameters.filter((each) => each.in === "formData");
  const fields = (all.some(({ required }) => required) ? all.filter(({ required }) => required) : all).map(
    ({ name, node: rules, schema }) => ({
      name,
      rules,
      schema: new MergedSchema([schema]),
      value: context.values.of(rules, schema, name),
    }),
  );
  const types = (node.has("consumes") ? node : node.file.main())
    .get("consumes")
    .items()
    .map(({ text }) => text);
  return formLines(
    fields,
    fields.some(({ schema }) => isFile(schema)) || types[0] === MULTIPART ? MULTIPART : "",
    context,
  );
}

function isFile(schema: MergedSchema): boolean {
  const isOne = (each: MergedSchema): boolean => each.isFile || !!each.annotation("contentMediaType");
  return isOne(schema) || isOne(new MergedSchema(schema.rules("items").filter(({ value }) => isObject(value))));
}

function formLines(fields: FormField[], type: string, { files }: ImportContext): Line[] {
  const isMultipart = type.startsWith("multipart/");
  const [pairs, parts]: [Pair[], Line[]] = [[], []];
  for (const { name, value, schema, rules } of fields) {
    if (isMultipart && isFile(schema)) {
      const stated = rules.get("contentType").text?.split(",")[0];
      files.set(SAMPLE, "Put a real file in the place of this one.\n");
      parts.push({
        kind: "addUpload",
        file: plain(SAMPLE),
        field: plain(name),
        type: stated && !stated.includes("*") ? plain(stated) : undefined,
      });
    } else if (isMultipart && isObject(value))
      parts.push({
        kind: "addPart",
        name: plain(name),
        body: { form: "data", source: { text: dataText(value) }, type: JSON_TYPE },
      });
    else pairs.push(...styledPairs(name, value, rules).map(([key, text]): Pair => [plain(key), sourceOf(text)]));
  }
  const needsType = isMultipart && pairs.length + parts.length > 0 && (parts.length === 0 || type !== MULTIPART);
  return [
    ...(needsType ? [{ kind: "setHeaders", headers: [[plain("Content-Type"), plain(type)]] } satisfies Line] : []),
    ...(pairs.length > 0 ? [{ kind: "addForm", pairs } as const] : []),
    ...parts,
  ];
}
