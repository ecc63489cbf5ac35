import { Before, type ITestCaseHookParameter, type IWorld } from "@cucumber/cucumber";
import type { Pickle } from "../contract/gherkin";
import { hasFixtures, startFixtures } from "../project/definitions/fixtures";
import { isAppReady, startApp } from "../project/settings/api-address";
import { present } from "../runtime/scenario/present";
import { type Scenario, scenarioOf } from "../runtime/scenario/scenario";

export const HOOK = { name: "cucumber-contracts", timeout: -1 };

let hasOwnHook = false;

/** Starts a scenario's fixtures and the app, unless that is done. */
export function prepare(
  scenario: Scenario,
  { pickle, gherkinDocument }: Pick<ITestCaseHookParameter, "pickle" | "gherkinDocument">,
): Promise<"skipped" | undefined> | undefined {
  if (scenario.pickle) return undefined;
  Object.assign(scenario, { pickle, document: gherkinDocument });
  return hasFixtures(pickle) || !isAppReady() ? start(scenario, pickle) : undefined;
}

/**
 * Prepares each scenario ahead of the project's later `Before` hooks, and not only at its first step. A hook
 * costs every scenario time, so it is added only for a project that has something to start.
 */
export function prepareInHook(): void {
  if (hasOwnHook) return;
  hasOwnHook = true;
  Before(HOOK, function (this: IWorld, hook) {
    return prepare(scenarioOf(this), hook);
  });
}

async function start(scenario: Scenario, pickle: Pickle): Promise<"skipped" | undefined> {
  try {
    if ((await startFixtures(pickle, scenario.setUps.setUp(), scenario.fixtureStops)) === "skipped") return "skipped";
    await startApp();
    return undefined;
  } catch (error) {
    throw present(scenario, error);
  }
}
