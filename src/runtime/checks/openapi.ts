import type { Contract } from "../../contract/contract";
import type { Conformance } from "../../openapi/conformance";
import { perSettings, settings } from "../../project/settings/settings";
import { StepError } from "../../text/step-error";
import { messageOf, reveal } from "../../text/words";
import type { Coverage } from "../../tools/openapi/coverage";
import type { Exchange } from "../exchanges/exchange";
import { fail } from "../exchanges/failure";
import type { Checker } from "./checking";
import { failWithDifferences } from "./compare";
import { responseData, responseText } from "./subject";

const conformance = perSettings(({ openapi }): Conformance | undefined => {
  if (openapi === undefined) return undefined;
  const { readInput } =
    require("../../project/settings/data-files") as typeof import("../../project/settings/data-files");
  const { describedIn } =
    require("../../openapi/reading/description") as typeof import("../../openapi/reading/description");
  const { Conformance } = require("../../openapi/conformance") as typeof import("../../openapi/conformance");
  try {
    return new Conformance(describedIn(readInput(openapi)));
  } catch (error) {
    throw new StepError(`The file of the openapi setting cannot be used. ${messageOf(error)}`);
  }
});

export function mistakesInDescription(): string[] {
  try {
    conformance();
    return [];
  } catch (error) {
    return [messageOf(error)];
  }
}

/** Holds a response from the API at `apiUrl` to the file that the `openapi` setting names, if it names one. */
export function holdToDescription(checker: Checker, exchange: Exchange, apiUrl?: string, isSetUp = false): void {
  const rules = conformance();
  if (!rules) return;
  const checking = { scope: checker.scope, journal: checker.journal, masks: () => checker.masks(), exchange };
  const { response, transfer, mediaType, summary } = exchange;
  const url = new URL(response.url);
  const api = new URL(apiUrl ?? url.origin);
  if (url.origin !== api.origin) return;
  const departure = rules.departureOf({
    ...response,
    method: transfer.lastMethod ?? transfer.request.method,
    path: url.pathname,
    base: api.pathname.replace(/\/$/, ""),
    mediaType,
    mayBeUnlisted: isSetUp,
    isEmpty: response.body.length === 0,
    data: () => responseData(checking),
    text: () => responseText(checking),
  });
  if (!departure) return;
  if ("problem" in departure) fail(`${summary}, but ${reveal(checker.masks().text(departure.problem))}`);
  failWithDifferences(checking, summary, departure, departure.differences, rules.description.root.file.name);
}

/** Undefined without the `openapi` setting. */
export function coverageUnderSettings(contracts: () => Contract[]): Coverage | undefined {
  const rules = conformance();
  const load = (): typeof import("../../tools/openapi/coverage") => require("../../tools/openapi/coverage");
  return rules && load().coverageOf(rules.description, contracts(), settings().baseUrl);
}
