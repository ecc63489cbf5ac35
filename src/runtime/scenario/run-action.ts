import type { Action, Check } from "../../contract/action";
import { isArrangement, isCheck, isPreparation, isShellAction, isWebhookAction } from "../../contract/action";
import { mistakeOfOrder, mistakeOfPoll, shapesRequests } from "../../contract/lint/order";
import { StepError } from "../../text/step-error";
import { checkingOf } from "../checks/checking";
import { runCheck } from "../checks/run-check";
import { isFailedCheck } from "../exchanges/failure";
import { arrange } from "../requests/arranging";
import { prepareRequest } from "../requests/bodies";
import { addCleanUp, followLink, sendRequest } from "../requests/sending";
import { runCalls } from "./calls";
import { readsErrors } from "./graphql-errors";
import type { Scenario } from "./scenario";

/** It gives a promise only when it must wait, since Cucumber takes far longer over one. */
export function runAction(scenario: Scenario, action: Action): unknown {
  const { http, scope, setUps, shell, webhooks } = scenario;
  if (isCheck(action)) return check(scenario, action);
  if (isPreparation(action)) return prepareRequest(scope, http.next, action);
  if (isShellAction(action)) return shell.runAction(action, http.timeout);
  if (action.kind === "unknown" || action.kind === "pending") throw new StepError("This step has no meaning.");
  if (action.kind === "listen") return webhooks.listen(scope.text(action.name));
  if (isArrangement(action)) {
    const late = http.latest && shapesRequests(action) && mistakeOfOrder([action, ...scenario.actionsAhead], 0);
    if (late) throw new StepError(late);
    return arrange(setUps, action);
  }
  if (action.kind === "cleanUp")
    return addCleanUp(setUps, action, scenario.running).catch((error) => blameStatus(scenario, error));
  if (isWebhookAction(action)) {
    if (!isStatusCheckedLater(scenario)) http.refuseUncheckedError();
    return webhooks.run(action);
  }

  // Before anything else, since an unchecked error is the likelier cause of whatever else is wrong.
  http.refuseUncheckedError();
  if (action.kind === "call") return runCalls(scenario, action);
  const polls = http.next.polling || (action.kind === "send" && action.poll);
  const mistake = polls && mistakeOfPoll(scenario.actionsAhead);
  if (mistake) throw new StepError(mistake);
  return action.kind === "send"
    ? sendRequest(setUps, action)
    : followLink(http, checkingOf(scenario, http.response()), action);
}

/** Checks the latest response, or while polling, one response after another. */
function check(scenario: Scenario, action: Check): unknown {
  const { http, log, repairs } = scenario;
  const { step } = log;
  const run = (): void => {
    const checking = { ...checkingOf(scenario, http.response()), repairs };
    runCheck(checking, action);
    if (checking.exchange.unreadErrors() && readsErrors(checking, action)) checking.exchange.areErrorsRead = true;
  };
  if (http.poll) return http.poll.until(() => log.at(step, run));
  try {
    return run();
  } catch (error) {
    if (isFailedCheck(error)) blameStatus(scenario, error);
    throw error;
  }
}

const isStatusCheckedLater = ({ actionsAhead }: Scenario): boolean => actionsAhead.some((ahead) => "status" in ahead);

/** An error status that nothing expects is the cause, and what else went wrong is only noise. */
function blameStatus(scenario: Scenario, error: unknown): never {
  if (!isStatusCheckedLater(scenario)) scenario.http.refuseUncheckedStatus();
  throw error;
}
