// TEMPORARY: for callers that are not yet given a Project.
import { supportProject as project } from "../../support/project";
import type { ResolvedSettings, Settings } from "./settings";
export const settings = () => project.settings;
export const addSettings = (given: Settings) => project.configure(given);
export const handlerFor = (type: string | undefined) => project.contentHandlers.find(type);
export function perSettings<Result>(compute: (current: ResolvedSettings) => Result): () => Result {
  const key = () => compute(project.settings);
  return () => project.cached(key);
}
export { FORM_TYPE } from "../definitions/content-handlers";
export const parseWith = (type: string | undefined, text: string) => project.contentHandlers.parse(type, text);
