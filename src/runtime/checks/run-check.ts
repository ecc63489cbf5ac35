import type { Check } from "../../contract/action";
import { fileTemplate } from "../../contract/promise";
import { quoteString } from "../../json/print";
import { StepError } from "../../text/step-error";
import { clip } from "../../text/words";
import { checkAbsence, checkEmpty, checkItemCount, checkPresence, checkSame, matchBody } from "./body";
import { checkBytes } from "./bytes";
import type { Checking } from "./checking";
import { matchFullResponse } from "./full-response";
import { checkNoHeader, failForAll, headerAsValue, headerFailures, matchCookie, responseHeader } from "./headers";
import { saveValue } from "./saving";
import { checkDuration, checkStatus } from "./status";
import { checkContains, matchResponseText, matchResponseTextTemplate } from "./text";
import { refuseHeaderName, refuseVacuousWording } from "./vacuous";

export function runCheck(checking: Checking, action: Check): unknown {
  const { exchange, scope } = checking;
  refuseVacuousWording(action);
  switch (action.kind) {
    case "expectStatus":
      return checkStatus(checking, action.status);
    case "expectDuration":
      return checkDuration(checking, action.milliseconds);
    case "expectHeaders":
      return failForAll(checking, headerFailures(checking, action.headers));
    case "expectHeaderPresence":
      refuseHeaderName(action.name, scope.text(action.name));
      return (action.present ? responseHeader : checkNoHeader)(checking, scope.text(action.name));
    case "expectCookie":
      return matchCookie(checking, scope.text(action.name), scope.template(action.template));
    case "expectTextPart":
      return checkContains(checking, action.text, action.present);
    case "expectText":
      return matchResponseText(checking, action.text);
    case "expectTextTemplate":
      return matchResponseTextTemplate(checking, action.template);
    case "expectResponse":
      return matchFullResponse(checking, action);
    case "expectBody":
      return matchBody(checking, action);
    case "expectBodyFile": {
      const template = fileTemplate({ ...action.file, text: scope.text(action.file) }, scope.definitions);
      return matchBody(checking, { kind: "expectBody", template });
    }
    case "expectPresence":
      return (action.present ? checkPresence : checkAbsence)(checking, action.at);
    case "expectCount":
      return checkItemCount(checking, action.at, amountIn(scope.text(action.count)));
    case "expectSame":
      return checkSame(checking, action.saved, action.ignoring);
    case "expectEmpty":
      return checkEmpty(checking);
    case "expectBytes":
      return checkBytes(checking, action.file);
    case "saveValue":
      return saveValue(checking, action);
    case "saveHeader":
      return scope.variables.set(scope.text(action.name), headerAsValue(checking, scope.text(action.header)), exchange);
    case "saveResponse":
      return scope.variables.saveResponse(scope.text(action.name), exchange);
    default:
      return action satisfies never;
  }
}

function amountIn(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new StepError(
    `The number of items must be a whole number, 0 or more, but it is ${quoteString(clip(text, 40))}.`,
  );
}
