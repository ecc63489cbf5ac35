import type { ActionOf } from "../../contract/action";
import { likelyTemplateIn } from "../../contract/message";
import { isScalar } from "../../json/value";
import { unrecorded } from "../../template/edit/unrecorded";
import { TemplateError } from "../../template/syntax/error";
import { problemsIn } from "../exchanges/failure";
import { checkEmpty, matchBody } from "./body";
import type { Checking } from "./checking";
import { failForAll, headerFailures } from "./headers";
import { checkStatus } from "./status";
import { matchResponseText } from "./text";

export function matchFullResponse(checking: Checking, action: ActionOf<"expectResponse">): void {
  const { status, headers, body } = action;
  const { exchange } = checking;
  if (status.text === "") {
    if (checking.repairs?.(status, null, exchange, "response")) return;
    throw unrecorded(status);
  }
  // With the wrong status, the rest is another message altogether, and its differences are noise.
  checkStatus(checking, status);
  const ofBody = problemsIn(() => {
    if (body.text.trim() === "") checkEmpty(checking);
    else if (exchange.isDataType || !isScalar(exchange.dataIfAny() ?? null) || isTemplate(checking, action))
      matchBody(checking, { kind: "expectBody", template: body });
    else matchResponseText(checking, body);
  });
  failForAll(checking, [...headerFailures(checking, headers, true), ...ofBody]);
}

/** A text may only look like one, as "[INFO] Started" does. One that opens a field is one, even with a mistake. */
function isTemplate({ scope }: Checking, action: ActionOf<"expectResponse">): boolean {
  const body = likelyTemplateIn(action);
  if (!body) return false;
  try {
    scope.template(body);
    return true;
  } catch (error) {
    if (error instanceof TemplateError) return /^[\s[]*\{\s*(?:"[^"]*"|'[^']*'|\w+)\s*:/.test(body.text);
    throw error;
  }
}
