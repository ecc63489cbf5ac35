import type { Conformance } from "../openapi/conformance";
import { StepError } from "../text/step-error";
import { messageOf } from "../text/words";
import type { Project } from "./project";

/** The rules of the file that the `openapi` setting names, or undefined without that setting. It is read once. */
export function conformanceOf(project: Project): Conformance | undefined {
  return project.cached(read);
}

function read(project: Project): Conformance | undefined {
  const { openapi } = project;
  if (openapi === undefined) return undefined;
  const { readDataFile } = require("./data-file") as typeof import("./data-file");
  const { readDescription } =
    require("../openapi/reading/description") as typeof import("../openapi/reading/description");
  const { Conformance } = require("../openapi/conformance") as typeof import("../openapi/conformance");
  try {
    return new Conformance(readDescription(readDataFile(project, openapi.file)), openapi);
  } catch (error) {
    throw new StepError(`The file of the openapi setting cannot be used. ${messageOf(error)}`);
  }
}
