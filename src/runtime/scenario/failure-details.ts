import type { ITestCaseHookParameter } from "@cucumber/cucumber";
import { recordDifferences } from "../../attachment/differences";
import type { FailureDetails } from "../../attachment/format";
import { parseSegments } from "../../json/path";
import { failureIn, paragraphsOf } from "../exchanges/failure";
import { appErrorText, RequestError } from "../exchanges/perform";
import { isFromDefinition } from "./call-chain";
import { appErrorOf } from "./present";
import type { Scenario } from "./scenario";

/** `result` is a pass where the scenario fails only as it ends, with `endError`. */
export function failureDetailsOf(
  scenario: Scenario,
  result: ITestCaseHookParameter["result"],
  endError: unknown,
): FailureDetails {
  const secrets = scenario.masks();
  const [message, trace] = [result?.exception?.message, result?.message ?? ""];
  // A project's own step may have caught our error, and thrown another.
  const ours =
    scenario.error && message !== undefined && secrets.text(message).includes(scenario.error.message)
      ? scenario.error
      : undefined;
  const error = message === undefined ? endError : ours;
  const { about, problems = [], status } = failureIn(error) ?? {};
  const request = error instanceof RequestError ? error.context : about?.context;
  const appError = appErrorOf(error, scenario);
  const details: FailureDetails = {
    trace: secrets.text(trace) === trace ? undefined : secrets.text(trace),
    request: request && secrets.text(request.title),
    endpoint: isFromDefinition(error) && request?.endpoint ? secrets.text(request.endpoint) : undefined,
    status,
    thrown: appError && secrets.text(appError.message),
  };
  if (!about || !problems.some(({ mismatch }) => mismatch)) return details;

  const paragraphs = paragraphsOf(about, problems);
  const recorded = problems.map(({ mismatch }, index) =>
    mismatch
      ? recordDifferences({ ...mismatch, within: parseSegments(mismatch.name.slice(1)) }, secrets)
      : { records: [], rest: paragraphs[index] },
  );
  const rest = [...recorded.map(({ rest }) => rest), appErrorText(appError).trimStart()].filter(Boolean).join("\n\n");
  return {
    ...details,
    differences: recorded.flatMap(({ records }) => records),
    rest: secrets.text(rest) || undefined,
    canLoosen: problems.some(({ mismatch }) => mismatch?.canLoosen) || undefined,
  };
}
