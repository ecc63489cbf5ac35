import type { JsonObject } from "../../../json/value";
import { essenceOf } from "../../../openapi/reading/description";
import type { FormField, PlannedBody } from "../../../plan/body";
import type { PlannedExchange, PlannedStep } from "../../../plan/plan";
import { opened } from "../../../template/ops/open";
import { groupBy } from "../../../text/group-by";
import type { BodySample, Sample, Sampler } from "./samples";

const FILE = { type: "string", format: "binary" };
/** OpenAPI says these in other ways. */
const IMPLIED = /^(?:accept|content-type|content-length|host|cookie)$/i;

export interface ExportedRequest {
  parameters: { name: string; in: string; sample: Sample }[];
  /** By the scheme's name. */
  security: Map<string, JsonObject>;
  body?: BodySample;
}

export function exportRequest({ request, step: { resolver } }: PlannedExchange, sampler: Sampler): ExportedRequest {
  const { query, headers, cookies, auth, session, body } = request;
  const security = new Map<string, JsonObject>();
  const addKey = (name: string, scheme: JsonObject): unknown =>
    security.set(name.replace(/[^\w.-]/g, "_"), { type: "apiKey", ...scheme });
  if (auth?.scheme === "other") addKey("Authorization", { in: "header", name: "Authorization" });
  else if (auth) security.set(`${auth.scheme}Auth`, { type: "http", scheme: auth.scheme });
  else if (session && cookies.size === 0 && ![...headers.keys()].some((name) => sampler.secrets.isSecretField(name))) {
    const description = `The ${session} session. Support code signs in, so this header is assumed.`;
    addKey(`${session}Session`, { in: "header", name: "Authorization", description });
  }

  const parameters: ExportedRequest["parameters"] = [];
  for (const [place, all] of Object.entries({ query, header: headers.values(), cookie: cookies.values() })) {
    for (const [name, group] of groupBy(all, ({ name }) => name)) {
      if ((place === "header" && IMPLIED.test(name)) || name.includes("${")) continue;
      const values = group.map(({ value }) => value);
      if (sampler.secrets.isSecretField(name)) addKey(name, { in: place, name });
      else
        parameters.push({
          name,
          in: place,
          sample: sampler.ofTexts(values, place === "cookie" ? place : name, resolver.variables),
        });
    }
  }
  return {
    parameters,
    security,
    body: body && { ...sampleOf(body, resolver, sampler), mediaType: essenceOf(body.mediaType) },
  };
}

function sampleOf(body: PlannedBody, resolver: PlannedStep["resolver"], sampler: Sampler): Sample {
  const { secrets } = sampler;
  switch (body.kind) {
    case "data":
      return sampler.ofTemplate(opened(body.template), resolver);
    case "file":
      return { schema: FILE };
    case "text":
      // Such a body is malformed on purpose.
      return /json/.test(body.mediaType)
        ? { schema: {} }
        : { schema: { type: "string" }, example: secrets.rawText(body.text.text) };
    case "graphql":
      return {
        schema: { type: "object", properties: { query: { type: "string" } } },
        example: { query: secrets.rawText(body.query.text) },
      };
    case "form": {
      const fields = Array.from(
        groupBy(body.fields, ({ name }) => name),
        ([name, group]) => {
          const texts = group.flatMap(({ value, isPart }) => (value.kind === "text" && !isPart ? value.text : []));
          const sample =
            texts.length > 0
              ? sampler.ofTexts(texts, name, resolver.variables)
              : sampleOf((group[0] as FormField).value, resolver, sampler);
          return { name, ...sample };
        },
      );
      return {
        schema: { type: "object", properties: Object.fromEntries(fields.map(({ name, schema }) => [name, schema])) },
        example: Object.fromEntries(fields.map(({ name, example }) => [name, example ?? ""])),
      };
    }
  }
}
