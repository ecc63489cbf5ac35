import type { Pair, WrittenBody } from "../../../contract/action";
import { JSON_TYPE } from "../../../contract/body-types";
import { type Line, plain } from "../../../contract/draft";
import { asText } from "../../../json/print";
import { isObject, type Json } from "../../../json/value";
import { type Content, essenceOf, type Operation } from "../../../openapi/reading/description";
import type { Part } from "../../../openapi/reading/part";
import { resolved } from "../../../openapi/reading/references";
import { Merged } from "../../../openapi/schema/merged";
import { literal } from "../../../openapi/templates/text";
import { pairsOf } from "./styles";
import { isData, isText, preferred, type Tools } from "./tools";

const SAMPLE = "files/sample.txt";
const MULTIPART = "multipart/form-data";

interface FormField {
  name: string;
  value: Json;
  schema: Merged;
  rules: Part;
}

/** A request's body, or the steps that make it up. */
export function bodyOf(operation: Operation, tools: Tools): { lines: Line[]; body?: WrittenBody } {
  const content = preferred(operation.body);
  if (!content) return { lines: swaggerForm(operation, tools) };
  const isRequired = resolved(operation.part.get("requestBody")).get("required").value === true;
  if (/^(?:GET|HEAD)$/.test(operation.method) && !isRequired) return { lines: [] };

  const { part, schema } = content;
  const type = essenceOf(content.mediaType);
  const written = (form: "data" | "text", text: string, fallback: string) => ({
    lines: [],
    body: { form, source: { text }, type: type.includes("*") ? fallback : type },
  });
  const value =
    !schema.exists && !part.has("example") && !part.has("examples") && isData(content)
      ? {}
      : tools.values.of(part, schema, "");
  if (isData(content)) return written("data", literal(value), JSON_TYPE);
  if (/^multipart\/|form-urlencoded$/.test(type) && isObject(value))
    return { lines: formLines(fieldsOf(content, value), type, tools) };
  const text = [value, part.get("example").value].find((each) => typeof each === "string");
  if (text !== undefined || isText(schema) || type === "text/plain")
    return written("text", plain(text ?? asText(value)).text, "application/octet-stream");
  tools.writer.cannotSay(part, `a request body of ${type} cannot be made from its schema`);
  return { lines: [{ kind: "pending", text: { text: `A request body of ${type} that holds:\n${literal(value)}` } }] };
}

function fieldsOf({ part, schema }: Content, value: Record<string, Json>): FormField[] {
  const { properties } = new Merged([schema]);
  return Object.entries(value).map(([name, item]) => ({
    name,
    value: item,
    schema: new Merged(properties.get(name) ?? []),
    rules: part.get("encoding").get(name),
  }));
}

function swaggerForm({ parameters, part }: Operation, tools: Tools): Line[] {
  const all = parameters.filter((each) => each.in === "formData");
  const fields = (all.some(({ required }) => required) ? all.filter(({ required }) => required) : all).map(
    ({ name, part: rules, schema }) => ({
      name,
      rules,
      schema: new Merged([schema]),
      value: tools.values.of(rules, schema, name),
    }),
  );
  const types = (part.has("consumes") ? part : part.file.main())
    .get("consumes")
    .items()
    .map(({ text }) => text);
  return formLines(
    fields,
    fields.some(({ schema }) => isFile(schema)) || types[0] === MULTIPART ? MULTIPART : "",
    tools,
  );
}

function isFile(schema: Merged): boolean {
  const isOne = (each: Merged): boolean => each.isFile || !!each.note("contentMediaType");
  return isOne(schema) || isOne(new Merged(schema.rules("items").filter(({ value }) => isObject(value))));
}

function formLines(fields: FormField[], type: string, { files }: Tools): Line[] {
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
        body: { form: "data", source: { text: literal(value) }, type: JSON_TYPE },
      });
    else pairs.push(...pairsOf(name, value, rules).map(([key, text]): Pair => [plain(key), plain(text)]));
  }
  const needsType = isMultipart && pairs.length + parts.length > 0 && (parts.length === 0 || type !== MULTIPART);
  return [
    ...(needsType ? [{ kind: "setHeaders", headers: [[plain("Content-Type"), plain(type)]] } satisfies Line] : []),
    ...(pairs.length > 0 ? [{ kind: "addForm", pairs } as const] : []),
    ...parts,
  ];
}
