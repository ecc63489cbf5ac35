import { contractsIn } from "../../dist/contract/contract.js";
import { plansOf } from "../../dist/plan/planner.js";
import { ProjectFiles } from "../../dist/project/files.js";
import { Project } from "../../dist/project/project.js";
import { allSteps } from "../../dist/steps/vocabulary.js";

/** A project that is only in memory. */
export function projectOf(files = {}, settings = {}) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [`/no-such-folder/${name}`, text]));
  return new Project({ files: new ProjectFiles("/no-such-folder", texts), code: { vocabulary: allSteps }, settings });
}

/** The plans of a feature's text, which has no Feature line. */
export function plansIn(text, settings) {
  const feature = `Feature: A\n${text}`;
  const project = projectOf({ "features/a.feature": feature }, settings);
  return plansOf(contractsIn("a.feature", feature, project.vocabulary), project);
}

/** The plan of one scenario's steps. */
export const planOf = (steps, settings) => plansIn(`Scenario: S\n${steps}`, settings)[0];
