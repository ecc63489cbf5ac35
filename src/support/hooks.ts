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
import { loadEnvFiles } from "../project/env-files";
import { fail } from "../runtime/exchanges/failure";
import { maskResult, present } from "../runtime/scenario/present";
import type { Scenario } from "../runtime/scenario/scenario";
import { mayWriteExisting, WRITES_EXISTING } from "../runtime/scenario/writes";
import { stopAll } from "../runtime/state";
import { PROPOSALS_PARAMETER } from "../runtime/updating/proposals";
import { StepError } from "../text/step-error";
import { messageOf } from "../text/words";
import { attachRecord } from "./attachments";
import { failIfInThread, failProcess } from "./exit-code";
import { lintMessageOf } from "./lint";
import { HOOK, prepare } from "./preparation";
import { afterSteps, endScenario, run, runtime, scenarioOf, serverModule, transport, warnOnce } from "./state";

// Read here and not from the World, since a user's own World need not keep its parameters.
BeforeAll({ timeout: -1 }, async function () {
  runtime.project.useWorldParameters(this.parameters);
  run.proposalsFolder = this.parameters?.[PROPOSALS_PARAMETER] as string | undefined;
  await withoutStack(async () => {
    // A mistake in the settings is left for the scenarios to report.
    if (!hasUsableSettings()) return;
    loadEnvFiles(runtime.project);
    if (runtime.project.settings.server) await serverModule().startServer(runtime);
  });
});

Before({ ...HOOK, tags: `${WRITES_EXISTING} and not @skip` }, async function (this: IWorld) {
  if (await mayWriteExisting(scenarioOf(this).http)) return undefined;
  const reason =
    "These scenarios change or delete data that they did not make, so they are skipped. To run them, set writeExisting: true";
  warnOnce(WRITES_EXISTING, reason);
  this.log?.(reason);
  return "skipped";
});

Before({ ...HOOK, tags: "@skip" }, function (this: IWorld, hook) {
  if (hook.gherkinDocument.uri?.endsWith(".md") && hook.pickle.steps.length > 0)
    refuseLintProblem(scenarioOf(this), hook, "@skip");
  return "skipped";
});

// These hooks return a promise only when they must wait, since Cucumber takes far longer over one that does.
BeforeStep({ timeout: -1 }, function (this: IWorld, hook) {
  const [scenario, { gherkinDocument, pickle, pickleStep }] = [scenarioOf(this), hook];
  if (run.proposalsFolder && !hasTag(pickle, "@xfail")) {
    const { Updater } = require("../runtime/updating/updater") as typeof import("../runtime/updating/updater");
    scenario.updater ??= new Updater(run.proposalsFolder);
  }
  scenario.beginStep(pickle.steps.indexOf(pickleStep), new FeatureStep(gherkinDocument, pickleStep));
  run.isInSteps = true;
  if (scenario.log.step === 0) refuseLintProblem(scenario, hook);
  return prepare(scenario, hook);
});

// A project's own step has thrown by now, so its result is all that can be changed.
AfterStep(function (this: IWorld, { result, error, pickle, pickleStep }) {
  const scenario = scenarioOf(this);
  if (result?.status !== "PASSED" || pickleStep === pickle.steps.at(-1)) afterSteps.set(scenario, {});
  if (!result?.exception) return;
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
    afterSteps.get(scenario)?.hooks?.masks();
    scenario.updater?.finish(hook.pickle.id, scenario.masks());
    attachRecord(this, scenario, hook, errors);
    if (errors.length === 0) return result;
    throw present(scenario, errors.length === 1 ? errors[0] : new StepError(errors.map(messageOf).join("\n\n")));
  };
  const { stops } = scenario.state;
  return stops.length > 0 ? stopAll(stops).then(finish) : finish();
});

AfterAll({ timeout: -1 }, async () => {
  const errors = await runtime.stop();
  await transport.close();
  if (errors.length > 0) throw errors[0];
  failIfInThread();
});

function hasUsableSettings(): boolean {
  try {
    return Boolean(runtime.project.settings);
  } catch {
    return false;
  }
}

/** Our own code's stack would only bury the message. */
async function withoutStack(work: () => Promise<void>): Promise<void> {
  await work().catch((error) => {
    throw error instanceof StepError ? Object.assign(error, { stack: error.message }) : error;
  });
}

function refuseLintProblem(scenario: Scenario, hook: Parameters<typeof lintMessageOf>[0], about = ""): void {
  const lintProblem = lintMessageOf(hook);
  if (!lintProblem?.includes(about)) return;
  Object.assign(scenario, { pickle: hook.pickle, document: hook.gherkinDocument });
  throw present(scenario, new StepError(lintProblem));
}

function conclude(scenario: Scenario, hook: ITestCaseHookParameter): "skipped" | undefined {
  const { pickle, result } = hook;
  if (pickle.steps.length === 0) {
    // Cucumber's own formats crash on a failed scenario that has no steps.
    const lintProblem = hasTag(pickle, "@skip") ? undefined : lintMessageOf(hook);
    if (lintProblem) failProcess(lintProblem);
    return lintProblem ? "skipped" : undefined;
  }
  if (result?.status !== "PASSED") return undefined;
  try {
    scenario.refuseLooseEnds();
    afterSteps.get(scenario)?.hooks?.refuseLooseEnds();
  } catch (error) {
    if (scenario.expects(error)) return "skipped";
    throw error;
  }
  return hasTag(pickle, "@xfail") ? fail("This scenario is tagged @xfail, but it passed. Remove the tag.") : undefined;
}
