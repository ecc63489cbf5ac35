import { JSON_TYPE, typeOfName } from "../../../contract/body-types";
import { plain } from "../../../contract/draft";
import type { JsonObject } from "../../../json/value";
import type { PlannedStep } from "../../../plan/plan";
import type { PlannedResponse } from "../../../plan/response";
import { statedMediaType } from "../../../plan/response";
import type { Node } from "../../../template/bind/tree";
import { ownNodes, unwrap } from "../../../template/bind/tree";
import { allOf, GENERATED } from "../../../template/ops/build";
import { isAnything } from "../../../template/ops/inspect";
import { spreadShapesOf } from "./redaction";
import type { BodySample, Sampler } from "./samples";

export interface ExportedResponse {
  headers: { name: string; schema: JsonObject }[];
  /** `template` is the one that the schema was made from. */
  body?: BodySample & { template?: Node };
}

/** `resolver` knows the variables that the checks use. */
export function exportResponse(
  response: PlannedResponse,
  resolver: PlannedStep["resolver"],
  sampler: Sampler,
): ExportedResponse {
  const schemaOf = (name: string, template: Node): JsonObject => {
    if (isAnything(template) || template.kind === "text") return { type: "string" };
    if (template.kind !== "literal" || typeof template.value !== "string")
      return sampler.ofTemplate(template, resolver, name).schema;
    return sampler.ofTexts([resolver.text(plain(template.value))], name, resolver.variables).schema;
  };
  const headers = [...response.headers.values()].flatMap(({ name, template }) =>
    template && !/^content-type$|\$\{/i.test(name) ? { name, schema: schemaOf(name, template) } : [],
  );
  if (response.cookies.size > 0 && !response.headers.has("set-cookie"))
    headers.push({ name: "Set-Cookie", schema: { type: "string" } });

  const stated = statedMediaType(response);
  const template = response.body && withoutRepeats(response.body);
  if (template) {
    // A shape that is only ever spread is a component too, so that a type is generated for it.
    for (const shape of [...ownNodes(template)].flatMap((node) => spreadShapesOf(node, resolver)))
      sampler.components.schemaOf(sampler.redactor.template(shape, resolver));
    return { headers, body: { ...sampler.ofTemplate(template, resolver), template, mediaType: stated ?? JSON_TYPE } };
  }
  const [other] = response.residual.flatMap((each) => {
    if (each.on === "body") return JSON_TYPE;
    if (each.on !== "other") return [];
    return each.check.kind === "expectBytes"
      ? (typeOfName(each.check.file.text) ?? "*/*")
      : each.check.kind === "expectTextPart"
        ? "*/*"
        : [];
  });
  const mediaType = stated ?? other ?? (response.text && "*/*");
  return {
    headers,
    body: mediaType ? { schema: /json|\*/.test(mediaType) ? {} : { type: "string" }, mediaType } : undefined,
  };
}

/** A check of one field, or a count, adds nothing to a template that describes that field already. */
function withoutRepeats(body: Node): Node {
  if (body.kind !== "allOf" || body.at !== GENERATED) return body;
  const main = body.branches.find(({ at }) => at !== GENERATED);
  const whole = main && unwrap(main);
  if (!main || !whole || isAnything(whole)) return body;
  const isNew = (part: Node): boolean =>
    whole.kind === "object" &&
    whole.others !== "none" &&
    (part.kind !== "object" || part.fields.some(({ key }) => !whole.fields.some((field) => field.key === key)));
  const others = body.branches.filter((part) => part !== main && isNew(part));
  return others.length > 0 ? allOf(main, ...others) : main;
}
