import { contractsIn } from "../../dist/contract/contract.js";
import { plansOf } from "../../dist/plan/planner.js";
import { ScenarioDefinitions } from "../../dist/project/definitions/definitions.js";
import { vocabulary } from "../../dist/steps/vocabulary.js";

const project = (settings) => ({
  settings: { envelope: "data", headers: {}, variables: {}, followRedirects: false, ...settings },
  definitionsFor: (file) => new ScenarioDefinitions(() => file),
});

/** The plans of a feature's text, which has no Feature line. */
export function plansIn(text, settings) {
  return plansOf(contractsIn("a.feature", `Feature: A\n${text}`, vocabulary()), project(settings));
}

/** The plan of one scenario's steps. */
export const planOf = (steps, settings) => plansIn(`Scenario: S\n${steps}`, settings)[0];
