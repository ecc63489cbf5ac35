import {
  After,
  AfterAll,
  Before,
  BeforeAll,
  BeforeStep,
  type ITestCaseHookParameter,
  type IWorld,
} from "@cucumber/cucumber";
import { stopApps } from "../http/app-server";
import { closeConnections } from "../http/dispatchers";
import { attachRecord } from "./attachments";
import { refuseUncheckedError } from "./checks/status";
import { startApp } from "./conversation";
import { fail, failureOf } from "./failure";
import { startFixtures, stopScenarioFixtures, stopWorkerFixtures } from "./fixtures";
import { hasTag } from "./gherkin";
import { present } from "./present";
import { PROPOSALS_PARAMETER } from "./proposals";
import { type Scenario, scenarioOf } from "./scenario";
import { useWorldParameters } from "./settings";

const HOOK = { name: "cucumber-contracts", timeout: -1 };

let proposalsFolder: string | undefined;

// Read here and not from the World, since a user's own World need not keep its parameters.
BeforeAll(function () {
  useWorldParameters(this.parameters);
  proposalsFolder = this.parameters?.[PROPOSALS_PARAMETER] as string | undefined;
});

Before(HOOK, async function (this: IWorld, { pickle }) {
  const scenario = scenarioOf(this);
  scenario.pickle = pickle;
  if (proposalsFolder) {
    const { Updater } = require("./updating") as typeof import("./updating");
    scenario.updater = new Updater(scenario, proposalsFolder);
  }
  try {
    if (hasTag(pickle, "@skip") || (await startFixtures(scenario, pickle)) === "skipped") return "skipped";
    await startApp();
    return undefined;
  } catch (error) {
    throw present(scenario, error);
  }
});

BeforeStep({ timeout: -1 }, function (this: IWorld, { gherkinDocument, pickle, pickleStep }) {
  scenarioOf(this).enter(gherkinDocument, pickle, pickleStep);
});

After(HOOK, async function (this: IWorld, hook) {
  const scenario = scenarioOf(this);
  let failed = hook.result?.status === "FAILED";
  try {
    try {
      return conclude(scenario, hook);
    } finally {
      await stopScenarioFixtures(scenario);
    }
  } catch (error) {
    failed = true;
    throw present(scenario, error);
  } finally {
    scenario.updater?.finish(hook.pickle.id);
    attachRecord(this, scenario, hook, failed);
  }
});

AfterAll({ timeout: -1 }, async () => {
  await closeConnections();
  stopApps();
  await stopWorkerFixtures();
});

function conclude(scenario: Scenario, { pickle, result }: ITestCaseHookParameter): "skipped" | undefined {
  if (result?.status !== "PASSED") return undefined;
  const finalChecks = (): void => {
    refuseUncheckedError(scenario);
    scenario.conversation.draft.refuseUnsent();
    for (const check of scenario.finalChecks) check();
  };
  if (!hasTag(pickle, "@xfail")) return void finalChecks();
  if (failureOf(finalChecks) !== undefined) return "skipped";
  return fail("This scenario is tagged @xfail, but it passed. Remove the tag.");
}
