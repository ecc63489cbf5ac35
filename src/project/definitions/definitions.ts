// TEMPORARY: for callers that are not yet given a Project.
import { supportProject as project } from "../../support/project";
import { ScenarioDefinitions as Base } from "./templates";
export const shapeFiles = () => project.definitions.shapeFiles();
export const shapeFilesBeside = (feature: string) => project.definitions.shapeFilesBeside(feature);
export class ScenarioDefinitions extends Base {
  override get shapeCache(): undefined {
    return undefined;
  }
  constructor(file: () => string) {
    super(project, file);
  }
}
