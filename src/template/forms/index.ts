import { didYouMean } from "../../text/suggest";
import { TemplateError } from "../error";
import type { Source } from "../source";
import type { CallSyntax } from "../syntax";
import type { Node } from "../tree";
import { typeNamed } from "../type-names";
import { type Binder, Call } from "./call";
import { cast } from "./casts";
import { each, eachValue, unordered } from "./collections";
import { file } from "./file";
import { branching, near, save, text, wrapping } from "./simple";
import { wildcard } from "./wildcard";

type Form = [usage: string, bind: (call: Call) => Node];

const fieldOnly = (call: Call): Node => call.fail("this form stands only as the value of a field");

export const FORMS = new Map<string, Form>([
  ["Wildcard", ["Wildcard, Wildcard(Type) or Wildcard(Type, { options })", wildcard]],
  ["Optional", ["{ name: Optional(T) }", fieldOnly]],
  ["Absent", ["{ name: Absent }", fieldOnly]],
  ["Nullable", ["Nullable(T)", wrapping("nullable")]],
  ["Not", ["Not(T)", wrapping("not")]],
  ["Json", ["Json(T)", wrapping("json")]],
  ["OneOf", ["OneOf(A, B, …)", branching("oneOf")]],
  ["AllOf", ["AllOf(A, B, …)", branching("allOf")]],
  ["Near", ["Near(3.14, 0.01)", near]],
  ["Text", ['Text("Order ... shipped")', text]],
  ["Each", ["Each(T) or Each(T, { min, max, uniqueBy, sortedBy, order })", each]],
  ["EachValue", ["EachValue(T) or EachValue(T, { keys, min, max })", eachValue]],
  ["Unordered", ["Unordered([A, B])", unordered]],
  ["Save", ['Save("name") or Save("name", T)', save]],
  ["File", ['File("pets.json") or File("pets.yaml", "$.pets[0]")', file]],
  ["Number", ["Number(${env.N}) to convert a variable, or Wildcard(Number) for any number", cast("Number")]],
  ["Boolean", ["Boolean(${env.N}) to convert a variable, or Wildcard(Boolean) for either", cast("Boolean")]],
  ["String", ["String(${n}) to convert a variable, or Wildcard(String) for any string", cast("String")]],
]);

export function bindCall(binder: Binder, source: Source, syntax: CallSyntax): Node {
  const { name, start } = syntax;
  const form = FORMS.get(name);
  if (form) return form[1](new Call(binder, source, syntax, form[0]));
  if (name === "NaN" || name === "Infinity") throw new TemplateError(source, start, `${name} is not a JSON number`);
  const isType = typeNamed(name) || [...(binder.library.definitions?.names() ?? [])].includes(name);
  const solution = isType
    ? `Write Wildcard(${name})`
    : (didYouMean(name, [...FORMS.keys(), "true", "false", "null"]) ?? `If it is text, put it in quotes: "${name}"`);
  throw new TemplateError(source, start, `"${name}" means nothing here`, solution);
}
