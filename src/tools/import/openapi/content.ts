import { isJsonType } from "../../../http/message";
import type { Content, Operation, Response } from "../../../openapi/reading/description";
import { essenceOf } from "../../../openapi/reading/description";
import { MergedSchema } from "../../../openapi/schema/merged";

/** JSON, or any type at all for a schema that is not one of text. */
export function isData({ mediaType, schema }: Content): boolean {
  const type = essenceOf(mediaType);
  return isJsonType(type) || (/^(?:\*|application)\/\*$/.test(type) && !isText(schema));
}

export function isText(schema: Content["schema"]): boolean {
  return (new MergedSchema([schema]).types ?? ["string"]).join() === "string";
}

export function preferred(contents: Content[]): Content | undefined {
  const isPlainJson = ({ mediaType }: Content): boolean => essenceOf(mediaType) === "application/json";
  const isForm = ({ mediaType }: Content): boolean => /form/.test(mediaType);
  return contents.find(isPlainJson) ?? contents.find(isData) ?? contents.find(isForm) ?? contents[0];
}

/** Where there are only errors beside it, the default is the success. */
export function successOf({ responses }: Operation): Response | undefined {
  return [/^2(?:\d\d|XX)$/, /^3(?:\d\d|XX)$/, /^default$/].flatMap((pattern) =>
    responses.filter(({ status }) => pattern.test(status)),
  )[0];
}
