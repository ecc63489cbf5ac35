import { existingDepth, formatSegment, type Segment, valueAt } from "../../json/path";
import { asText, describeValue } from "../../json/print";
import { isObject, type Json } from "../../json/value";
import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import { clip, series } from "../../text/words";
import { TemplateError, type TemplateErrorCode } from "../syntax/error";
import { readVariable } from "../syntax/reading/variable";
import { Scanner } from "../syntax/scanner";
import type { Source } from "../syntax/source";
import { type Reference, referencesOf, type VariableSyntax } from "../syntax/syntax";
import { calculate } from "./values/arithmetic";

export interface Variables {
  get(name: string): Json | undefined;
  keys(): Iterable<string>;
  /** For reading without a run: true if the variable has no value yet, so that it stays unresolved. */
  isUnknown?(name: string): boolean;
  /** Called with each environment variable that is read, since it may be a secret. */
  onEnvironment?(name: string, value: string): void;
}

type Fail = (problem: string, solution?: string, code?: TemplateErrorCode) => never;

export const VARIABLE_NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;
/** No variable can be given these names. */
export const BUILT_IN_VARIABLES = ["env", "random", "now", "response", "api"];
/** These are built in too, but give way to a user's own. */
export const DEFAULT_VARIABLES = ["today", "timestamp", "previous", "unique"];

export function refuseVariableName(name: string): void {
  if (BUILT_IN_VARIABLES.includes(name)) throw new StepError(`"${name}" is a built-in variable. Choose another name.`);
  if (!VARIABLE_NAME.test(name))
    throw new StepError(`"${name}" cannot be a variable's name. Use letters and digits, as in commentId.`);
}

export const today = (): string => new Date().toISOString().slice(0, 10);

function builtIn(name: string, part: Segment | undefined): Json | undefined {
  if (name === "now") return new Date().toISOString();
  if (name === "today") return today();
  if (name === "timestamp") return Math.floor(Date.now() / 1000);
  if (name === "random") return { uuid: crypto.randomUUID(), integer: Math.floor(Math.random() * 1001) };
  if (name !== "env" || part === undefined) return undefined;
  const value = process.env[part];
  return typeof value === "string" ? { [part]: value } : {};
}

export function lookUp(variable: VariableSyntax, source: Source, variables: Variables): Json {
  const fail: Fail = (problem, solution, code) => {
    throw new TemplateError(source, variable, problem, solution, code);
  };
  const read = (reference: Reference): Json => follow(reference, variables, fail);
  return variable.arithmetic ? calculate(variable.arithmetic, read, fail) : read(variable);
}

export function lookUpIfKnown(variable: VariableSyntax, source: Source, variables?: Variables): Json | undefined {
  const isKnown =
    variables && !(variables.isUnknown && referencesOf(variable).some(({ name }) => variables.isUnknown?.(name)));
  return isKnown ? lookUp(variable, source, variables) : undefined;
}

function follow(reference: Reference, variables: Variables, fail: Fail): Json {
  const { name } = reference;
  let root = variables.get(name);
  if (root === undefined) root = builtIn(name, reference.segments[0]);
  if (root === undefined) {
    const names = [...variables.keys(), "today"];
    const solution =
      spacingAdvice(name, names) ?? didYouMean(name, names) ?? "Set or save it first. For a literal ${ write $${";
    return fail(`there is no variable "${name}"`, solution, "unknown-variable");
  }
  const segments = withHeaderNames(root, reference.segments);
  const value = valueAt(root, segments);
  if (name === "env" && typeof value === "string") variables.onEnvironment?.(String(segments[0]), value);
  if (value !== undefined) return value;
  const found = segments.slice(0, existingDepth(root, segments));
  const absent = segments[found.length] as Segment;
  if (name === "env" && found.length === 0) return fail(`the environment variable ${absent} is not set`);
  const holder = name + found.map(formatSegment).join("");
  return fail(`${holder} has no ${formatSegment(absent)}`, missingKeyAdvice(valueAt(root, found) as Json, absent));
}

/** The name after `headers` is read in any case. */
function withHeaderNames(root: Json, segments: Segment[]): Segment[] {
  return segments.map((segment, index) => {
    const headers = segments[index - 1] === "headers" && valueAt(root, segments.slice(0, index));
    if (!isObject(headers) || typeof segment !== "string" || Object.hasOwn(headers, segment)) return segment;
    return Object.keys(headers).find((name) => name.toLowerCase() === segment.toLowerCase()) ?? segment;
  });
}

function spacingAdvice(absent: string, names: string[]): string | undefined {
  const [, name = "", amount] = /^(.+)-(\d+)$/.exec(absent) ?? [];
  return names.includes(name) ? `For a difference, put spaces around the minus: ${name} - ${amount}` : undefined;
}

/** Advice for someone who looked for `absent` in `holder`. It shows no value, since that may be a secret. */
export function missingKeyAdvice(holder: Json, absent: Segment): string {
  if (!isObject(holder)) return `It is ${describeValue(holder).replace(/^the (\w+) .*/s, "a $1")}.`;
  const keys = Object.keys(holder);
  return (
    spacingAdvice(String(absent), keys) ??
    didYouMean(String(absent), keys) ??
    `It has ${clip(series(keys, "and"), 200) || "no fields"}.`
  );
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
