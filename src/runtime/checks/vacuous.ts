import type { Action, HeaderRule } from "../../contract/action";
import { promiseOf } from "../../contract/promise";
import { isHeaderName } from "../../http/message";
import { parseQuery, type Query } from "../../json/query";
import { bindTemplate } from "../../template/bind/binder";
import type { Definitions } from "../../template/bind/library";
import { delegatesOf, type Node } from "../../template/bind/tree";
import { splitAtVariables } from "../../template/bind/variables";
import { failAt, TemplateError } from "../../template/syntax/error";
import type { Source } from "../../template/syntax/source";
import { refuseSelfInTemplate, refuseSelfInText } from "./self-comparison";

/** Refuses a check that could not fail, as far as that shows without a response or variables. */
export function refuseVacuousCheck(action: Action, definitions: Definitions, envelope: string): void {
  refuseVacuousWording(action);
  const promise = action.kind === "shellJson" ? undefined : promiseOf(action, definitions, envelope);
  const query = promise && outlineOf(promise.at ?? { text: "$" });
  if (query) refuseVacuousTemplate(bindTemplate(promise.template, { definitions }), query);
}

/** A path with a variable has no known place, but may be known to have many matches. */
function outlineOf(path: Source): Query | undefined {
  const parts = splitAtVariables(path);
  if (parts.length === 1) return parseQuery(parts.join());
  try {
    const query = parseQuery(parts.map((part) => (typeof part === "string" ? part : "0")).join(""));
    return query.singular ? undefined : { ...query, text: path.text };
  } catch {
    return undefined;
  }
}

/** The part of that which needs no template of the body. */
export function refuseVacuousWording(action: Action): void {
  if ("status" in action) refuseSelfInText(action.status, ["status"]);
  if (action.kind === "expectHeaders" || action.kind === "expectResponse") action.headers.forEach(refuseVacuousRule);
  if (action.kind === "expectHeaderPresence" || action.kind === "withholdHeader") refuseHeaderName(action.name);
  if (action.kind === "saveHeader") refuseHeaderName(action.header);
  if (action.kind === "setHeaders") for (const [name] of action.headers) refuseHeaderName(name);
  if (action.kind === "expectText" || action.kind === "expectTextPart") refuseSelfInText(action.text, ["body"]);
  if (action.kind === "expectTextTemplate") refuseSelfInText(action.template, ["body"]);
  const everything =
    action.kind === "expectSame" && action.ignoring.find(({ text }) => /^(?:\$|\$?\.{0,2}\*)$/.test(text));
  if (everything)
    throw new TemplateError(
      everything,
      0,
      "this ignores the whole body",
      'Name the fields that change, as in "updatedAt".',
    );
}

function refuseVacuousRule({ name, value }: HeaderRule): void {
  refuseHeaderName(name);
  refuseSelfInText(value, ["headers", name.text]);
}

/** `name` is the text once its variables are filled in. */
export function refuseHeaderName(written: Source, name = written.text): void {
  if (isHeaderName(name) || (name === written.text && name.includes("${"))) return;
  const bare = name.replace(/:.*/s, "").trim().replace(/\s+/g, "-");
  const solution = `Write the name alone, as in ${isHeaderName(bare) ? bare : "Content-Type"}`;
  throw new TemplateError(written, 0, `no header can have the name ${JSON.stringify(name)}`, solution);
}

export function refuseVacuousTemplate(template: Node, query?: Query): void {
  if (!query || query.singular) refuseSelfInTemplate(template, ["body", ...(query?.singular ?? [])]);
  else if (verdictOnLists(template) === true && !onlySaves(template)) {
    failAt(
      template.at,
      `${query.text} gives the list of its matches, and this template does not look at the items of a list`,
      'To check every match, wrap it in Each(…). To check that there is one, use "should exist".',
    );
  }
}

function onlySaves(node: Node): boolean {
  return node.kind === "save" && (node.inner.kind === "type" || onlySaves(node.inner));
}

/** True or false if the template says so of every list alike. */
function verdictOnLists(node: Node): boolean | undefined {
  const verdicts = delegatesOf(node).map(verdictOnLists);
  const [inner] = verdicts;
  switch (node.kind) {
    case "not":
      return inner === undefined ? undefined : !inner;
    case "shape":
    case "save":
    case "nullable":
      return inner;
    case "oneOf":
    case "allOf": {
      const decisive = node.kind === "oneOf";
      return verdicts.includes(decisive) ? decisive : verdicts.includes(undefined) ? undefined : !decisive;
    }
    case "type":
      if (node.type !== "Any" && node.type !== "Array") return false;
      return node.bounds.minLength || node.bounds.maxLength !== undefined ? undefined : true;
    case "array":
      return (node.items.length === 0 && node.gaps.length > 0) || undefined;
    case "unordered":
      return (node.items.length === 0 && node.open) || undefined;
    case "each": {
      const hasRules = node.min > 0 || [node.max, node.uniqueBy, node.sortedBy].some((rule) => rule !== undefined);
      return (!hasRules && node.inner.kind === "type" && node.inner.type === "Any") || undefined;
    }
    default:
      return node.kind === "custom" || node.kind === "unresolved" ? undefined : false;
  }
}
