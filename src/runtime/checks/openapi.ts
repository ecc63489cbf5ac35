import { headerValue } from "../../http/message.js";
import { conformanceOf } from "../../project/description.js";
import { reveal } from "../../text/words";
import type { Exchange } from "../exchanges/exchange";
import { fail } from "../exchanges/failure";
import type { Checker } from "./checking";
import { failWithDifferences } from "./compare";
import { responseData, responseText } from "./subject";

/** Holds a response from the API at `apiUrl` to the file that the `openapi` setting names, if it names one. */
export function holdToDescription(checker: Checker, exchange: Exchange, apiUrl?: string, isSetUp = false): void {
  const rules = conformanceOf(checker.scope.project);
  if (!rules) return;
  const checking = { scope: checker.scope, journal: checker.journal, masks: () => checker.masks(), exchange };
  const { response, transfer, mediaType, summary } = exchange;
  const url = new URL(response.url);
  const api = new URL(apiUrl ?? url.origin);
  if (url.origin !== api.origin) return;
  const departure = rules.departureOf({
    ...response,
    method: transfer.lastMethod ?? transfer.request.method,
    path: url.pathname + url.search,
    contentType: headerValue(response.headers, "content-type"),
    waive: (waiver) => checker.journal.waivers.push(waiver),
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
