import { isScalar } from "../../json/value";
import type { Source } from "../../template/source";
import { handlerFor } from "../content-handlers";
import { failureOf } from "../failure";
import type { Scenario } from "../scenario";
import { splitMessage, type WrittenMessage } from "../wire";
import { checkEmpty, matchContract } from "./body";
import { failForAll, headerFailures } from "./headers";
import { checkStatus } from "./status";
import { matchResponseText } from "./text";

export function statusIn(statusLine: Source): Source {
  return { ...statusLine, text: statusLine.text.replace(/^HTTP\/[\d.]+ +/, "") };
}

/** Whether the body is a template depends on the response. Without one, the feature's own signs must do. */
export function likelyTemplateIn({ headers, body }: WrittenMessage): Source | undefined {
  const saysJson = headers.some(([name, value]) => /^content-type$/i.test(name.text) && /json/.test(value.text));
  return body.text.trim() !== "" && (saysJson || /^\s*(?:[{[]|[A-Z]\w+\()/.test(body.text)) ? body : undefined;
}

export function matchFullResponse(scenario: Scenario, written: Source): void {
  const { first, headers, body } = splitMessage(written);
  const exchange = scenario.conversation.response();
  // With the wrong status, the rest is another message altogether, and its differences are noise.
  checkStatus(scenario, statusIn(first));
  const bodyFailure = failureOf(() => {
    if (body.text.trim() === "") checkEmpty(scenario);
    else if (handlerFor(exchange.mediaType) || !isScalar(exchange.dataIfAny() ?? null)) matchContract(scenario, body);
    else matchResponseText(scenario, body);
  });
  failForAll(scenario, [...headerFailures(scenario, headers), ...(bodyFailure === undefined ? [] : [bodyFailure])]);
}
