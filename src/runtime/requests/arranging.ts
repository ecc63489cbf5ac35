import type { Arrangement } from "../../contract/action";
import { toHeaderMap } from "../../http/message";
import { basicCredentials } from "../../http/url";
import type { JsonObject } from "../../json/value";
import { toPlain } from "../../json/value";
import { toMilliseconds } from "../../project/settings/deadline";
import type { Source } from "../../template/syntax/source";
import { refuseHeaderName } from "../checks/vacuous";
import type { HttpSession } from "../exchanges/http-session";
import { cellValue, dataValue } from "../values/cells";
import type { SetUps } from "./set-ups";

export function arrange(setUps: SetUps, action: Exclude<Arrangement, { kind: "listen" }>): unknown {
  const { http, scope } = setUps;
  const override = (changes: HttpSession["overrides"]): unknown => Object.assign(http.overrides, changes);
  const secret = (source: Source): string => {
    const text = scope.text(source);
    http.secrets.add(text);
    return text;
  };
  switch (action.kind) {
    case "setAddress":
      return http.setAddress(scope.text(action.url));
    case "setRedirects":
      return override({ followRedirects: action.follow });
    case "setTimeout":
      return override({ timeout: toMilliseconds(action.seconds) });
    case "trustAnyCertificate":
      return override({ verifyTls: false });
    case "setHeaders":
      return http.setHeaders(toHeaderMap(scope.pairs(action.headers)));
    case "withholdHeader":
      refuseHeaderName(action.name, scope.text(action.name));
      return http.withhold(scope.text(action.name));
    case "useBasic":
      return http.setHeaders({
        authorization: basicCredentials(scope.text(action.user), secret(action.password)),
      });
    case "useBearer":
      return http.setHeaders({ authorization: `Bearer ${secret(action.token)}` });
    case "useSession":
      return setUps.session(action.name.text).then((identity) => http.choose(identity));
    case "setCookie":
      return http.setCookie(scope.text(action.name), scope.text(action.value));
    case "clearCookies":
      return http.identity.cookies.clear();
    case "setVariable":
      return scope.variables.set(scope.text(action.name), scope.value(action.template, "a variable"));
    case "setVariables":
      return action.cells.map(([name, cell]) => scope.variables.set(scope.text(name), cellValue(scope, cell)));
    case "setSecret":
      return scope.variables.setSecret(scope.text(action.name), scope.text(action.value));
    case "defineShape":
      return scope.definitions.addShape(scope.text(action.name), action.template);
    case "setAppProperties":
      return http.setAppProperties(toPlain(dataValue(scope, { pairs: action.cells })) as JsonObject);
    case "make":
      return setUps.make(action);
    default:
      return action satisfies never;
  }
}
