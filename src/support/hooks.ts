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
import { fail, failureOf } from "./failure";
import { hasFixtures, stopScenarioFixtures, stopWorkerFixtures } from "./fixtures";
import { hasTag } from "./gherkin";
import { HOOK, prepare } from "./preparation";
import { present } from "./present";
import { PROPOSALS_PARAMETER } from "./proposals";
import { endScenario, type Scenario, scenarioOf } from "./scenario";
import { useWorldParameters } from "./settings";
import { refuseStraySteps } from "./stray-steps";
import { lookForReaders } from "./unread-records";

let proposalsFolder: string | undefined;

// Read here and not from the World, since a user's own World need not keep its parameters.
BeforeAll({ timeout: -1 }, function () {
  useWorldParameters(this.parameters);
  proposalsFolder = this.parameters?.[PROPOSALS_PARAMETER] as string | undefined;
  return lookForReaders();
});

Before({ ...HOOK, tags: "@skip" }, () => "skipped");

// These hooks return a promise only when they must wait, since Cucumber takes far longer over one that does.
BeforeStep({ timeout: -1 }, function (this: IWorld, { gherkinDocument, pickle, pickleStep }) {
  const scenario = scenarioOf(this);
  scenario.enter(gherkinDocument, pickle, pickleStep);
  if (proposalsFolder) {
    const { Updater } = require("./updating") as typeof import("./updating");
    scenario.updater ??= new Updater(scenario, proposalsFolder);
  }
  return prepare(scenario, pickle);
});

After(HOOK, function (this: IWorld, hook) {
  const scenario = scenarioOf(this);
  scenario.pickle = hook.pickle;
  endScenario(this);
  const errors: unknown[] = [];
  let result: "skipped" | undefined;
  try {
    result = conclude(scenario, hook);
  } catch (error) {
    errors.push(error);
  }
  const finish = (stopErrors: unknown[] = []): typeof result => {
    errors.push(...stopErrors);
    scenario.updater?.finish(hook.pickle.id);
    attachRecord(this, scenario, hook, errors.length > 0 || hook.result?.status === "FAILED");
    if (errors.length > 0) throw present(scenario, errors[0]);
    return result;
  };
  return hasFixtures(hook.pickle) ? stopScenarioFixtures(scenario).then(finish) : finish();
});

AfterAll({ timeout: -1 }, async () => {
  await closeConnections();
  stopApps();
  const errors = await stopWorkerFixtures();
  if (errors.length > 0) throw errors[0];
});

function conclude(
  scenario: Scenario,
  { gherkinDocument, pickle, result }: ITestCaseHookParameter,
): "skipped" | undefined {
  // A scenario without steps has no result.
  if (result && result.status !== "PASSED") return undefined;
  refuseStraySteps(gherkinDocument, pickle);
  if (!result) return undefined;
  const finalChecks = (): void => {
    refuseUncheckedError(scenario);
    scenario.conversation.draft.refuseUnsent();
    for (const check of scenario.finalChecks) check();
  };
  if (!hasTag(pickle, "@xfail")) return void finalChecks();
  if (failureOf(finalChecks) !== undefined) return "skipped";
  return fail("This scenario is tagged @xfail, but it passed. Remove the tag.");
}
