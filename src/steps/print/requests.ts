import type { ActionOf, Arrangement, Data, Preparation, Sending, WrittenBody } from "../../contract/action";
import { JSON_TYPE } from "../../contract/body-types";
import { plain } from "../../contract/draft";
import { isJsonType } from "../../http/message";
import type { Source } from "../../template/syntax/source";
import { withArticle } from "../../text/names";
import { count, escapeUnits } from "../../text/words";
import { fenced, oneLine, type Speller } from "./speller";

const seconds = (amount: number): string => count(amount, "second");
const article = ({ text }: Source): string => withArticle(text);

function pollingText({ seconds: limit, every }: { seconds: number; every?: number }): string {
  return `for up to ${seconds(limit)}${every === undefined ? "" : ` every ${seconds(every)}`}`;
}

function dataBlock(data: Data, spell: Speller): string {
  return "template" in data ? spell.template(data.template) : spell.table("pairs" in data ? data.pairs : data.rows);
}

function bodyBlock(body: WrittenBody, spell: Speller): string {
  const mark = "type" in body && body.type !== JSON_TYPE ? body.type : "";
  if (body.form === "data") return spell.template(body.source, mark);
  return spell.text(body.form === "raw" ? plain(body.source.text) : body.source, mark);
}

function bodySteps(body: WrittenBody, spell: Speller): string[] {
  if (body.form === "file") return [`the request body is the file ${spell.quoted(body.source)}`];
  if (body.form !== "raw") return [`the request body is:${bodyBlock(body, spell)}`];
  const raw = fenced(body.source.text, body.type === JSON_TYPE ? "" : body.type);
  if (raw) return [`the raw request body is:${raw}`];
  // Only a variable can carry this text, and in a doc string of JSON it would be sent as a string.
  if (!isJsonType(body.type)) return [`the request body is:${bodyBlock(body, spell)}`];
  return bodySteps(
    { ...body, source: { text: body.source.text.replace(/\r\n?/g, "\n").replace(/[`\0\u2028\u2029]/g, escapeUnits) } },
    spell,
  );
}

export function printArrangement(action: Arrangement, spell: Speller): string {
  const quoted = (source: Source): string => spell.quoted(source);
  switch (action.kind) {
    case "setAddress":
      return `the API is at ${quoted(action.url)}`;
    case "setHeaders": {
      const [only, other] = action.headers;
      if (!only || other) return `the request headers are:${spell.table(action.headers)}`;
      return `the request header ${quoted(only[0])} is ${quoted(only[1])}`;
    }
    case "withholdHeader":
      return `the request header ${quoted(action.name)} is not sent`;
    case "useBasic":
      return `I authenticate as ${quoted(action.user)} with password ${quoted(action.password)}`;
    case "useBearer":
      return `I use the bearer token ${quoted(action.token)}`;
    case "useSession":
      return `I have ${article(action.name)} session`;
    case "setCookie":
      return `the cookie ${quoted(action.name)} is ${quoted(action.value)}`;
    case "clearCookies":
      return "the cookies are cleared";
    case "setRedirects":
      return `redirects are ${action.follow ? "" : "not "}followed`;
    case "setTimeout":
      return `requests time out after ${seconds(action.seconds)}`;
    case "trustAnyCertificate":
      return "TLS certificates are not checked";
    case "setVariable":
      return `the variable ${quoted(action.name)} is ${oneLine(action.template.text)}`;
    case "setVariables":
      return `the variables are:${spell.table(action.cells)}`;
    case "setSecret":
      return `the secret ${quoted(action.name)} is ${quoted(action.value)}`;
    case "defineShape":
      return `the shape ${quoted(action.name)} is:${spell.template(action.template)}`;
    case "setAppProperties":
      return `the app's request has the properties:${spell.table(action.cells)}`;
    case "listen":
      return `a webhook listener ${quoted(action.name)}`;
    case "make":
      return `the following ${action.plural ? `${action.plural} exist` : `${action.factory} exists`}:${dataBlock(action.data, spell)}`;
  }
}

export function printPreparation(action: Preparation, spell: Speller): string[] {
  switch (action.kind) {
    case "addQuery":
      return [`the query parameters are:${spell.table(action.pairs)}`];
    case "addForm":
      return [`the form fields are:${spell.table(action.pairs)}`];
    case "addUpload": {
      const type = action.type ? ` with type ${spell.quoted(action.type)}` : "";
      return [`the file ${spell.quoted(action.file)} is attached as ${spell.quoted(action.field)}${type}`];
    }
    case "addBody":
      return bodySteps(action.body, spell);
    case "addPart":
      return [`the form part ${spell.quoted(action.name)} is:${bodyBlock(action.body, spell)}`];
    case "addGraphqlVariables":
      return [`the GraphQL variables are:${dataBlock(action.data, spell)}`];
    case "addPolling":
      return [`the next request is retried ${pollingText(action)}`];
    case "addPause":
      return [`the next request waits ${seconds(action.seconds)}`];
    case "addEventLimit":
      return [`only the first ${count(action.count, "event is", "events are")} read`];
  }
}

/** The step that sends comes last. Before it stands whatever that step cannot say itself. */
export function printSending(action: Sending, spell: Speller): string[] {
  if (action.kind === "follow") {
    if (action.at) return [`I follow the link at ${spell.quoted(action.at)}`];
    return [`I follow the ${action.relation ? `Link header to ${spell.quoted(action.relation)}` : "Location header"}`];
  }
  const { method, url, session, headers, body, poll } = action;
  if (poll && method === "GET" && !session && !headers && !body)
    return [`I poll ${spell.quoted(url)} ${pollingText(poll)}`];
  if (poll)
    return [`the next request is retried ${pollingText(poll)}`, ...printSending({ ...action, poll: undefined }, spell)];
  if (body?.form === "graphql") {
    if (session || headers) throw new Error("No step sends a GraphQL query with a session or headers of its own.");
    return [`I send the GraphQL query to ${spell.quoted(url)}:${spell.text(body.source)}`];
  }
  const isOnTheWire = headers !== undefined || body?.form === "wire";
  const isOwn = isOnTheWire ? body?.form === "wire" : body?.form === "data" || body?.form === "text";
  if (body && !isOwn) return [...bodySteps(body, spell), ...printSending({ ...action, body: undefined }, spell)];
  if (isOnTheWire) {
    if (session) throw new Error("No step sends a request with both a session and headers of its own.");
    const head = [
      `${method} ${spell.trimmed(url)}`,
      ...(headers ?? []).map(([name, value]) => headerLine(name, value, spell)),
    ];
    return [`I send the request:${messageBlock(head, body?.source, spell)}`];
  }
  const start = `I ${method} ${/^P(?:OST|UT)$/.test(method) ? "to " : ""}${spell.quoted(url)}`;
  if (!session) return [body ? `${start} with:${bodyBlock(body, spell)}` : start];
  return [`${start} with ${article(session)} session${body ? ` and:${bodyBlock(body, spell)}` : ""}`];
}

export function headerLine(name: Source, value: Source, spell: Speller): string {
  return `${oneLine(name.text)}: ${spell.trimmed(value)}`.trimEnd();
}

export function messageBlock(head: string[], body: Source | undefined, spell: Speller): string {
  const whole = (text = ""): string => [...head, ...(text ? ["", text] : [])].join("\n");
  return fenced(whole(body?.text)) ?? spell.template({ text: whole(body && spell.trimmed(body)) });
}

export function printCall({ definition, args, values, rows }: ActionOf<"call">, spell: Speller): string {
  const left = [...args];
  const name = definition.replace(/"<[^<>]+>"/g, (found) =>
    left.length > 0 ? spell.quoted(left.shift() as Source) : found,
  );
  return rows ? `${name} for each row of ${spell.quoted(rows)}` : values ? `${name} with:${spell.table(values)}` : name;
}
