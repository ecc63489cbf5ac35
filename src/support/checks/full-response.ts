import type { ActionOf } from "../../contract/action";
import { isScalar } from "../../json/value";
import { failureOf } from "../exchanges/failure";
import { handlerFor } from "../extending/content-handlers";
import { checkEmpty, matchBody } from "./body";
import type { Checking } from "./checking";
import { failForAll, headerFailures } from "./headers";
import { checkStatus } from "./status";
import { matchResponseText } from "./text";

export function matchFullResponse(checking: Checking, { status, headers, body }: ActionOf<"expectResponse">): void {
  const { exchange } = checking;
  // With the wrong status, the rest is another message altogether, and its differences are noise.
  checkStatus(checking, status);
  const bodyFailure = failureOf(() => {
    if (body.text.trim() === "") checkEmpty(checking);
    else if (handlerFor(exchange.mediaType) || !isScalar(exchange.dataIfAny() ?? null))
      matchBody(checking, { kind: "expectBody", template: body });
    else matchResponseText(checking, body);
  });
  failForAll(checking, [...headerFailures(checking, headers), ...(bodyFailure === undefined ? [] : [bodyFailure])]);
}
