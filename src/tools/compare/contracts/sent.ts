import { asText } from "../../../json/print";
import type { PlannedBody } from "../../../plan/body";
import type { PlannedExchange } from "../../../plan/plan";
import type { PlannedText, Resolver } from "../../../plan/resolver";
import { splitUrl } from "../../../plan/route";
import type { Node } from "../../../template/bind/tree";
import { unwrap } from "../../../template/bind/tree";
import { isOpaque, typesOf } from "../../../template/ops/inspect";
import { printNode } from "../../../template/print/node";
import { signatureOf } from "../templates/signature";
import type { RequestPart } from "./exchange";

const TYPES: Record<string, string> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a group of fields",
};
const AUTH_FORMS = { basic: "a password", bearer: "a bearer token", other: undefined };
const DEEPEST_FIELD = 16;
/** The value of such a header or parameter chooses the API's version or format, so it is no mere example. */
const CHOOSES_FORMAT = /^accept$|version$/i;

/** Each thing that a request sends or does, by a name such as "the query parameter page". */
export function partsSentIn({ request, basePath }: PlannedExchange, resolver: Resolver): Map<string, RequestPart> {
  const parts = new Map<string, RequestPart>();
  const textOf = ({ source }: PlannedText): string => resolver.text(source).text;
  const set = (name: string, value = "", form?: string): void => void parts.set(name, { value, form });
  const addNamed = (noun: string, name: string, text: PlannedText): void => {
    const value = text.unknown.length > 0 ? textOf(text) : text.text;
    const earlier = parts.get(`the ${noun} ${name}`)?.value;
    set(`the ${noun} ${name}`, earlier ? `${earlier},${value}` : value, CHOOSES_FORMAT.test(name) ? value : undefined);
  };
  const addFields = (written: Node, path: string, depth = 0): void => {
    const node = unwrap(written);
    const value = node.kind === "literal" ? asText(node.value) : node.kind === "unresolved" ? printNode(node) : "";
    const name = path ? `the field ${path}` : "a body";
    const earlier = parts.get(name)?.value;
    set(name, earlier ? `${earlier},${value}` : value, isOpaque(node) ? undefined : TYPES[typesOf(node).join()]);
    if (path === "query" && /^\s*(?:query|mutation|subscription|\{)/.test(value)) addGraphqlArguments(value);
    if (depth > DEEPEST_FIELD) return;
    if (node.kind === "array") for (const item of node.items) addFields(item, `${path}[*]`, depth + 1);
    if (node.kind === "object")
      for (const { key, node: item } of node.fields) addFields(item, path ? `${path}.${key}` : key, depth + 1);
  };
  const addGraphqlArguments = (query: string): void => {
    const code = query.replace(/"""[\s\S]*?"""|"(?:[^"\\]|\\.)*"|#.*/g, " ");
    for (const [, field, list = ""] of code.matchAll(/(\w*)\s*\(([^()]*)\)/g))
      for (const [, sign, name, type] of list.matchAll(/(\$?)(\w+)\s*:\s*([\w[\]!]*)/g))
        set(
          sign ? `the GraphQL variable ${name}` : `the GraphQL argument ${name} of ${field}`,
          "",
          sign ? type : undefined,
        );
  };
  const addBody = (body: PlannedBody): void => {
    set("the body", "", body.mediaType.replace(/;\s*(?:charset|boundary)=[^;]*/gi, ""));
    if (body.kind === "data") addFields(body.template, "");
    else if (body.kind === "form")
      for (const { name, value } of body.fields) set(`the form field ${name}`, contentOf(value));
    else set("a body", contentOf(body));
    if (body.kind === "graphql") addGraphqlArguments(body.query.text);
    if (body.kind === "graphql" && body.variables) addFields(body.variables, "variables");
  };

  const { url, query, headers, cookies, auth, session, body } = request;
  set("the address", url && splitUrl(textOf(url)).path, `a path below ${basePath}/`);
  set("the header accept", "", "the default");
  for (const { name, value } of query) addNamed("query parameter", name, value);
  for (const [name, { value }] of headers) if (name !== "content-type") addNamed("header", name, value);
  for (const { name, value } of cookies.values()) addNamed("cookie", name, value);
  if (auth)
    set("the header authorization", `${auth.user?.text ?? ""} ${textOf(auth.credentials)}`, AUTH_FORMS[auth.scheme]);
  if (session) set(`the session ${session}`);
  if (body) addBody(body);
  if (request.followsRedirects) parts.set("follow redirects", { value: "", isBehaviour: true });
  if (request.polls) parts.set("repeat the request until it gets this answer", { value: "", isBehaviour: true });
  return parts;
}

function contentOf(body: PlannedBody): string {
  if (body.kind === "data") return signatureOf(body.template);
  return body.kind === "form"
    ? ""
    : (body.kind === "text" ? body.text : body.kind === "file" ? body.name : body.query).text;
}
