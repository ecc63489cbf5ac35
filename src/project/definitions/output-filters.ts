// TEMPORARY: for callers that are not yet given a Project.
import { supportProject as project } from "../../support/project";
export const { outputFilters } = project.code;
