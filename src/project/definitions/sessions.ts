// TEMPORARY: for callers that are not yet given a Project.
import { supportProject as project } from "../../support/project";

export { Identity } from "../../runtime/identity";
export const { sessions } = project.code;
