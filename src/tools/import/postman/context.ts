import type { Line } from "../../../contract/draft";
import { isObject } from "../../../json/value";
import type { Part } from "../../../openapi/reading/part";
import type { DataFiles } from "../common/files";
import type { Pending } from "../common/pending";
import type { ImportOptions } from "../importer";
import type { Item } from "./collection";
import type { Secrets } from "./secrets";
import type { Variables } from "./variables";

/** What the requests of one collection share. */
export interface Suite {
  options: ImportOptions;
  pending: Pending;
  files: DataFiles;
  secrets: Secrets;
  variables: Variables;
}

export interface Context extends Suite {
  item: Item;
}

export function pendingStep({ pending, secrets }: Suite, place: Part, text: string, why: string): Line {
  return pending.step({ place: place.place, text: secrets.prose(text) }, secrets.prose(why));
}

/** The pending step for a part of the collection. Its auth is left out, since only its place shows what is secret. */
export function pendingPart(suite: Suite, part: Part, why: string): Line {
  const { value = null } = part;
  const shown = isObject(value) ? Object.fromEntries(Object.entries(value).filter(([key]) => key !== "auth")) : value;
  return pendingStep(suite, part, suite.secrets.shown(shown), why);
}
