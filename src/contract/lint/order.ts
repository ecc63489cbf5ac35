import type { Action } from "../action";
import { isCheck, isPreparation } from "../action";
import { type Part, partsOf } from "../parts";

export const UNSENT =
  "A query, body, form or file was given for the next request, but none followed. Put that step before its request.";

export const SHAPES_REQUESTS = [
  "setHeaders",
  "withholdHeader",
  "useBasic",
  "useBearer",
  "useSession",
  "setCookie",
  "setRedirects",
];

/** A poll repeats its request only for the checks that follow it. `ahead` begins after the step that sends. */
export function mistakeOfPoll(ahead: Action[]): string | undefined {
  const end = ahead.findIndex(({ kind }) => kind === "send" || kind === "follow");
  const mayFail = (action: Action): boolean =>
    action.kind === "unknown" || action.kind === "pending" || (isCheck(action) && action.kind !== "saveResponse");
  if (ahead.slice(0, end < 0 ? undefined : end).some(mayFail)) return undefined;
  return "Nothing checks this request's response, so it would never be repeated. Say what to wait for, as in: Then the response status should be 200";
}

/** What is wrong with the step at `index`, given the steps after it. */
export function mistakeOfOrder(actions: Action[], index: number): string | undefined {
  const action = actions[index] as Action;
  const isForRequests = SHAPES_REQUESTS.includes(action.kind);
  if (!isForRequests && !isPreparation(action) && !(action.kind === "send" && action.poll)) return undefined;
  const sending = actions.findIndex(
    ({ kind }, at) => at >= index && ["send", "follow", "unknown", "pending"].includes(kind),
  );
  if (isForRequests) {
    // One that takes its value from the response cannot have been meant for that response's request.
    const readsResponse = ({ source }: Part): boolean => /\$\{\s*response\b/.test(source.text);
    const isLate = sending < 0 && actions.slice(index).some(isCheck) && !partsOf(action).some(readsResponse);
    return isLate
      ? "This step comes after the last request, so the checks below are of a response that it had no part in. Put it before the request."
      : undefined;
  }
  if (sending < 0) return UNSENT;
  const polls = action.kind === "send" || action.kind === "addPolling";
  return polls && ["send", "follow"].includes(actions[sending]?.kind ?? "")
    ? mistakeOfPoll(actions.slice(sending + 1))
    : undefined;
}
