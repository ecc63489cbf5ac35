import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";

export const NO_WAIT =
  'No request is awaited yet. First use a step such as: Then the listener "hook" should receive a POST within 10 seconds';

export function noListener(name: string, known: Iterable<string>): StepError {
  return new StepError(
    `There is no listener "${name}". ${didYouMean(name, known) ?? `First use the step: a webhook listener "${name}"`}`,
  );
}
