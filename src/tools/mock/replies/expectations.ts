import type { ActionOf, Check } from "../../../contract/action";
import { typeOfName } from "../../../contract/body-types";
import type { Step } from "../../../contract/contract";
import { JSON_NUMBER, readNumber } from "../../../json/number";
import type { Segment } from "../../../json/path";
import { childOf, valueAt } from "../../../json/path";
import type { Query } from "../../../json/query";
import { parseQuery } from "../../../json/query";
import type { Json } from "../../../json/value";
import { capturesOf } from "../../../plan/captures";
import type { Expectation } from "../../../plan/expectations";
import { expectationsOf } from "../../../plan/expectations";
import type { Resolver } from "../../../plan/resolver";
import type { Project } from "../../../project/project";
import type { Node } from "../../../template/bind/tree";
import {
  allOf,
  anything,
  atPath,
  exactly,
  GENERATED,
  lazyBody,
  mapChildren,
  matching,
  not,
  ofType,
  oneOf,
} from "../../../template/ops/build";
import { escapeRegExp } from "../../../text/words";
import { absent, EMPTY, passing, preferably } from "./constraints";
import { header, statusIn } from "./head";
import { bodyWith } from "./paths";
import { inAnyText, text } from "./text";

/** What later steps need of the value that is saved under a name. `field` is the field or header that it is taken from. */
export type Needs = (variable: string, field?: string) => Node;

/** What a check asks of the whole `Reply`, with the variables that `resolver` has. */
export function replyTemplatesOf(step: Step<Check>, resolver: Resolver, project: Project, needs: Needs): Node[] {
  const expectations = expectationsOf(step.action, resolver, project.settings.envelope);
  const saved = step.action.kind.startsWith("save") ? capturesOf(step, expectations, resolver) : [];
  return [
    ...expectations.flatMap((expectation) => templatesFor(expectation, resolver, project, needs)),
    ...saved.flatMap(({ name, from, place, isList }) => {
      if (from !== "body") return from === "header" ? header(place, needs(name, place.toLowerCase())) : needs(name);
      const query = parseQuery(place);
      return inBody(
        query,
        query.singular || isList ? needs(name) : { kind: "array", items: [needs(name)], gaps: [], at: GENERATED },
      );
    }),
  ];
}

function templatesFor(expectation: Expectation, resolver: Resolver, project: Project, needs: Needs): Node[] {
  const saving = (template: Node): Node => withNeeds(template, needs);
  switch (expectation.on) {
    case "status":
      return [statusIn({ text: expectation.text })];
    case "header": {
      const { name, template } = expectation;
      if (!template) return [absent("headers", name.toLowerCase())];
      // Digits in a header are a text to one step and a number to another.
      const isDigits =
        template.kind === "literal" && typeof template.value === "string" && JSON_NUMBER.test(template.value);
      return [header(name, isDigits ? oneOf(template, exactly(readNumber(String(template.value)))) : saving(template))];
    }
    case "cookie":
      return [atPath(["cookies", expectation.name], saving(expectation.template ?? anything()))];
    case "body": {
      const [query, { template }] = [expectation.query as Query, expectation];
      if (template) return inBody(query, saving(template));
      const lacksIt = allOf(
        preferably(ofType("Object")),
        passing((body) => query.locate(body).length === 0),
      );
      return [atPath(["body"], lacksIt), absent("text")];
    }
    case "text": {
      const { template } = expectation;
      // A doc string keeps its line breaks, which its template does not.
      const isDocString = template.kind === "text" && template.at.syntax.kind !== "call";
      const written = isDocString && resolver.text(template.at.source).text.replaceAll("...", "etc");
      return [text(written ? allOf(template, preferably(exactly(written))) : saving(template))];
    }
    case "empty":
      return EMPTY;
    case "duration":
      return [];
    case "other":
      return otherTemplates(expectation.check, resolver, project);
  }
}

function otherTemplates(check: Check, resolver: Resolver, project: Project): Node[] {
  if (check.kind === "expectSame") return [atPath(["body"], sameAs(check, resolver)), absent("text")];
  if (check.kind === "expectTextPart") {
    const part = resolver.text(check.text).text;
    const holding = matching(new RegExp(escapeRegExp(part)));
    return [check.present ? text(allOf(holding, preferably(exactly(part)))) : inAnyText(not(holding))];
  }
  if (check.kind !== "expectBytes") return [];
  const name = resolver.text(check.file).text;
  const bytes = project.files.bytes(project.locateFile(name, check.file.file ?? ""));
  const type = exactly(typeOfName(name) ?? "application/octet-stream");
  return [atPath(["bytes"], exactly(bytes.toString("base64"))), header("content-type", preferably(type), false)];
}

function inBody(query: Query, node: Node): Node[] {
  return [atPath(["body"], bodyWith(query, node)), absent("text")];
}

/** A copy in which each `Save` also asks for what later steps need of its value. */
function withNeeds(node: Node, needs: Needs): Node {
  const inner = (child: Node): Node => withNeeds(child, needs);
  if (node.kind === "shape") return node.body.isShared ? node : { ...node, body: lazyBody(node.body, inner) };
  if (node.kind === "save" && node.group === undefined)
    return { ...node, inner: allOf(inner(node.inner), needs(node.name)) };
  return mapChildren(node, inner);
}

function sameAs({ saved, ignoring }: ActionOf<"expectSame">, resolver: Resolver): Node {
  const body = childOf(resolver.variables.get(resolver.text(saved).text), "body") ?? null;
  const ignored = ignoring.flatMap((path) => resolver.path(path).query?.locate(body) ?? []).map(String);
  const nodeAt = (path: Segment[]): Node => {
    const value = valueAt(body, path) as Json;
    if (ignored.includes(String(path))) return preferably(exactly(value));
    let index = 0;
    return mapChildren(exactly(value), (_, key) => nodeAt([...path, key ?? index++]));
  };
  return nodeAt([]);
}
