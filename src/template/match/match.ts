import { fromJs } from "../../json/from-js";
import type { Json } from "../../json/value";
import { bindTemplate } from "../bind/binder";
import type { Library } from "../bind/library";
import { nameProblem } from "../bind/type-names";
import { TemplateError } from "../syntax/error";
import type { Difference } from "./difference";
import { runTemplate } from "./run";

/** A template whose syntax is known to be good. */
export interface Template {
  readonly source: string;
}

export interface MatchOptions {
  /** The value of each `${name}`. */
  variables?: Record<string, unknown>;
  /** The source of each named shape. */
  shapes?: Record<string, string>;
  /** Allows other fields in every object. */
  partial?: boolean;
}

export interface MatchResult {
  ok: boolean;
  /** Empty exactly when `ok` is true. */
  differences: Difference[];
  /** The value of each `Save`. Empty unless `ok` is true. */
  captures: Record<string, Json>;
}

/**
 * Checks a template ahead of its use. Variables and shapes are looked up later, by `match`.
 *
 * @throws {TemplateError}
 */
export function parseTemplate(source: string): Template {
  bindTemplate({ text: textOf(source) }, {});
  return { source };
}

/**
 * Compares a whole value, from `parseJson` or from ordinary JavaScript, with a template.
 *
 * @throws {TemplateError} for a mistake in the template.
 * @throws {JsonError} for a value that JSON cannot hold.
 */
export function match(template: Template | string, value: unknown, options: MatchOptions = {}): MatchResult {
  const root = bindTemplate({ text: textOf(template) }, libraryOf(options));
  const differences: Difference[] = [];
  // Every difference is returned, but without the finding around it, which takes more room.
  const { captures } = runTemplate(root, fromJs(value), options.partial, (found) => differences.push(found) === 1);
  return {
    ok: differences.length === 0,
    differences,
    captures: Object.fromEntries(captures),
  };
}

function textOf(template: Template | string): string {
  const text: unknown = typeof template === "string" ? template : template?.source;
  if (typeof text === "string" && !(template instanceof RegExp)) return text;
  throw new TypeError('A template is a string, such as "{ id: Wildcard(Integer) }", or the result of parseTemplate.');
}

function libraryOf({ variables = {}, shapes = {} }: MatchOptions): Library {
  const sources = new Map(Object.entries(shapes).map(([shape, text]) => [shape, { text: textOf(text), shape }]));
  for (const [name, source] of sources) {
    const fault = nameProblem(name);
    if (fault) throw new TemplateError(source, 0, fault);
  }
  return {
    variables: {
      get: (name) =>
        Object.hasOwn(variables, name) && variables[name] !== undefined ? fromJs(variables[name]) : undefined,
      keys: () => Object.keys(variables),
    },
    definitions: {
      shape: (name) => sources.get(name),
      wildcard: () => undefined,
      names: () => sources.keys(),
      file() {
        throw new Error("File reads files only in a feature; pass the text as a shape instead");
      },
    },
  };
}
