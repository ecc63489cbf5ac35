import { headerValue } from "../../http/message";
import type { Waiver } from "../../openapi/conformance";
import { conformanceOf } from "../../project/description";
import { reveal } from "../../text/words";
import type { Exchange } from "../exchanges/exchange";
import { failFor } from "../exchanges/failure";
import type { Checker } from "./checking";
import { checkingOf } from "./checking";
import { failWithDifferences } from "./compare";
import { responseData, responseText } from "./subject";

/** Holds a response from the API at `apiUrl` to the file that the `openapi` setting names, if it names one. */
export function checkConformance(
  checker: Checker,
  exchange: Exchange,
  { apiUrl, isSetUp, waivers }: { apiUrl?: string; isSetUp?: boolean; waivers: Waiver[] },
): void {
  const rules = conformanceOf(checker.scope.project);
  if (!rules) return;
  const checking = checkingOf(checker, exchange);
  const { response, transfer, mediaType } = exchange;
  const url = new URL(response.url);
  const api = new URL(apiUrl ?? url.origin);
  if (url.origin !== api.origin) return;
  const departure = rules.departureOf({
    ...response,
    method: transfer.lastMethod ?? transfer.request.method,
    path: url.pathname + url.search,
    contentType: headerValue(response.headers, "content-type"),
    waive: (waiver) => waivers.push(waiver),
    base: api.pathname.replace(/\/$/, ""),
    mediaType,
    mayBeUnlisted: isSetUp,
    isEmpty: response.body.length === 0,
    data: () => responseData(checking),
    text: () => responseText(checking),
  });
  if (!departure) return;
  if ("problem" in departure) failFor(exchange, `${reveal(checker.masks().text(departure.problem))}`);
  failWithDifferences(checking, exchange, departure, departure.differences, { from: rules.description.root.file.name });
}
