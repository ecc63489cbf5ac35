import type { Action, Check } from "../../contract/action";
import { isCheck, isPreparation, isShellAction } from "../../contract/action";
import { stepMeaning } from "../../contract/contract";
import type { FeatureStep } from "../../contract/feature-step";
import { mistakeOfOrder, mistakeOfPoll, SHAPES_REQUESTS } from "../../contract/lint/order";
import { StepError } from "../../text/step-error";
import { runCheck } from "../checks/run-check";
import { isFailedCheck } from "../exchanges/failure";
import { arrange } from "../requests/arranging";
import { prepareRequest } from "../requests/bodies";
import { followLink, sendRequest } from "../requests/sending";
import { readsErrors } from "./graphql-errors";
import { present } from "./present";
import type { Scenario } from "./scenario";

/** Runs the step that Cucumber is at. It gives a promise only when it must wait, which Cucumber takes far longer over. */
export function runStep(scenario: Scenario, read: (step: FeatureStep) => Action): unknown {
  const onError = (error: unknown): "skipped" => {
    if (scenario.expects(error)) return "skipped";
    throw present(scenario, error);
  };
  try {
    const { running, known, journal } = scenario;
    if (!running) throw new StepError("This works only within a step.");
    const action = read(running);
    known[journal.step] = stepMeaning(action, running);
    if (action.kind === "pending") return "pending";
    const result = carryOut(scenario, action);
    return result instanceof Promise ? result.then(() => undefined, onError) : undefined;
  } catch (error) {
    return onError(error);
  }
}

export function carryOut(scenario: Scenario, action: Action): unknown {
  const { conversation, scope, setUps, shell } = scenario;
  if (isCheck(action)) return check(scenario, action);
  if (isPreparation(action)) return prepareRequest(scope, conversation.draft, action);
  if (isShellAction(action)) return shell.carryOut(action, conversation.timeout);
  if (action.kind === "unknown" || action.kind === "pending") throw new StepError("This step has no meaning.");
  if (action.kind !== "send" && action.kind !== "follow") {
    const mayBeLate = conversation.latest && SHAPES_REQUESTS.includes(action.kind);
    const late = mayBeLate && mistakeOfOrder([action, ...scenario.actionsAhead], 0);
    if (late) throw new StepError(late);
    return arrange(setUps, action);
  }
  // Before anything else, since an unchecked error is the likelier cause of whatever else is wrong.
  conversation.refuseUncheckedError();
  const polls = conversation.draft.polling || (action.kind === "send" && action.poll);
  const mistake = polls && mistakeOfPoll(scenario.actionsAhead);
  if (mistake) throw new StepError(mistake);
  return action.kind === "send" ? sendRequest(setUps, action) : followLink(conversation, scenario.checking(), action);
}

/** Checks the latest response, or while polling, one response after another. */
function check(scenario: Scenario, action: Check): unknown {
  const { conversation, journal } = scenario;
  const run = (): void => {
    const checking = scenario.checking();
    runCheck(checking, action);
    if (checking.exchange.unreadErrors() && readsErrors(checking, action)) checking.exchange.areErrorsRead = true;
  };
  if (conversation.poll) return conversation.poll.until(journal.pin(run));
  try {
    return run();
  } catch (error) {
    // An error status that nothing expects is the cause, and the differences of its body are only noise.
    if (isFailedCheck(error) && !scenario.actionsAhead.some((ahead) => "status" in ahead))
      conversation.refuseUncheckedStatus();
    throw error;
  }
}
