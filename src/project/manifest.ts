import { StepError } from "../text/step-error";
import { messageOf } from "../text/words";
import type { ProjectFiles } from "./files";

export interface Manifest {
  name?: string;
  version?: string;
  type?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The project's package.json. It is empty if there is none. */
export function readManifest(files: ProjectFiles): Manifest {
  try {
    return files.exists("package.json") ? JSON.parse(files.read("package.json").text) : {};
  } catch (error) {
    throw new StepError(`package.json cannot be read: ${messageOf(error)}`);
  }
}
