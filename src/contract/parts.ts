import type { Source } from "../template/syntax/source";
import type { Action, Data, HeaderRule, Pair, WrittenBody } from "./action";
import { likelyTemplateIn } from "./message";

/** A written piece of an action, and what it is read as. `check`, `update` and masking go by these alone. */
export type Part = {
  source: Source;
  /** The header, field or variable whose value this is. */
  name?: string;
  /** It is not a template, but has strings as one does. */
  hasStrings?: boolean;
} & (
  | { role: "text" | "secret" | "cookie" | "path" | "status" | "template" | "shape" | "session" | "filter" }
  | { role: "file" | "templateFile" | "bodyFile" }
  /** `use` names it in errors: "a request body". */
  | { role: "data"; use: string }
);

const as =
  (role: Exclude<Part["role"], "data">) =>
  (...sources: (Source | undefined)[]): Part[] =>
    sources.filter((source) => source !== undefined).map((source) => ({ role, source }));
const [text, secret, path, template] = [as("text"), as("secret"), as("path"), as("template")];

const named = (name: Source, value: Part[]): Part[] => value.map((part) => ({ ...part, name: name.text }));
const pairs = (list: Pair[]): Part[] => list.flatMap(([name, value]) => [...text(name), ...named(name, text(value))]);
const rules = (list: HeaderRule[]): Part[] =>
  list.flatMap(({ name, value, isTemplate }) => [...text(name), ...named(name, (isTemplate ? template : text)(value))]);

const cells = (parts: Part[]): Part[] =>
  parts.map((part) => ({ ...part, hasStrings: /^["'{[]/.test(part.source.text) }));

function dataParts(data: Data): Part[] {
  if ("template" in data) return [{ role: "data", source: data.template, use: "this data" }];
  if ("pairs" in data) return cells(pairs(data.pairs));
  const [names = [], ...rows] = data.rows;
  return [
    ...text(...names),
    ...rows.flat().flatMap((cell, at) => named(names[at % names.length] ?? cell, cells(text(cell)))),
  ];
}

function bodyParts({ form, source }: WrittenBody): Part[] {
  if (form === "data") return [{ role: "data", source, use: "a request body" }];
  if (form === "file") return as("bodyFile")(source);
  const hasStrings = form === "graphql" || (form === "wire" && /^\s*[{[]/.test(source.text));
  return form === "raw" ? [] : [{ role: "text", source, hasStrings }];
}

export function partsOf(action: Action): Part[] {
  switch (action.kind) {
    case "setAddress":
      return text(action.url);
    case "setHeaders":
      return pairs(action.headers);
    case "useBasic":
      return [...text(action.user), ...secret(action.password)];
    case "useBearer":
      return secret(action.token);
    case "useSession":
      return as("session")(action.name);
    case "setCookie":
      return [...text(action.name), ...named(action.name, as("cookie")(action.value))];
    case "setVariable":
      return [
        ...text(action.name),
        ...named(action.name, [{ role: "data", source: action.template, use: "a variable" }]),
      ];
    case "setVariables":
      return cells(pairs(action.cells));
    case "setAppProperties":
      return cells(pairs(action.cells));
    case "call":
      return [...text(...action.args, action.rows), ...pairs(action.values ?? [])];
    case "cleanUp":
      return partsOf(action.request);
    case "awaitWebhook":
      return text(action.listener);
    case "expectReceived":
      return partsOf(action.check);
    case "setSecret":
      return [...text(action.name), ...secret(action.value)];
    case "defineShape":
      return named(action.name, as("shape")(action.template));
    case "make":
    case "addGraphqlVariables":
      return dataParts(action.data);
    case "addQuery":
    case "addForm":
      return pairs(action.pairs);
    case "addUpload":
      return [...as("file")(action.file), ...text(action.field, action.type)];
    case "addBody":
      return bodyParts(action.body);
    case "addPart":
      return [...text(action.name), ...named(action.name, bodyParts(action.body))];
    case "send": {
      const { url, headers = [], body, session } = action;
      return [...text(url), ...pairs(headers), ...(body ? bodyParts(body) : []), ...as("session")(session)];
    }
    case "follow":
      return [...path(action.at), ...text(action.relation)];
    case "expectPresence":
      return path(action.at);
    case "expectCount":
      return [...path(action.at), ...text(action.count)];
    case "expectBytes":
      return as("file")(action.file);
    case "expectStatus":
      return as("status")(action.status);
    case "expectHeaders":
      return rules(action.headers);
    case "expectCookie":
      return [...text(action.name), ...template(action.template), ...named(action.name, as("cookie")(action.template))];
    case "expectTextPart":
    case "expectText":
    case "shellText":
      return text(action.text);
    case "expectTextTemplate":
    case "shellJson":
      return template(action.template);
    case "expectResponse":
      return [...as("status")(action.status), ...rules(action.headers), ...template(likelyTemplateIn(action))];
    case "expectBody": {
      const name = /([\w-]+)(?:['"]\])?$/.exec(action.at?.text ?? "")?.[1];
      return [...path(action.at), { role: "template", source: action.template, name }];
    }
    case "expectBodyFile":
      return as("templateFile")(action.file);
    case "expectSame":
      return [...text(action.saved), ...path(...action.ignoring)];
    case "saveValue":
      return [...path(action.at), ...text(action.name)];
    case "saveHeader":
      return text(action.header, action.name);
    case "listen":
    case "withholdHeader":
    case "expectHeaderPresence":
    case "saveResponse":
      return text(action.name);
    case "shellFilter":
      return as("filter")(action.name);
    case "shellRun":
      return text(action.command, action.folder);
    case "clearCookies":
    case "setRedirects":
    case "setTimeout":
    case "trustAnyCertificate":
    case "expectDuration":
    case "expectEmpty":
    case "shellExit":
    case "addPolling":
    case "addPause":
    case "addEventLimit":
    case "pending":
    case "unknown":
      return [];
  }
}

/** Whether a part is written in the template language. */
export function isTemplatePart({ role }: Pick<Part, "role">): boolean {
  return role === "template" || role === "data" || role === "shape";
}
