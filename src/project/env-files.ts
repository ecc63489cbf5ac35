import { parseEnv } from "node:util";
import { StepError } from "../text/step-error";
import type { Project } from "./project";

/** Adds the variables of the `envFile` setting to the environment. A variable that is set already stays, and a later file wins. */
export function loadEnvFiles(project: Project, environment = process.env): void {
  const names = [project.settings.envFile ?? []].flat();
  if (names.length === 0) return;
  for (const name of names.toReversed()) {
    if (!project.files.exists(name)) throw new StepError(`The envFile setting names ${name}, which does not exist.`);
    for (const [key, value] of Object.entries(parseEnv(project.files.read(name).text))) environment[key] ??= value;
  }
  // One of them may be CONTRACTS_BASE_URL.
  project.invalidate();
}
