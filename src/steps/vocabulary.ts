import { Vocabulary } from "../contract/vocabulary";
import type { Project } from "../project/project";
import { bodySteps, VARIABLE } from "./body";
import { connectionSteps } from "./connection";
import { wordingsFor } from "./definitions";
import { METHOD, requestSteps } from "./request";
import { responseSteps } from "./response";
import { shellSteps } from "./shell";
import { variablesSteps } from "./variables";
import { webhookSteps } from "./webhooks";

export const allSteps = Object.assign(
  new Vocabulary(
    [requestSteps, responseSteps, bodySteps, connectionSteps, variablesSteps, webhookSteps, shellSteps].flat(),
    [METHOD, VARIABLE],
  ),
  { wordingsFor },
);

/** For reading features: the project itself if it has loaded steps of ours, or else a copy that has them all. */
export function withSteps(project: Project): Project {
  return project.code.vocabulary.wordings.length > 0 ? project : project.cached(withAllSteps);
}

const withAllSteps = (project: Project): Project => project.with({ code: { vocabulary: allSteps } });
