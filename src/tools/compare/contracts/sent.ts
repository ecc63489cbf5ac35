import type { Data, Pair, WrittenBody } from "../../../contract/action";
import type { PlannedExchange } from "../../../contract/exchanges";
import { asText } from "../../../json/print";
import { type Node, unwrap } from "../../../template/bind/tree";
import { isOpaque, typesOf } from "../../../template/ops/inspect";
import type { Source } from "../../../template/syntax/source";
import type { Reading, Sent } from "./exchange";

const TYPES: Record<string, string> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a group of fields",
};

/** Each thing that a request sends. */
export function sentIn({ request, arrangements, preparations }: PlannedExchange, reading: Reading): Map<string, Sent> {
  const sent = new Map<string, Sent>();
  const set = (name: string, value = "", form?: string): void => void sent.set(name, { value, form });
  const pairs = (noun: string, list: Pair[] = []): void => {
    for (const [{ text }, value] of list)
      set(`the ${noun} ${noun === "header" ? text.toLowerCase() : text}`, value.text);
  };
  const fields = (written: Node, path: string, depth = 0): void => {
    const node = unwrap(written);
    const form = isOpaque(node) ? undefined : TYPES[typesOf(node).join()];
    set(path ? `the field ${path}` : "a body", node.kind === "literal" ? asText(node.value) : "", form);
    if (depth > 16) return;
    if (node.kind === "array") for (const item of node.items) fields(item, `${path}[*]`, depth + 1);
    if (node.kind === "object")
      for (const { key, node: item } of node.fields) fields(item, path ? `${path}.${key}` : key, depth + 1);
  };
  const data = (given: Data, path: string): void => {
    if ("template" in given) fields(reading.bind(given.template), path);
    else if ("pairs" in given)
      for (const [name, value] of given.pairs) set(`the field ${path}.${name.text}`, value.text);
  };
  const body = ({ form, source }: WrittenBody): void => {
    const isTemplateFile = form === "file" && /\.json5?$/i.test(source.text) && !source.text.includes("${");
    const template = isTemplateFile ? reading.definitions.file(source.text, source) : source;
    if (form === "data" || isTemplateFile) fields(reading.bind(template), "");
    else set("a body", source.text);
    if ((form === "wire" || form === "raw") && isJson(source, reading)) fields(reading.bind(source), "");
  };

  const { action: sending } = request;
  const [path, query] = sending.kind === "send" ? sending.url.text.split(/\?(.*)/s) : [];
  let prefix = "";
  for (const [name, value] of new URLSearchParams(query)) set(`the query parameter ${name}`, value);
  for (const { action } of [...arrangements, ...preparations, request]) {
    if (action.kind === "setHeaders" || action.kind === "send") pairs("header", action.headers);
    if (action.kind === "withholdHeader") sent.delete(`the header ${action.name.text.toLowerCase()}`);
    if (action.kind === "useBasic") set("the header authorization", action.user.text, "a password");
    if (action.kind === "useBearer") set("the header authorization", action.token.text, "a bearer token");
    if (action.kind === "setCookie") pairs("cookie", [[action.name, action.value]]);
    if (action.kind === "addQuery") pairs("query parameter", action.pairs);
    if (action.kind === "addForm") pairs("form field", action.pairs);
    if (action.kind === "addUpload") pairs("form field", [[action.field, action.file]]);
    if (action.kind === "addPart") pairs("form field", [[action.name, action.body.source]]);
    if (action.kind === "addGraphqlVariables") data(action.data, "variables");
    if ((action.kind === "addBody" || action.kind === "send") && action.body) body(action.body);
    const session = action.kind === "useSession" ? action.name : action.kind === "send" ? action.session : undefined;
    if (session) set(`the session ${session.text}`);
    if (action.kind === "setAddress") prefix = action.url.text.replace(/^(?:[a-z]+:\/\/)?[^/]*|\/+$/gi, "");
  }
  set("the address", path?.replace(/\$\{[^}]*\}/g, "{}"), `a path below ${prefix}/`);
  return sent;
}

function isJson(source: Source, { bind }: Reading): boolean {
  try {
    return ["object", "array"].includes(bind(source).kind);
  } catch {
    return false;
  }
}
