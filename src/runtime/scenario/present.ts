import { inspect } from "node:util";
import { NOT_RECORDED_TYPE } from "../../attachment/format";
import { JsonError } from "../../json/error";
import { fromJs } from "../../json/from-js";
import { stringify } from "../../json/print";
import { PathError } from "../../json/query";
import { toPlain } from "../../json/value";
import type { Secrets } from "../../secrets/secrets";
import { TemplateError } from "../../template/syntax/error";
import { StepError } from "../../text/step-error";
import { failureIn, isFailedCheck } from "../exchanges/failure";
import { appErrorText } from "../exchanges/perform";
import { callChainText, isFromDefinition } from "./call-chain";
import type { Scenario } from "./scenario";

const OUR_ERRORS = [StepError, TemplateError, JsonError, PathError];

/** Some errors, such as a DOMException, have members that cannot be assigned. */
function replace(error: Error, name: string, value: unknown): void {
  Object.defineProperty(error, name, { value, configurable: true, writable: true });
}

function maskValue(value: unknown, masks: Secrets): unknown {
  try {
    const data = fromJs(value);
    masks.learnFields(data, false);
    const masked = masks.value(data);
    if (stringify(masked) !== stringify(data)) return toPlain(masked);
  } catch {
    // What JSON cannot hold is masked as it would be printed.
  }
  const printed = Buffer.isBuffer(value) ? value.toString() : inspect(value, { depth: null, maxStringLength: null });
  return masks.text(printed) === printed ? value : masks.text(printed);
}

/** Cucumber prints the two sides of an assertion, and each cause. */
function maskError(error: Error, masks: Secrets, seen = new Set<unknown>([error])): void {
  for (const name of ["actual", "expected", "cause", "errors"].filter((member) => member in error)) {
    const value: unknown = Reflect.get(error, name);
    const inner = [value].flat().filter((each) => each instanceof Error);
    if (inner.length === 0) replace(error, name, maskValue(value, masks));
    for (const each of inner) if (!seen.has(each)) maskError(each, masks, seen.add(each));
  }
  // Last, since a message may quote a field that only those members show to be a credential.
  const { message, stack = "" } = error;
  replace(error, "message", masks.text(message));
  replace(error, "stack", masks.text(stack));
}

/** For an error that did not pass through `present`, and that Cucumber has already turned into text. */
export function maskResult(result: { message?: string; exception?: object }, error: unknown, masks: Secrets): void {
  if (error instanceof Error) maskError(error, masks);
  result.message &&= masks.text(result.message);
  result.exception &&= Object.fromEntries(
    Object.entries(result.exception).map(([name, text]) => [name, text && masks.text(text)]),
  );
}

/** Readies an error for Cucumber to print: without secrets, and if it is ours, with the feature's line for a stack. */
export function present(scenario: Scenario, thrown: unknown): Error {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (isFailedCheck(thrown)) error.message += appErrorText(appErrorOf(thrown, scenario));
  if (isFromDefinition(thrown))
    replace(error, "message", error.message + callChainText(thrown, scenario.steps[scenario.log.step]));
  // Reports tell this from a broken promise by its type, which Cucumber's messages keep.
  if (thrown instanceof TemplateError && thrown.details.code === "not-recorded")
    replace(error, "name", NOT_RECORDED_TYPE);
  scenario.error = error;
  maskError(error, scenario.masks());
  const step = scenario.running;
  const place = step ? `${step.file}:${step.line}:${step.column}` : scenario.pickle && `${scenario.pickle.uri}:1:1`;
  const isOurs = isFailedCheck(thrown) || OUR_ERRORS.some((type) => error instanceof type);
  if (isOurs && place) error.stack = `${error.name}: ${error.message}\n    at ${place}`;
  return error;
}

export function appErrorOf(error: unknown, { http }: Scenario): Error | undefined {
  return (failureIn(error)?.about ?? http.latest)?.appError;
}
