import type { TemplateWriter } from "../../../openapi/templates/writer";
import type { Credentials } from "./credentials";
import type { ThingNames } from "./things/names";
import type { NeedsFinder } from "./things/needs";
import type { RequestValues } from "./values";

/** What all the scenarios of one import share. */
export interface ImportContext {
  writer: TemplateWriter;
  values: RequestValues;
  credentials: Credentials;
  finder: NeedsFinder;
  names: ThingNames;
  /** The files that requests send, by their paths. */
  files: Map<string, string>;
}
