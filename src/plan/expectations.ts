import type { ActionOf, Check, HeaderRule } from "../contract/action";
import { likelyTemplateIn } from "../contract/message";
import { fileTemplate, pathOfCheck } from "../contract/promise";
import type { Query } from "../json/query";
import { docStringPieces } from "../template/bind/text-pieces";
import type { Node } from "../template/bind/tree";
import { anything, atPath, fitsTemplate, GENERATED, ofType } from "../template/ops/build";
import { opened } from "../template/ops/open";
import { isEmptyTemplate } from "../template/syntax/parser";
import type { Source } from "../template/syntax/source";
import type { Resolver } from "./resolver";

/** One thing that a check asks of a response. A template that is left out means that the thing must be absent. */
export type Expectation =
  | { on: "status"; text: string }
  | { on: "header" | "cookie"; name: string; template?: Node }
  | BodyExpectation
  | { on: "text"; template: Node }
  | { on: "empty" }
  | { on: "duration"; milliseconds: number }
  /** No template says it, or not before a run: bytes, a part of the text, an earlier response. */
  | { on: "other"; check: Check };

export interface BodyExpectation {
  on: "body";
  /** A JSONPath. `query` is undefined while it holds a variable with no value. */
  path: string;
  query?: Query;
  /** For the value at the path, or for the list of its matches. That of `should include:` is opened already. */
  template?: Node;
  /** The template as the step writes it. Left out for a step that has none, such as `should exist`. */
  written?: Node;
  isPartial?: boolean;
  /** The same as a template of the whole body, if one can say it. */
  whole?: Node;
}

const listOf = (items: Node[], gaps: number[]): Node => ({ kind: "array", items, gaps, at: GENERATED });

/** What a check means. With a resolver that knows every variable, nothing in it is unresolved. */
export function expectationsOf(check: Check, resolver: Resolver, envelope: string): Expectation[] {
  const text = (source: Source): string => resolver.text(source).text;
  const other: Expectation[] = [{ on: "other", check }];
  switch (check.kind) {
    case "expectStatus":
      return [{ on: "status", text: text(check.status) }];
    case "expectDuration":
      return [{ on: "duration", milliseconds: check.milliseconds }];
    case "expectHeaders":
      return check.headers.map((rule) => header(rule, resolver));
    case "expectHeaderPresence":
      return [{ on: "header", name: text(check.name), template: check.present ? anything() : undefined }];
    case "saveHeader":
      return [{ on: "header", name: text(check.header), template: anything() }];
    case "expectCookie":
      return [{ on: "cookie", name: text(check.name), template: resolver.template(check.template) }];
    case "expectText":
      return [{ on: "text", template: textWithGaps(check.text, resolver) }];
    case "expectTextTemplate":
      return [{ on: "text", template: resolver.template(check.template) }];
    case "expectEmpty":
      return [{ on: "empty" }];
    case "expectResponse":
      return wholeResponse(check, resolver);
    case "expectBody":
      return matching(check.template, resolver, pathOfCheck(check, envelope), check.partial);
    case "expectBodyFile": {
      const name = resolver.text(check.file);
      if (name.unknown.length > 0) return other;
      return matching(fileTemplate({ ...check.file, text: name.text }, resolver.definitions), resolver);
    }
    case "expectPresence":
    case "saveValue": {
      const path = resolver.path(check.at);
      if (check.kind === "expectPresence" && !check.present) return [inBody(path)];
      const matches = listOf([anything()], check.kind === "saveValue" && check.isOnly ? [] : [1]);
      return [inBody(path, path.query && !path.query.singular ? matches : anything())];
    }
    case "expectCount": {
      const count = text(check.count);
      const bounds = /^\d+$/.test(count) ? { minLength: Number(count), maxLength: Number(count) } : undefined;
      const list: Node = { kind: "type", type: "Array", bounds: bounds ?? {}, at: GENERATED };
      return [inBody(resolver.path(check.at), list), ...(bounds ? [] : other)];
    }
    case "expectTextPart":
    case "expectSame":
    case "expectBytes":
      return other;
    case "saveResponse":
      return [];
  }
}

/** What following a link needs of the response that gives it. */
export function linkExpectation({ at, relation }: ActionOf<"follow">, resolver: Resolver): Expectation {
  if (!at) return { on: "header", name: relation ? "Link" : "Location", template: anything() };
  const path = resolver.path(at);
  return inBody(path, path.query && !path.query.singular ? listOf([ofType("String")], []) : ofType("String"));
}

function inBody({ text, query }: { text: string; query?: Query }, template?: Node): BodyExpectation {
  const [segments, presence] = [query?.singular, template ? "required" : "absent"] as const;
  const whole =
    segments && fitsTemplate(segments, presence) ? atPath(segments, template ?? anything(), presence) : undefined;
  return { on: "body", path: text, query, template, whole };
}

/** A template that is still empty, for `update` to fill in, expects nothing yet. */
function matching(source: Source, resolver: Resolver, at: Source = { text: "$" }, isPartial = false): Expectation[] {
  if (isEmptyTemplate(source)) return [];
  const written = resolver.template(source);
  return [{ ...inBody(resolver.path(at), isPartial ? opened(written) : written), written, isPartial }];
}

function header({ name, value, isTemplate }: HeaderRule, resolver: Resolver, mayHaveGaps = false): Expectation {
  const hasGaps = mayHaveGaps && value.text.includes("...");
  const template = isTemplate
    ? resolver.template(value)
    : hasGaps
      ? textWithGaps(value, resolver)
      : resolver.exactText(value);
  return { on: "header", name: resolver.text(name).text, template };
}

function textWithGaps(source: Source, resolver: Resolver): Node {
  const exact = resolver.exactText(source);
  if (exact.kind === "unresolved") return exact;
  return { kind: "text", pieces: docStringPieces(source, resolver.variables), at: exact.at };
}

function wholeResponse(check: ActionOf<"expectResponse">, resolver: Resolver): Expectation[] {
  const { status, headers, body } = check;
  if (status.text === "") return [];
  const content = (): Expectation[] => {
    if (likelyTemplateIn(check)) return matching(body, resolver);
    return [body.text.trim() === "" ? { on: "empty" } : { on: "text", template: textWithGaps(body, resolver) }];
  };
  return [
    { on: "status", text: resolver.text(status).text },
    ...headers.map((rule) => header(rule, resolver, true)),
    ...content(),
  ];
}
