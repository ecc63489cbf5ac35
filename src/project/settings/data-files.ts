// TEMPORARY: for callers that are not yet given a Project.
import { supportProject as project } from "../../support/project";
import { readDataFile } from "../data-file";
export const readInput = (file: string, dialects?: Parameters<typeof readDataFile>[2]) =>
  readDataFile(project, file, dialects);
