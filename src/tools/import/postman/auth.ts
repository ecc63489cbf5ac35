import type { ActionOf } from "../../../contract/action";
import type { Line } from "../../../contract/draft";

import type { DataNode } from "../../../openapi/reading/data-node";
import { type MarkedText, sourceOf } from "../common/marked-text";
import { tryTo, untranslatable } from "../common/pending";
import { textOf } from "./collection";
import { type Context, pendingStep } from "./context";

export type Login = ActionOf<"useBasic" | "useBearer">;

/** What a request's auth adds to it. */
export interface Auth {
  login?: Login;
  header?: [name: MarkedText, value: MarkedText];
  parameter?: [name: MarkedText, value: MarkedText];
  unwritten?: Line;
}

/** Any other setting of an auth is taken for a secret. */
const OPEN_SETTING =
  /^(?:in|key|user(?:name)?|realm|algorithm|qop|region|service|version|domain|workstation|scope|grant_type|client_authentication|addTokenTo|tokenType|tokenName|headerPrefix|signatureMethod|timestamp|nonce(?:Count)?|\w+(?:Url|_uri))$/;

/** Version 2.1 lists the settings, and 2.0 has them as fields. */
function settingsOf({ secrets }: Context, auth: DataNode, type: string): Map<string, MarkedText> {
  const given = auth.get(type);
  const entries = Array.isArray(given.value)
    ? given.items().map((entry): [string, DataNode] => [entry.get("key").text ?? "", entry.get("value")])
    : given.entries();
  return new Map(
    entries.map(([key, part]) => {
      const [name, text] = [key === "value" ? "api key" : key, textOf(part)];
      return [key, OPEN_SETTING.test(key) || typeof part.value === "boolean" ? text : secrets.guard(name, text)];
    }),
  );
}

export function basic(user: MarkedText, password: MarkedText): Login {
  return { kind: "useBasic", user: sourceOf(user), password: sourceOf(password) };
}

function translate({ variables }: Context, type: string, settings: Map<string, MarkedText>): Auth {
  const get = (key: string): MarkedText => variables.paste(settings.get(key) ?? "");
  const bearer = (token: MarkedText): Auth => (token ? { login: { kind: "useBearer", token: sourceOf(token) } } : {});
  switch (type) {
    case "noauth":
    case "inherit":
      return {};
    case "basic":
      return { login: basic(get("username"), get("password")) };
    case "bearer":
      return bearer(get("token"));
    case "apikey": {
      const writtenOut = (key: string): MarkedText => variables.paste(settings.get(key) ?? "", () => false);
      const name = writtenOut("key");
      return name ? { [writtenOut("in") === "query" ? "parameter" : "header"]: [name, get("value")] } : {};
    }
    case "oauth2": {
      const token = get("accessToken") || untranslatable("this OAuth 2 auth has no token. Get one in defineSession");
      if (get("addTokenTo") === "queryParams") return { parameter: ["access_token", token] };
      const prefix = settings.has("headerPrefix") ? get("headerPrefix").trim() : "Bearer";
      return prefix === "Bearer" ? bearer(token) : { header: ["Authorization", `${prefix} ${token}`.trim()] };
    }
    default:
      return untranslatable(`no step signs a request with ${type} auth`);
  }
}

/** The request's own, or else that of the nearest folder which has one. */
export function authOf(context: Context): Auth {
  const { lineage, request } = context.item;
  const auth = [...lineage.slice(0, -1), request].map((part) => part.get("auth")).findLast((part) => part.has("type"));
  if (!auth) return {};
  const type = auth.get("type").text ?? "";
  const settings = settingsOf(context, auth, type);
  return tryTo(
    () => translate(context, type, settings),
    (why) => {
      const shown = context.secrets.shown({ type, [type]: Object.fromEntries(settings) });
      return { unwritten: pendingStep(context, auth, shown, why) };
    },
  );
}
