import { JsonError } from "../../json/error";
import { PathError } from "../../json/query";
import { TemplateError } from "../../template/error";
import { StepError } from "../../text/step-error";
import type { Scenario } from "./scenario";

const OUR_ERRORS = [StepError, TemplateError, JsonError, PathError];

/** Readies an error for Cucumber to print: without secrets, and if it is ours, with the feature's line for a stack. */
export function present(scenario: Scenario, thrown: unknown): Error {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const masks = scenario.masks();
  const isOurs =
    OUR_ERRORS.some((type) => error instanceof type) || (error as { showDiff?: boolean }).showDiff === false;
  const { stack = "" } = error;
  // Some errors, such as a DOMException, have a message that cannot be assigned.
  Object.defineProperty(error, "message", { value: masks.text(error.message), configurable: true, writable: true });
  const step = scenario.running;
  const place = step ? `${step.file}:${step.line}:${step.column}` : scenario.pickle && `${scenario.pickle.uri}:1:1`;
  error.stack = isOurs && place ? `${error.name}: ${error.message}\n    at ${place}` : masks.text(stack);
  return error;
}
