import type { Arrangement } from "../../contract/action";
import { toHeaderMap } from "../../http/message";
import { basicCredentials } from "../../http/url";
import { toMilliseconds } from "../../project/settings/deadline";
import type { Source } from "../../template/syntax/source";
import { refuseHeaderName } from "../checks/hollow";
import type { Conversation } from "../exchanges/conversation";
import { cellValue } from "../values/cells";
import type { SetUps } from "./set-ups";

export function arrange(setUps: SetUps, action: Arrangement): unknown {
  const { conversation, scope } = setUps;
  const override = (changes: Conversation["overrides"]): unknown => Object.assign(conversation.overrides, changes);
  const secret = (source: Source): string => {
    const text = scope.text(source);
    conversation.secrets.add(text);
    return text;
  };
  switch (action.kind) {
    case "setAddress":
      return conversation.setAddress(scope.text(action.url));
    case "setRedirects":
      return override({ followRedirects: action.follow });
    case "setTimeout":
      return override({ timeout: toMilliseconds(action.seconds) });
    case "trustAnyCertificate":
      return override({ verifyTls: false });
    case "setHeaders":
      return conversation.setHeaders(toHeaderMap(scope.pairs(action.headers)));
    case "withholdHeader":
      refuseHeaderName(action.name, scope.text(action.name));
      return conversation.withhold(scope.text(action.name));
    case "useBasic":
      return conversation.setHeaders({
        authorization: basicCredentials(scope.text(action.user), secret(action.password)),
      });
    case "useBearer":
      return conversation.setHeaders({ authorization: `Bearer ${secret(action.token)}` });
    case "useSession":
      return setUps.session(action.name.text).then((identity) => conversation.choose(identity));
    case "setCookie":
      return conversation.setCookie(scope.text(action.name), scope.text(action.value));
    case "clearCookies":
      return conversation.identity.cookies.clear();
    case "setVariable":
      return scope.variables.set(scope.text(action.name), scope.value(action.template, "a variable"));
    case "setVariables":
      return action.cells.map(([name, cell]) => scope.variables.set(scope.text(name), cellValue(scope, cell)));
    case "setSecret":
      return scope.variables.setSecret(scope.text(action.name), scope.text(action.value));
    case "defineShape":
      return scope.definitions.addShape(scope.text(action.name), action.template);
    case "make":
      return setUps.make(action);
    default:
      return action satisfies never;
  }
}
