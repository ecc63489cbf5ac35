import type { Line, ScenarioDraft } from "../../../contract/draft";
import { isObject } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import type { CopiedFiles } from "../common/files";
import type { PendingSteps } from "../common/pending";
import type { Secrets } from "../common/secrets";
import type { ImportOptions } from "../importer";
import type { Item } from "./collection";
import type { Variables } from "./variables";

/** What the requests of one collection share. */
export interface Suite {
  options: ImportOptions;
  pending: PendingSteps;
  files: CopiedFiles;
  secrets: Secrets;
  variables: Variables;
  /** For each script of a collection or a folder that has untranslated parts, the one scenario that is to stand for them. */
  sharedScripts: Map<DataNode, ScenarioDraft>;
}

export interface Context extends Suite {
  item: Item;
}

export function pendingStep({ pending, secrets }: Suite, place: DataNode, text: string, why: string): Line {
  return pending.step({ place: place.location, text: secrets.prose(text) }, secrets.prose(why));
}

/** The pending step for a part of the collection. Its auth is left out, since only its place shows what is secret. */
export function pendingPart(suite: Suite, part: DataNode, why: string): Line {
  const { value = null } = part;
  const shown = isObject(value) ? Object.fromEntries(Object.entries(value).filter(([key]) => key !== "auth")) : value;
  return pendingStep(suite, part, suite.secrets.shown(shown), why);
}
