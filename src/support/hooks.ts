import {
  After,
  AfterAll,
  AfterStep,
  Before,
  BeforeAll,
  BeforeStep,
  type ITestCaseHookParameter,
  type IWorld,
} from "@cucumber/cucumber";
import { FeatureStep } from "../contract/feature-step";
import { hasTag } from "../contract/gherkin";
import { fail } from "../runtime/exchanges/failure";
import { stopAll } from "../runtime/runtime";
import { maskResult, present } from "../runtime/scenario/present";
import type { Scenario } from "../runtime/scenario/scenario";
import { PROPOSALS_PARAMETER } from "../runtime/updating/proposals";
import { StepError } from "../text/step-error";
import { attachRecord } from "./attachments";
import { failProcess } from "./exit-code";
import { slipOf } from "./lint";
import { HOOK, prepare } from "./preparation";
import { endScenario, run, runtime, scenarioOf, transport } from "./state";

// Read here and not from the World, since a user's own World need not keep its parameters.
BeforeAll(function () {
  runtime.project.useWorldParameters(this.parameters);
  run.proposalsFolder = this.parameters?.[PROPOSALS_PARAMETER] as string | undefined;
});

Before({ ...HOOK, tags: "@skip" }, function (this: IWorld, hook) {
  if (hook.gherkinDocument.uri?.endsWith(".md") && hook.pickle.steps.length > 0)
    refuseSlip(scenarioOf(this), hook, "@skip");
  return "skipped";
});

// These hooks return a promise only when they must wait, since Cucumber takes far longer over one that does.
BeforeStep({ timeout: -1 }, function (this: IWorld, hook) {
  const [scenario, { gherkinDocument, pickle, pickleStep }] = [scenarioOf(this), hook];
  const step = new FeatureStep(gherkinDocument, pickleStep);
  scenario.running = step;
  scenario.journal.step = pickle.steps.indexOf(pickleStep);
  run.isInSteps = true;
  if (scenario.journal.step === 0) refuseSlip(scenario, hook);
  if (run.proposalsFolder) {
    const { Updater } = require("../runtime/updating/updater") as typeof import("../runtime/updating/updater");
    scenario.updater ??= new Updater(scenario.conversation, scenario.scope, run.proposalsFolder);
    if (!hasTag(pickle, "@xfail")) scenario.repairs = scenario.updater.repairs.bind(scenario.updater, step);
  }
  return prepare(scenario, hook);
});

// A project's own step has thrown by now, so its result is all that can be changed.
AfterStep(function (this: IWorld, { result, error }) {
  if (!result?.exception) return;
  const scenario = scenarioOf(this);
  const { expectedFailure } = scenario;
  if (expectedFailure !== undefined && result.exception.message?.includes(expectedFailure))
    Object.assign(result, { status: "SKIPPED", message: undefined, exception: undefined });
  else maskResult(result, error, scenario.masks());
});

After(HOOK, function (this: IWorld, hook) {
  run.isInSteps = false;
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
  return scenario.stops.length > 0 ? stopAll(scenario.stops).then(finish) : finish();
});

AfterAll({ timeout: -1 }, async () => {
  const errors = await runtime.stop();
  await transport.close();
  if (errors.length > 0) throw errors[0];
});

function refuseSlip(scenario: Scenario, hook: Parameters<typeof slipOf>[0], about = ""): void {
  const slip = slipOf(hook);
  if (!slip?.includes(about)) return;
  Object.assign(scenario, { pickle: hook.pickle, document: hook.gherkinDocument });
  throw present(scenario, new StepError(slip));
}

function conclude(scenario: Scenario, hook: ITestCaseHookParameter): "skipped" | undefined {
  const { pickle, result } = hook;
  if (pickle.steps.length === 0) {
    // Cucumber's own formats crash on a failed scenario that has no steps.
    const slip = hasTag(pickle, "@skip") ? undefined : slipOf(hook);
    if (slip) failProcess(slip);
    return slip ? "skipped" : undefined;
  }
  if (result?.status !== "PASSED") return undefined;
  try {
    scenario.conversation.refuseUncheckedError();
    scenario.conversation.draft.refuseUnsent();
    scenario.shell.refuseUncheckedExit();
  } catch (error) {
    if (scenario.expects(error)) return "skipped";
    throw error;
  }
  return hasTag(pickle, "@xfail") ? fail("This scenario is tagged @xfail, but it passed. Remove the tag.") : undefined;
}
