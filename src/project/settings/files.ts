// TEMPORARY: for callers that are not yet given a Project.
import { supportProject as project } from "../../support/project";

export { isTemplateFile } from "../files";
export const locateFile = (name: string, holder: string) => project.locateFile(name, holder);
export const readSource = (file: string) => project.files.read(file);
