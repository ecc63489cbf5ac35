import type { Contract } from "../../contract/contract";
import type { Conformance } from "../../openapi/conformance";
import type { Project } from "../../project/project";
import { StepError } from "../../text/step-error";
import { messageOf, reveal } from "../../text/words";
import type { Coverage } from "../../tools/openapi/coverage";
import type { Exchange } from "../exchanges/exchange";
import { fail } from "../exchanges/failure";
import type { Checker } from "./checking";
import { failWithDifferences } from "./compare";
import { responseData, responseText } from "./subject";

function conformanceOf(project: Project): Conformance | undefined {
  const { openapi } = project.settings;
  if (openapi === undefined) return undefined;
  const { readDataFile } = require("../../project/data-file") as typeof import("../../project/data-file");
  const { describedIn } =
    require("../../openapi/reading/description") as typeof import("../../openapi/reading/description");
  const { Conformance } = require("../../openapi/conformance") as typeof import("../../openapi/conformance");
  try {
    return new Conformance(describedIn(readDataFile(project, openapi)));
  } catch (error) {
    throw new StepError(`The file of the openapi setting cannot be used. ${messageOf(error)}`);
  }
}

export function mistakesInDescription(project: Project): string[] {
  try {
    project.cached(conformanceOf);
    return [];
  } catch (error) {
    return [messageOf(error)];
  }
}

/** Holds a response from the API at `apiUrl` to the file that the `openapi` setting names, if it names one. */
export function holdToDescription(checker: Checker, exchange: Exchange, apiUrl?: string, isSetUp = false): void {
  const rules = checker.scope.project.cached(conformanceOf);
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
export function coverageUnderSettings(project: Project, contracts: () => Contract[]): Coverage | undefined {
  const rules = project.cached(conformanceOf);
  const load = (): typeof import("../../tools/openapi/coverage") => require("../../tools/openapi/coverage");
  return rules && load().coverageOf(rules.description, contracts(), project.settings.baseUrl);
}
