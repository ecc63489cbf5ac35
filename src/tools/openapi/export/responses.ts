import type { Check } from "../../../contract/action";
import { JSON_TYPE, typeOfName } from "../../../contract/body-types";
import { promiseOf } from "../../../contract/promise";
import { parseQuery } from "../../../json/query";
import type { Json, JsonObject } from "../../../json/value";
import type { Call } from "../../../openapi/calls";
import { essenceOf } from "../../../openapi/reading/description";
import { exampleOf } from "../../../template/example";
import { isEmptyTemplate } from "../../../template/syntax/parser";
import { type Sample, type Scope, textSample } from "./scope";

export interface PromisedResponse {
  headers: { name: string; schema: JsonObject }[];
  body?: Sample & { mediaType: string };
}

export function promisedResponse({ exchange }: Call, scope: Scope): PromisedResponse {
  const checks = exchange.checks.map(({ action }) => action);
  const rules = checks.flatMap((check) => ("headers" in check ? check.headers : []));
  const isType = ({ name }: { name: { text: string } }): boolean => /^content-type$/i.test(name.text);
  const stated = /[\w.+-]+\/[\w.+-]+/.exec(rules.find(isType)?.value.text.replaceAll("\\", "") ?? "")?.[0];
  const present = checks.flatMap((check) =>
    check.kind === "saveHeader"
      ? check.header
      : check.kind === "expectHeaderPresence" && check.present
        ? check.name
        : check.kind === "expectCookie"
          ? { text: "Set-Cookie" }
          : [],
  );
  const headers = [
    ...rules
      .filter((rule) => !isType(rule))
      .map(({ name: { text: name }, value, isTemplate }) => ({
        name,
        schema: isTemplate
          ? scope.components.schemaOf(scope.reader.read(value, name))
          : textSample([value], name, scope).schema,
      })),
    ...present.filter((name) => !isType({ name })).map(({ text }) => ({ name: text, schema: { type: "string" } })),
  ].filter(
    ({ name }, index, all) =>
      !name.includes("${") && all.findIndex((other) => other.name.toLowerCase() === name.toLowerCase()) === index,
  );

  const data = dataSample(checks, scope);
  const other = checks.flatMap((check) =>
    check.kind === "expectBytes" ? (typeOfName(check.file.text) ?? "*/*") : isOfText(check) ? "*/*" : [],
  )[0];
  if (data) return { headers, body: { ...data, mediaType: essenceOf(stated ?? JSON_TYPE) } };
  const mediaType = stated ?? other;
  return {
    headers,
    body: mediaType
      ? { schema: /json|\*/.test(mediaType) ? {} : { type: "string" }, mediaType: essenceOf(mediaType) }
      : undefined,
  };
}

function isOfText(check: Check): boolean {
  return check.kind.startsWith("expectText") || (check.kind === "expectResponse" && check.body.text.trim() !== "");
}

/** A template for the whole body says all. Without one, those for its parts are put together. */
function dataSample(checks: Check[], { reader, components, envelope }: Scope): Sample | undefined {
  const promises = checks.flatMap((check) => {
    const promise =
      check.kind === "expectBodyFile" && check.file.text.includes("${")
        ? undefined
        : promiseOf(check, reader.definitions, envelope);
    const path = promise?.at?.text.includes("${") ? undefined : parseQuery(promise?.at?.text ?? "$").singular;
    return promise && path && !isEmptyTemplate(promise.template) ? { ...promise, path } : [];
  });
  const whole = promises.filter(({ path, partial }) => path.length === 0 && !partial);
  const samples = (whole.length > 0 ? whole : promises).map(({ template, path, partial }) => {
    const node = reader.read(
      template,
      path.findLast((step) => typeof step === "string"),
    );
    return path.reduceRight<Sample>(within, { schema: components.schemaOf(node, partial), example: exampleOf(node) });
  });
  return samples.length > 1 ? { schema: { allOf: samples.map(({ schema }) => schema) } } : samples[0];
}

function within({ schema, example }: Sample, step: string | number): Sample {
  const wrapped = (value: Json): Json => (typeof step === "number" ? [value] : { [step]: value });
  return {
    schema:
      typeof step === "number"
        ? { type: "array", contains: schema }
        : { type: "object", properties: { [step]: schema }, required: [step], additionalProperties: true },
    example: example === undefined ? undefined : wrapped(example),
  };
}
