import { formatSegment, reach, type Segment, valueAt } from "../json/path";
import { asText, describeValue } from "../json/print";
import { isObject, type Json } from "../json/value";
import { didYouMean } from "../text/suggest";
import { clip, series } from "../text/words";
import { TemplateError } from "./error";
import { readVariable } from "./reading/literals";
import { Scanner } from "./scanner";
import type { Source } from "./source";
import type { VariableSyntax } from "./syntax";

export interface Variables {
  get(name: string): Json | undefined;
  keys(): Iterable<string>;
}

export const VARIABLE_NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;
export const BUILT_IN_VARIABLES = ["env", "random", "now", "response", "api"];

function builtIn(name: string, part: Segment | undefined): Json | undefined {
  if (name === "now") return new Date().toISOString();
  if (name === "random") return { uuid: crypto.randomUUID() };
  if (name !== "env" || part === undefined) return undefined;
  const value = process.env[part];
  return typeof value === "string" ? { [part]: value } : {};
}

export function lookUp(reference: VariableSyntax, source: Source, variables: Variables): Json {
  const { name, segments } = reference;
  const fail = (problem: string, solution?: string): never => {
    throw new TemplateError(source, reference.start, problem, solution);
  };
  let root = variables.get(name);
  if (root === undefined) root = builtIn(name, segments[0]);
  if (root === undefined) {
    const solution = didYouMean(name, variables.keys()) ?? "Set or save it first. For a literal ${ write $${";
    return fail(`there is no variable "${name}"`, solution);
  }
  const value = valueAt(root, segments);
  if (value !== undefined) return value;
  const found = segments.slice(0, reach(root, segments));
  const absent = segments[found.length] as Segment;
  if (name === "env" && found.length === 0) return fail(`the environment variable ${absent} is not set`);
  const holder = name + found.map(formatSegment).join("");
  return fail(`${holder} has no ${formatSegment(absent)}`, whatIsThere(valueAt(root, found) as Json, absent));
}

/** Advice for someone who looked for `absent` in `holder`. It shows no value, since that may be a secret. */
export function whatIsThere(holder: Json, absent: Segment): string {
  if (!isObject(holder)) return `It is ${describeValue(holder).replace(/^the (\w+) .*/s, "a $1")}.`;
  const keys = Object.keys(holder);
  return didYouMean(String(absent), keys) ?? `It has ${clip(series(keys, "and"), 200) || "no fields"}.`;
}

/** Splits plain text, such as a URL or a header, at its variables. */
export function splitAtVariables(source: Source): (string | VariableSyntax)[] {
  const scanner = new Scanner(source);
  const parts: (string | VariableSyntax)[] = [];
  for (let at = source.text.indexOf("${"); at >= 0; at = source.text.indexOf("${", scanner.at)) {
    const escaped = at > scanner.at && source.text[at - 1] === "$";
    parts.push(source.text.slice(scanner.at, at) + (escaped ? "{" : ""));
    scanner.at = escaped ? at + 2 : at;
    if (!escaped) parts.push(readVariable(scanner));
  }
  return [...parts, source.text.slice(scanner.at)];
}

/** `insert` turns each value into text. It is also given the text so far, and the variable's name. */
export function interpolate(
  source: Source,
  variables: Variables,
  insert: (text: string, before: string, name: string) => string = (text) => text,
): string {
  if (!source.text.includes("${")) return source.text;
  let result = "";
  for (const part of splitAtVariables(source)) {
    result += typeof part === "string" ? part : insert(asText(lookUp(part, source, variables)), result, part.name);
  }
  return result;
}
