import { loadedVocabulary } from "../contract/vocabulary";
import { Project } from "../project/project";

/** The project that support files configure. Cucumber loads them as modules, so it has to be a module's own. */
export const supportProject = new Project({ code: { vocabulary: loadedVocabulary } });
