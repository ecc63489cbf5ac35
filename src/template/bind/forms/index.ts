import { replacementFor, TemplateError } from "../../syntax/error";
import type { Source } from "../../syntax/source";
import type { CallSyntax } from "../../syntax/syntax";
import type { Node } from "../tree";
import { typeNamed } from "../type-names";
import { type Binder, Call } from "./call";
import { cast } from "./casts";
import { each, eachValue, unordered } from "./collections";
import { file } from "./file";
import { same, save } from "./save";
import { base64, branching, near, text, wrapping } from "./simple";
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
  ["Base64", ["Base64(T)", base64]],
  ["Jwt", ["Jwt({ sub: T, ... })", wrapping("jwt")]],
  ["OneOf", ["OneOf(A, B, …)", branching("oneOf")]],
  ["AllOf", ["AllOf(A, B, …)", branching("allOf")]],
  ["Near", ["Near(3.14, 0.01)", near]],
  ["Text", ['Text("Order ... shipped")', text]],
  ["Each", ["Each(T) or Each(T, { min, max, uniqueBy, sortedBy, order })", each]],
  ["EachValue", ["EachValue(T) or EachValue(T, { keys, min, max })", eachValue]],
  ["Unordered", ["Unordered([A, B])", unordered]],
  ["Save", ['Save("name"), Save("name", T) or Save("name", /pattern/, { group })', save]],
  ["Same", ['Same("name"), with a Save("name") in the same template', same]],
  ["File", ['File("pets.json") or File("pets.yaml", "$.pets[0]")', file]],
  ["Number", ["Number(${env.N}) to convert a variable, or Wildcard(Number) for any number", cast("Number")]],
  ["Boolean", ["Boolean(${env.N}) to convert a variable, or Wildcard(Boolean) for either", cast("Boolean")]],
  ["String", ["String(${n}) to convert a variable, or Wildcard(String) for any string", cast("String")]],
  ["Typed", ["Typed(${env.N}) for the number, boolean or null that a text spells", cast("Typed")]],
]);

export function bindCall(binder: Binder, source: Source, syntax: CallSyntax): Node {
  const { name, start } = syntax;
  const span = { start, end: start + name.length };
  const form = FORMS.get(name);
  const isDefined = (): boolean => [...(binder.library.definitions?.names() ?? [])].includes(name);
  // A bare Jwt is more likely a user's shape that lacks its Wildcard.
  if (form && (syntax.args || name === "Wildcard" || name === "Absent" || !isDefined()))
    return form[1](new Call(binder, source, syntax, form[0]));
  if (name === "NaN" || name === "Infinity") throw new TemplateError(source, span, `${name} is not a JSON number`);
  const isType = typeNamed(name) || isDefined();
  const solution = isType
    ? `Write Wildcard(${name})`
    : (replacementFor(name, [...FORMS.keys(), "true", "false", "null"]) ??
      `If it is text, put it in quotes: "${name}"`);
  throw new TemplateError(source, span, `"${name}" means nothing here`, solution, "unknown-name");
}
