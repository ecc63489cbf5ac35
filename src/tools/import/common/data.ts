import { asText } from "../../../json/print";
import { isScalar, type Json } from "../../../json/value";
import { type Doc, PLAIN_STYLE, printDoc } from "../../../template/print/layout";
import { type MarkedText, mark, quoted, sketchOf, variablesIn } from "./marked-text";
import { untranslatable } from "./pending";

/** A JSON value whose strings are marked. A string that `form` made is a piece of a template, and no text. */
export type Data = Json;

const FORM = mark("");

export const form = (template: string): string => FORM + template;

export const isForm = (data: Data | undefined): boolean => typeof data === "string" && data.startsWith(FORM);

export const isText = (data: Data | undefined): data is MarkedText => typeof data === "string" && !isForm(data);

/** Known in full before the run. */
export function isFixed(data: Data): boolean {
  return isScalar(data) ? variablesIn(asText(data)).length === 0 : Object.values(data).every(isFixed);
}

/** The variable's value, with its own type or cast to another. */
export function reference(name: string, cast?: "Number" | "String" | "Typed"): string {
  return form(cast ? `${cast}(\${${name}})` : `\${${name}}`);
}

/** The same as part of a text. */
export function textIn(data: Data): MarkedText {
  if (!isScalar(data)) untranslatable("a list or an object is used as text");
  return isForm(data) ? mark(/\$\{(.*)\}/.exec(asText(data))?.[1] ?? "") : asText(data);
}

export function sketch(data: Data): Doc {
  return sketchOf(data, (text) => (isForm(text) ? text.slice(FORM.length) : quoted(text)), quoted);
}

export const onOneLine = (data: Data): string => printDoc(sketch(data), { ...PLAIN_STYLE, margin: undefined });
