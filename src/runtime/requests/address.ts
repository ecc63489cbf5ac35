import { encodeInUrl } from "../../http/url";
import { asText } from "../../json/print";
import { isObject } from "../../json/value";
import { lookUp, splitAtVariables } from "../../template/bind/variables";
import { TemplateError } from "../../template/syntax/error";
import type { Source } from "../../template/syntax/source";
import type { VariableSyntax } from "../../template/syntax/syntax";
import type { Order } from "../exchanges/conversation";
import type { Exchange } from "../exchanges/exchange";
import type { Scope } from "../values/scope";

/** A URL with its variables filled in. One that would lead the request to another resource is refused. */
export function addressOf({ variables }: Scope, written: Source): Pick<Order, "url" | "writtenUrl" | "pointedBy"> {
  let pointedBy: Exchange | undefined;
  let url = "";
  /** The variables that were empty, and where. */
  const empty: [VariableSyntax, number][] = [];
  const refuse = ({ start, end }: VariableSyntax, what: string, advice: string): never => {
    throw new TemplateError(
      written,
      start,
      `${written.text.slice(start, end)} is ${what}, so the request would go to another address`,
      advice,
    );
  };
  for (const part of splitAtVariables(written)) {
    if (typeof part === "string") {
      refuseLookalike(part, written, variables);
      url += part;
      continue;
    }
    const value = lookUp(part, written, variables);
    if (!url.replace("://", "").includes("/")) pointedBy ??= variables.originOf(part.name);
    if (!/[?#]/.test(url)) {
      if (Array.isArray(value))
        refuse(part, "a list", 'For the one match of a filter, use the step: I save the only "…" as "…"');
      if (value === null || isObject(value))
        refuse(part, value ? "an object" : "null", "A path takes a text or a number.");
      if (value === "") empty.push([part, url.length]);
    }
    url += encodeInUrl(asText(value), url);
  }
  for (const [part, at] of empty) {
    if ((url === "" || url[at - 1] === "/") && /^[/?#]?$/.test(url.charAt(at)))
      refuse(part, "empty", "Give it a value, or write the path without it.");
  }
  return { url, writtenUrl: written.text.startsWith("${") ? undefined : written.text, pointedBy };
}

/** How other tools write a variable, as a whole segment or a parameter's value. */
const LOOKALIKE = /(?<=[/=])(?:\{\{\w+\}\}|\{\w+\}|[:$]\w+|<\w+>)(?=[/?&#]|$)/g;

function refuseLookalike(text: string, written: Source, variables: Scope["variables"]): void {
  for (const found of text.match(LOOKALIKE) ?? []) {
    const name = found.replace(/\W/g, "");
    if (!variables.own().some(([own]) => own === name)) continue;
    const solution = `Write \${${name}}. To send it as it is, write ${found.replace(/\W/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)}`;
    throw new TemplateError(
      written,
      written.text.indexOf(found),
      `${found} is sent as it is, and not as the variable ${name}`,
      solution,
    );
  }
}
