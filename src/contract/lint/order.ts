import type { Action } from "../action";
import { isCheck, isPreparation, isSending, maySend } from "../action";
import type { Part } from "../parts";
import { partsOf } from "../parts";

export const UNSENT =
  "A query, body, form or file was given for the next request, but none followed. Put that step before its request.";

const SHAPES_REQUESTS: Action["kind"][] = [
  "setHeaders",
  "withholdHeader",
  "useBasic",
  "useBearer",
  "useSession",
  "setCookie",
  "setRedirects",
  "setAppProperties",
];

export const shapesRequests = ({ kind }: Action): boolean => SHAPES_REQUESTS.includes(kind);

/** A poll repeats its request only for the checks that follow it. `ahead` begins after the step that sends. */
export function mistakeOfPoll(ahead: Action[]): string | undefined {
  const end = ahead.findIndex((action) => isSending(action) || action.kind === "call");
  const mayFail = (action: Action): boolean =>
    action.kind === "unknown" || action.kind === "pending" || (isCheck(action) && action.kind !== "saveResponse");
  if (ahead.slice(0, end < 0 ? undefined : end).some(mayFail)) return undefined;
  return "Nothing checks this request's response, so it would never be repeated. Say what to wait for, as in: Then the response status should be 200";
}

/** What is wrong with the step at `index`, given the steps after it. */
export function mistakeOfOrder(actions: Action[], index: number): string | undefined {
  const [action, rest] = [actions[index] as Action, actions.slice(index)];
  if (shapesRequests(action)) {
    // One that takes its value from the response cannot have been meant for that response's request.
    const readsResponse = ({ source }: Part): boolean => /\$\{\s*response\b/.test(source.text);
    const isUsed = rest.some((each) => maySend(each) || each.kind === "cleanUp");
    return !isUsed && rest.some(isCheck) && !partsOf(action).some(readsResponse)
      ? "This step comes after the last request, so the checks below are of a response that it had no part in. Put it before the request."
      : undefined;
  }
  const polls = action.kind === "addPolling" || (action.kind === "send" && action.poll);
  if (!polls && !isPreparation(action)) return undefined;
  // A defined step leaves what was prepared to its caller's next request.
  const sending = rest.findIndex((each) => maySend(each) && each.kind !== "call");
  if (sending < 0) return UNSENT;
  return polls && isSending(rest[sending] as Action) ? mistakeOfPoll(rest.slice(sending + 1)) : undefined;
}
