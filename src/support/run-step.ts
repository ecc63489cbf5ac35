import type { Action } from "../contract/action";
import { stepMeaning } from "../contract/contract";
import { FeatureStep } from "../contract/feature-step";
import { SkipScenario } from "../runtime/scenario/calls";
import { present } from "../runtime/scenario/present";
import { runAction } from "../runtime/scenario/run-action";
import type { Scenario } from "../runtime/scenario/scenario";
import { StepError } from "../text/step-error";

/** Runs the step that Cucumber is at. It gives a promise only when it must wait, which Cucumber takes far longer over. */
export function runStep(scenario: Scenario, read: (step: FeatureStep) => Action): unknown {
  const onError = (error: unknown): "skipped" => {
    if (error instanceof SkipScenario || scenario.expects(error)) return "skipped";
    throw present(scenario, error);
  };
  try {
    const { running, known, log } = scenario;
    if (!(running instanceof FeatureStep)) throw new StepError("This works only within a step.");
    const action = read(running);
    known[log.step] = stepMeaning(action, running);
    if (action.kind === "pending") return "pending";
    const result = runAction(scenario, action);
    return result instanceof Promise ? result.then(() => undefined, onError) : undefined;
  } catch (error) {
    return onError(error);
  }
}
