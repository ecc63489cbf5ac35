import { Before, type ITestCaseHookParameter, type IWorld } from "@cucumber/cucumber";
import { fixtureNamesIn } from "../project/definitions/fixture";
import { startFixtures } from "../runtime/scenario/fixtures";
import { present } from "../runtime/scenario/present";
import type { Scenario } from "../runtime/scenario/scenario";
import { scenarioOf } from "./state";

export const HOOK = { name: "cucumber-contracts", timeout: -1 };

let hasOwnHook = false;

/** Starts a scenario's fixtures and the app, unless that is done. */
export function prepare(
  scenario: Scenario,
  { pickle, gherkinDocument }: Pick<ITestCaseHookParameter, "pickle" | "gherkinDocument">,
): Promise<"skipped" | undefined> | undefined {
  if (scenario.pickle) return undefined;
  Object.assign(scenario, { pickle, document: gherkinDocument });
  const tags = pickle.tags.map(({ name }) => name);
  return fixtureNamesIn(tags).length > 0 || !scenario.runtime.isAppReady ? start(scenario, tags) : undefined;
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

async function start(scenario: Scenario, tags: string[]): Promise<"skipped" | undefined> {
  try {
    if ((await startFixtures(scenario.setUps, tags)) === "skipped") return "skipped";
    await scenario.runtime.startApp();
    return undefined;
  } catch (error) {
    throw present(scenario, error);
  }
}
