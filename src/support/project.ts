import { Project } from "../project/project";

/** The project that support files configure. Cucumber loads them as modules, so it has to be a module's own. */
export const supportProject = new Project();

/** What `steps` has given to Cucumber so far, and how to make it add the steps of newly found definitions. */
export const loading: { expressions: Set<string>; addDefinitions?(): void } = { expressions: new Set() };
