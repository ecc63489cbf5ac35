import { readFileSync } from "node:fs";
import type { ActionOf, Check, HeaderRule } from "../../../contract/action";
import { typeOfName } from "../../../contract/body-types";
import { likelyTemplateIn } from "../../../contract/message";
import { fileTemplate, pathOfCheck } from "../../../contract/promise";
import { JSON_NUMBER, readNumber } from "../../../json/number";
import { childOf, type Segment, valueAt } from "../../../json/path";
import { parseQuery, type Query } from "../../../json/query";
import { isScalar, type Json } from "../../../json/value";
import { locateFile } from "../../../project/settings/files";
import { settings } from "../../../project/settings/global";
import type { Checking } from "../../../runtime/checks/checking";
import { queryOf } from "../../../runtime/checks/subject";
import type { Scope } from "../../../runtime/values/scope";
import { docStringPieces } from "../../../template/bind/text-pieces";
import { allNodes, type Node } from "../../../template/bind/tree";
import { atPath } from "../../../template/ops/build";
import { opened } from "../../../template/ops/open";
import type { Source } from "../../../template/syntax/source";
import { escapeRegExp } from "../../../text/words";
import { header, statusIn } from "./head";
import { absent, allOf, any, at, EMPTY, exactly, matching, not, oneOf, passing, preferably } from "./nodes";
import { bodyWith } from "./paths";
import { inAnyText, text, textLike } from "./text";

export interface Reading {
  scope: Scope;
  /** What later steps need of the value that is saved under a name. */
  neededOf(name: string, header?: string): Node;
}

/** What a check asks of the whole `Reply`. */
export function promisesIn(action: Check, reading: Reading): Node[] {
  const { scope, neededOf } = reading;
  const query = (path: Source): Query => queryOf({ scope } as Checking, path);
  const inBody = (path: Source | undefined, node: Node): Node[] => [
    atPath(["body"], path ? bodyWith(query(path), node) : node),
    absent("text"),
  ];
  const some: Node = { kind: "array", items: [any()], gaps: [1], at };
  switch (action.kind) {
    case "expectStatus":
      return [statusIn({ ...action.status, text: scope.text(action.status) })];
    case "expectHeaders":
      return action.headers.map((rule) => headerIn(rule, reading));
    case "expectHeaderPresence":
      return [
        action.present
          ? header(scope.text(action.name), any())
          : absent("headers", scope.text(action.name).toLowerCase()),
      ];
    case "expectCookie":
      return [atPath(["cookies", scope.text(action.name)], templateIn(action.template, reading))];
    case "expectTextPart": {
      const part = scope.text(action.text);
      const holding = matching(new RegExp(escapeRegExp(part)));
      return [action.present ? text(allOf(holding, preferably(exactly(part)))) : inAnyText(not(holding))];
    }
    case "expectText":
      return [textLike(action.text, scope)];
    case "expectTextTemplate":
      return [text(templateIn(action.template, reading))];
    case "expectResponse": {
      const { status, headers, body } = action;
      const template = /^\s*\[[A-Z]+\]/.test(body.text) ? undefined : likelyTemplateIn(action);
      const content = template
        ? inBody(undefined, templateIn(template, reading))
        : body.text.trim()
          ? [textLike(body, scope)]
          : EMPTY;
      return [
        ...promisesIn({ kind: "expectStatus", status }, reading),
        ...headers.map((rule) => headerIn(rule, reading, true)),
        ...content,
      ];
    }
    case "expectBody": {
      const template = templateIn(action.template, reading);
      return inBody(pathOfCheck(action, settings().envelope), action.partial ? opened(template) : template);
    }
    case "expectBodyFile":
      return inBody(
        undefined,
        templateIn(fileTemplate({ ...action.file, text: scope.text(action.file) }, scope.definitions), reading),
      );
    case "expectPresence": {
      const path = query(action.at);
      if (action.present) return inBody(action.at, path.singular ? any() : some);
      return inBody(
        undefined,
        allOf(
          preferably(any("Object")),
          passing((body) => path.locate(body).length === 0),
        ),
      );
    }
    case "expectCount": {
      const length = Number(scope.text(action.count));
      return inBody(action.at, { kind: "type", type: "Array", bounds: { minLength: length, maxLength: length }, at });
    }
    case "expectSame":
      return inBody(undefined, sameAs(action, scope));
    case "expectEmpty":
      return EMPTY;
    case "expectBytes": {
      const bytes = readFileSync(locateFile(scope.text(action.file), action.file.file ?? ""));
      const type = exactly(typeOfName(scope.text(action.file)) ?? "application/octet-stream");
      return [atPath(["bytes"], exactly(bytes.toString("base64"))), header("content-type", preferably(type), false)];
    }
    case "saveValue": {
      const needed = neededOf(scope.text(action.name));
      if (query(action.at).singular) return inBody(action.at, needed);
      return inBody(action.at, action.isOnly ? { kind: "array", items: [needed], gaps: [], at } : allOf(needed, some));
    }
    case "saveHeader":
      return [header(scope.text(action.header), neededOf(scope.text(action.name), action.header.text.toLowerCase()))];
    case "saveResponse":
      return [neededOf(scope.text(action.name))];
    case "expectDuration":
      return [];
  }
}

function templateIn(source: Source, { scope, neededOf }: Reading): Node {
  const root = scope.template(source);
  for (const node of allNodes(root))
    if (node.kind === "save" && node.group === undefined) node.inner = allOf(node.inner, neededOf(node.name));
  return root;
}

function headerIn({ name, value, isTemplate }: HeaderRule, reading: Reading, mayHaveGaps = false): Node {
  const { scope } = reading;
  if (isTemplate) return header(scope.text(name), templateIn(value, reading));
  if (mayHaveGaps && value.text.includes("..."))
    return header(scope.text(name), { kind: "text", pieces: docStringPieces(value, scope.variables), at });
  // Digits in a header are a text to one step and a number to another.
  const written = scope.text(value);
  return header(
    scope.text(name),
    oneOf(exactly(written), ...(JSON_NUMBER.test(written) ? [exactly(readNumber(written))] : [])),
  );
}

function sameAs({ saved, ignoring }: ActionOf<"expectSame">, scope: Scope): Node {
  const body = childOf(scope.variables.get(scope.text(saved)), "body") ?? null;
  const ignored = ignoring.flatMap((path) => parseQuery(scope.text(path)).locate(body)).map(String);
  const nodeAt = (path: Segment[]): Node => {
    const value = valueAt(body, path) as Json;
    if (ignored.includes(String(path))) return preferably(exactly(value));
    if (isScalar(value)) return exactly(value);
    if (Array.isArray(value))
      return { kind: "array", items: value.map((_, index) => nodeAt([...path, index])), gaps: [], at };
    const fields = Object.keys(value).map((key) => ({
      key,
      presence: "required" as const,
      node: nodeAt([...path, key]),
    }));
    return { kind: "object", fields, others: "none", at };
  };
  return nodeAt([]);
}
