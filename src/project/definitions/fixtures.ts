// TEMPORARY: for callers that are not yet given a Project.
import { supportProject as project } from "../../support/project";
import { fixtureNamesIn } from "./fixture";
export const { fixtures } = project.code;
export const fixtureNames = ({ tags }: { tags: readonly { name: string }[] }) =>
  fixtureNamesIn(tags.map(({ name }) => name));
