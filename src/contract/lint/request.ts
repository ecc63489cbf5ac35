import { METHODS as KNOWN } from "node:http";
import { TemplateError } from "../../template/syntax/error";
import { StepError } from "../../text/step-error";
import type { ActionOf } from "../action";

export const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

/** Such a request would be refused for the wrong reason, which a contract that expects a refusal would never notice. */
export function refuseMistypedRequest({ method, url, headers }: ActionOf<"send">): void {
  const refuse = (problem: string, solution: string): never => {
    throw new TemplateError(url, 0, problem, solution);
  };
  if (/^(?:localhost|[\d.]{7,15}):\d+(?:[/?]|$)/.test(url.text))
    refuse("this address has no scheme", `Write http://${url.text}`);
  if (/^(?:[A-Z]*\s+)\//.test(url.text)) refuse("this path has something before its /", "Begin it with the /");
  // A request that is written out as on the wire may have any method.
  const meant = headers || KNOWN.includes(method) ? undefined : METHODS.find((known) => isTypoOf(method, known));
  if (meant)
    throw new StepError(
      `${method} is not an HTTP method. Did you mean ${meant}? To send it as it is, use the step: I send the request:`,
    );
}

/** Its letters are swapped, or one is left out or doubled. */
function isTypoOf(method: string, known: string): boolean {
  return (
    method.length > 2 &&
    Math.abs(method.length - known.length) < 2 &&
    [...method].every((letter) => known.includes(letter))
  );
}
