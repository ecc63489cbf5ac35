import { loadedVocabulary, Vocabulary } from "../contract/vocabulary";
import { bodySteps, VARIABLE } from "./body";
import { connectionSteps } from "./connection";
import { METHOD, requestSteps } from "./request";
import { responseSteps } from "./response";
import { shellSteps } from "./shell";
import { variablesSteps } from "./variables";

export const allSteps = new Vocabulary(
  [requestSteps, responseSteps, bodySteps, connectionSteps, variablesSteps, shellSteps].flat(),
  [METHOD, VARIABLE],
);

/** For reading features: the steps that the project has loaded, or all of ours where it has loaded none. */
export function vocabulary(): Vocabulary {
  return loadedVocabulary.wordings.length > 0 ? loadedVocabulary : allSteps;
}
