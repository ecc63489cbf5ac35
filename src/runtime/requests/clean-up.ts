import type { Location } from "../../contract/diagnostic";
import { StepError } from "../../text/step-error";
import { messageOf } from "../../text/words";
import type { HttpSession, RequestSpec } from "../exchanges/http-session";
import { appErrorText } from "../exchanges/perform";
import { learnSecretsOf, quoteBody } from "../exchanges/record";
import type { RequestBuilder } from "../exchanges/request-builder";
import type { Stop } from "../state";

/** Tells our mock that a request is a clean-up, which it answers whatever its contracts say. No other API gets it. */
export const CLEAN_UP_HEADER = "x-contract-clean-up";
/** With these, the thing is gone already. */
const GONE = [404, 410];

/** Prepares a request now, with the current variables and credentials, and gives the function that sends it. */
export function cleanUpOf(http: HttpSession, spec: RequestSpec, builder: RequestBuilder, place?: Location): Stop {
  const prepared = http.prepare(spec, builder);
  prepared.identity = prepared.identity.copy();
  const where = place ? `The clean-up at ${place.file}:${place.line}` : "A clean-up";
  return async () => {
    if (http.state.mockRun) prepared.request.headers[CLEAN_UP_HEADER] = "true";
    const exchange = await http.perform(prepared).catch((error) => {
      throw new StepError(`${where} failed. ${messageOf(error)}`);
    });
    learnSecretsOf(exchange, http.secrets);
    if (exchange.response.status < 400 || GONE.includes(exchange.response.status)) return;
    throw new StepError(
      `${where} failed. ${exchange.summary}. ${quoteBody(exchange, http.masks())}${appErrorText(exchange.appError)}`,
    );
  };
}
