import type { Pair, WrittenBody } from "../../../contract/action";
import { JSON_TYPE, typeOfName } from "../../../contract/body-types";
import { plain } from "../../../contract/draft";
import { fileTemplate } from "../../../contract/promise";
import type { Json, JsonObject } from "../../../json/value";
import type { Call } from "../../../openapi/calls";
import { essenceOf } from "../../../openapi/reading/description";
import { decoded } from "../../../openapi/reading/references";
import { exampleOf } from "../../../template/example";
import type { Source } from "../../../template/syntax/source";
import { addTo } from "../../../text/group-by";
import type { Sample, Scope } from "./scope";
import { textSample } from "./scope";

const FILE = { type: "string", format: "binary" };
/** OpenAPI says these in other ways. */
const IMPLIED = /^(?:accept|content-type|content-length|host|cookie)$/i;

export interface SentRequest {
  parameters: { name: string; in: string; sample: Sample }[];
  /** By the scheme's name. */
  security: Map<string, JsonObject>;
  body?: Sample & { mediaType: string };
}

export function sentRequest(call: Call, scope: Scope): SentRequest {
  const { headers, cookies, security } = arranged(call, scope);
  const query = [
    ...call.query
      .split("&")
      .filter(Boolean)
      .map((pair): Pair => {
        const [name = "", value = ""] = pair.replaceAll("+", " ").split(/=(.*)/s).map(decoded);
        return [{ text: name }, { text: value }];
      }),
    ...call.exchange.preparations.flatMap(({ action }) => (action.kind === "addQuery" ? action.pairs : [])),
  ];
  const parameters: SentRequest["parameters"] = [];
  for (const [place, pairs] of [
    ["query", query],
    ["header", [...headers.values()]],
    ["cookie", [...cookies.values()]],
  ] as const) {
    for (const [name, values] of grouped(pairs)) {
      if (place === "header" && IMPLIED.test(name)) continue;
      const scheme = /^authorization$/i.test(name)
        ? /^(?:basic|bearer)(?= )/i.exec(values[0]?.text ?? "")?.[0].toLowerCase()
        : undefined;
      if (scheme) security.set(`${scheme}Auth`, { type: "http", scheme });
      else if (scope.secrecy.isSecretField(name))
        security.set(name.replace(/[^\w.-]/g, "_"), { type: "apiKey", in: place, name });
      else if (!name.includes("${"))
        parameters.push({ name, in: place, sample: textSample(values, place === "cookie" ? place : name, scope) });
    }
  }
  return { parameters, security, body: bodyOf(call, headers.get("content-type")?.[1].text, scope) };
}

/** What the scenario has set by the time of this request. */
function arranged({ exchange: { arrangements, request } }: Call, scope: Scope) {
  const headers = new Map<string, Pair>();
  const cookies = new Map<string, Pair>();
  const set = (pairs: Pair[]): unknown => pairs.map((pair) => headers.set(pair[0].text.toLowerCase(), pair));
  const signIn = (scheme: string): unknown => set([[plain("Authorization"), plain(`${scheme} `)]]);
  let session: Source | undefined;
  set(Object.entries(scope.headers).map(([name, value]) => [plain(name), plain(String(value))]));
  for (const { action } of arrangements) {
    if (action.kind === "setHeaders") set(action.headers);
    if (action.kind === "withholdHeader") headers.delete(action.name.text.toLowerCase());
    if (action.kind === "useBasic" || action.kind === "useBearer") signIn(action.kind.slice(3));
    if (action.kind === "useSession") session = action.name;
    if (action.kind === "setCookie") cookies.set(action.name.text, [action.name, action.value]);
    if (action.kind === "clearCookies") cookies.clear();
  }
  if (request.action.kind === "send") {
    set(request.action.headers ?? []);
    session = request.action.session ?? session;
  }
  const security = new Map<string, JsonObject>();
  if (session) {
    const description = `The ${session.text} session. Support code signs in, so this header is assumed.`;
    security.set(`${session.text.replace(/[^\w.-]/g, "_")}Session`, {
      type: "apiKey",
      in: "header",
      name: "Authorization",
      description,
    });
  }
  return { headers, cookies, security };
}

function grouped(pairs: readonly Pair[]): Map<string, Source[]> {
  const groups = new Map<string, Source[]>();
  for (const [{ text }, value] of pairs) addTo(groups, text, value);
  return groups;
}

function bodyOf(
  { exchange: { request, preparations } }: Call,
  statedType: string | undefined,
  scope: Scope,
): SentRequest["body"] {
  const actions = preparations.map(({ action }) => action);
  const typed = (sample: Sample, type: string): SentRequest["body"] => ({
    ...sample,
    mediaType: essenceOf(statedType ?? type),
  });
  const [written] = [request.action, ...actions].flatMap(
    (action) => ((action.kind === "send" || action.kind === "addBody") && action.body) || [],
  );
  if (written) return typed(...writtenBody(written, statedType, scope));

  const texts = grouped(actions.flatMap((action) => (action.kind === "addForm" ? action.pairs : [])));
  const fields = Array.from(texts, ([name, values]): [string, Sample] => [name, textSample(values, name, scope)]);
  const parts = actions.flatMap((action): [string, Sample][] =>
    action.kind === "addUpload"
      ? [[action.field.text, { schema: FILE }]]
      : action.kind === "addPart"
        ? [[action.name.text, writtenBody(action.body, undefined, scope)[0]]]
        : [],
  );
  const all = [...fields, ...parts];
  if (all.length === 0) return undefined;
  const each = (read: (sample: Sample) => Json): JsonObject =>
    Object.fromEntries(all.map(([name, sample]) => [name, read(sample)]));
  const sample = {
    schema: { type: "object", properties: each(({ schema }) => schema) },
    example: each(({ example }) => example ?? ""),
  };
  return typed(sample, parts.length > 0 ? "multipart/form-data" : "application/x-www-form-urlencoded");
}

function writtenBody(body: WrittenBody, statedType: string | undefined, scope: Scope): [Sample, type: string] {
  const { form, source } = body;
  const type =
    "type" in body
      ? body.type
      : form === "file"
        ? (typeOfName(source.text) ?? "application/octet-stream")
        : "text/plain";
  const data = (template: Source): Sample => {
    const node = scope.reader.read(template);
    return { schema: scope.components.schemaOf(node, true), example: exampleOf(node) };
  };
  if (form === "data") return [data(source), type];
  if (form === "graphql")
    return [
      {
        schema: { type: "object", properties: { query: { type: "string" } } },
        example: { query: scope.secrecy.text(source.text) },
      },
      JSON_TYPE,
    ];
  if (form === "file")
    return /\.json5?$/i.test(source.text) && !source.text.includes("${")
      ? [data(fileTemplate(source, scope.reader.definitions)), JSON_TYPE]
      : [{ schema: FILE }, type];
  if (!/json/.test(statedType ?? type))
    return [{ schema: { type: "string" }, example: scope.secrecy.text(source.text) }, type];
  try {
    return [data(form === "raw" ? plain(source.text) : source), type];
  } catch {
    // Such a body may be malformed on purpose.
    return [{ schema: {} }, type];
  }
}
