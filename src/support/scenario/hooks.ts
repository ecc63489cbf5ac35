import {
  After,
  AfterAll,
  Before,
  BeforeAll,
  BeforeStep,
  type ITestCaseHookParameter,
  type IWorld,
} from "@cucumber/cucumber";
import { FeatureStep } from "../../contract/feature-step";
import { hasTag } from "../../contract/gherkin";
import { refuseStraySteps } from "../../contract/stray-steps";
import { stopApps } from "../../http/app-server";
import { closeConnections } from "../../http/dispatchers";
import { fail, failureOf } from "../exchanges/failure";
import { hasFixtures, stopAll, stopWorkerFixtures } from "../extending/fixtures";
import { useWorldParameters } from "../settings/settings";
import { PROPOSALS_PARAMETER } from "../updating/proposals";
import { attachRecord } from "./attachments";
import { HOOK, prepare } from "./preparation";
import { present } from "./present";
import { endScenario, type Scenario, scenarioOf } from "./scenario";

let proposalsFolder: string | undefined;

// Read here and not from the World, since a user's own World need not keep its parameters.
BeforeAll(function () {
  useWorldParameters(this.parameters);
  proposalsFolder = this.parameters?.[PROPOSALS_PARAMETER] as string | undefined;
});

Before({ ...HOOK, tags: "@skip" }, () => "skipped");

// These hooks return a promise only when they must wait, since Cucumber takes far longer over one that does.
BeforeStep({ timeout: -1 }, function (this: IWorld, hook) {
  const [scenario, { gherkinDocument, pickle, pickleStep }] = [scenarioOf(this), hook];
  const step = new FeatureStep(gherkinDocument, pickleStep);
  scenario.running = step;
  scenario.journal.step = pickle.steps.indexOf(pickleStep);
  if (proposalsFolder) {
    const { Updater } = require("../updating/updater") as typeof import("../updating/updater");
    scenario.updater ??= new Updater(scenario.conversation, scenario.scope, proposalsFolder);
    if (!hasTag(pickle, "@xfail")) scenario.repairs = scenario.updater.repairs.bind(scenario.updater, step);
  }
  return prepare(scenario, hook);
});

After(HOOK, function (this: IWorld, hook) {
  const scenario = scenarioOf(this);
  Object.assign(scenario, { pickle: hook.pickle, document: hook.gherkinDocument });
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
  return hasFixtures(hook.pickle) ? stopAll(scenario.fixtureStops).then(finish) : finish();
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
    scenario.conversation.refuseUncheckedError();
    scenario.conversation.draft.refuseUnsent();
    scenario.shell.refuseUncheckedExit();
  };
  if (!hasTag(pickle, "@xfail")) return void finalChecks();
  if (failureOf(finalChecks) !== undefined) return "skipped";
  return fail("This scenario is tagged @xfail, but it passed. Remove the tag.");
}
