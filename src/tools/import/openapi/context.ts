import { isJsonType } from "../../../http/message";
import { type Content, essenceOf } from "../../../openapi/reading/description";
import { MergedSchema } from "../../../openapi/schema/merged";
import type { TemplateWriter } from "../../../openapi/templates/writer";
import type { Credentials } from "./credentials";
import type { RequestValues } from "./values";

/** What all the scenarios of one import share. */
export interface ImportContext {
  writer: TemplateWriter;
  values: RequestValues;
  credentials: Credentials;
  /** The files that requests send, by their paths. */
  files: Map<string, string>;
}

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
