import type { ActionOf, Pair } from "../../../contract/action";
import type { Line } from "../../../contract/draft";
import { isHeaderName } from "../../../http/message";
import { isObject } from "../../../json/value";
import { type MarkedText, mark, quoted, sourceOf } from "../common/marked-text";
import { tryTo, untranslatable } from "../common/pending";
import { authOf, basic, type Login } from "./auth";
import { payloadOf } from "./body";
import { behaviourOf, entriesOf, textOf } from "./collection";
import { type Context, pendingPart } from "./context";
import { targetOf } from "./url";

export interface Request {
  before: Line[];
  login?: Login;
  /** Left out if the request could not be translated. */
  send?: ActionOf<"send"> & { headers: Pair[] };
}

type Header = [name: MarkedText, value: MarkedText];

/** Settings that change what Newman sends, and that no step has. */
const SETTINGS = [
  "disableCookies",
  "followOriginalHttpMethod",
  "followAuthorizationHeader",
  "disableUrlEncoding",
  "maxRedirects",
];
/** These describe the connection, and each client writes its own. */
const TRANSPORT_HEADER = /^(?:content-length|postman-token|)$/i;

const isNamed = (name: string) => (header: Header) => header[0].toLowerCase() === name.toLowerCase();

function headersOf({ item, variables, secrets }: Context): Header[] {
  const given = item.request.get("header");
  const lines = textOf(given).matchAll(/^([^:\n]+):(.*)/gm);
  const written = given.text === undefined ? entriesOf(given) : Array.from(lines, (line) => line.slice(1));
  return written.flatMap(([key = "", value = ""]): Header[] => {
    const name = variables.paste(key, () => false).trim();
    if (TRANSPORT_HEADER.test(name)) return [];

    return [[name, variables.paste(secrets.at(name, value.trim()))]];
  });
}

function settingLines(context: Context, headers: Header[]): Line[] {
  const unsent = behaviourOf(context.item, "disabledSystemHeaders");
  const lacks = (name: string): boolean => Boolean(unsent?.get(name).value) && !headers.some(isNamed(name));
  const settings = SETTINGS.flatMap((name) => behaviourOf(context.item, name) ?? []).filter(({ value }) => value);
  if (unsent && isObject(unsent.value) && ["accept", "content-type", "user-agent"].some(lacks)) settings.push(unsent);
  return settings.map((part) => pendingPart(context, part, `no step has the setting ${part.key}`));
}

function translate(context: Context): Request {
  const method = (textOf(context.item.request.get("method")) || "GET").toUpperCase();
  const { login, header, parameter, unwritten } = authOf(context);
  const target = targetOf(context);
  let headers = headersOf(context);
  const before = [...(unwritten ? [unwritten] : []), ...settingLines(context, headers)];
  const replace = (name: MarkedText, value?: MarkedText): void => {
    headers = headers.filter((each) => !isNamed(name)(each));
    if (value !== undefined) headers.push([name, value]);
  };
  if (header) replace(...header);
  if (!/^[A-Z][A-Z-]*[A-Z]$/.test(method)) untranslatable("no step sends this method");
  if (headers.some(([name]) => !isHeaderName(name))) untranslatable("no header can have this name");

  const token = /^Bearer (.+)/s.exec(headers.find(isNamed("Authorization"))?.[1] ?? "")?.[1];
  const chosen: Login | undefined = login ?? (token ? { kind: "useBearer", token: sourceOf(token) } : undefined);
  if (chosen) replace("Authorization");

  const payload = payloadOf(context, method, headers.find(isNamed("Content-Type"))?.[1]);
  if (payload.type) replace("Content-Type", payload.type === payload.impliedType ? undefined : payload.type);
  if (target.isPasted)
    before.push({ kind: "setVariable", name: { text: "url" }, template: { text: quoted(target.url) } });
  if (parameter) before.push({ kind: "addQuery", pairs: [parameter.map(sourceOf) as Pair] });
  const url = sourceOf(target.isPasted ? mark("url") : target.url);
  return {
    before: [...before, ...(payload.before ?? [])],
    login: chosen ?? (target.login && basic(...target.login)),
    send: { kind: "send", method, url, headers: headers.map((each) => each.map(sourceOf) as Pair), body: payload.body },
  };
}

export function requestOf(context: Context): Request {
  return tryTo(
    () => translate(context),
    (why) => ({ before: [pendingPart(context, context.item.request, why)] }),
  );
}
