import { encodeInUrl } from "../http/url";
import { asText } from "../json/print";
import { isObject } from "../json/value";
import type { Variables } from "../template/bind/variables";
import { lookUpIfKnown, splitAtVariables } from "../template/bind/variables";
import { TemplateError } from "../template/syntax/error";
import type { Source } from "../template/syntax/source";
import type { VariableSyntax } from "../template/syntax/syntax";

/** How other tools write a variable, as a whole segment or a parameter's value. */
const LOOKALIKE = /(?<=[/=])(?:\{\{\w+\}\}|\{\w+\}|[:$]\w+|<\w+>)(?=[/?&#]|$)/g;

/**
 * A URL with its variables filled in. One that would lead the request to another resource is refused.
 * `own` are the names that the scenario has set. Without a run, a variable with no value yet stands as "0".
 */
export function fillUrl(written: Source, variables: Variables, own: () => string[]): string {
  let url = "";
  /** The variables that were empty, and where. */
  const empty: [VariableSyntax, number][] = [];
  const refuse = ({ start, end }: VariableSyntax, what: string, advice: string): never => {
    const problem = `${written.text.slice(start, end)} is ${what}, so the request would go to another address`;
    throw new TemplateError(written, start, problem, advice);
  };
  for (const part of splitAtVariables(written)) {
    if (typeof part === "string") {
      refuseLookalike(part, written, own);
      url += part;
      continue;
    }
    const known = lookUpIfKnown(part, written, variables);
    const value = known === undefined ? 0 : known;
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
  return url;
}

function refuseLookalike(text: string, written: Source, own: () => string[]): void {
  for (const found of text.match(LOOKALIKE) ?? []) {
    const name = found.replace(/\W/g, "");
    if (!own().includes(name)) continue;
    const escaped = found.replace(/\W/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
    const problem = `${found} is sent as it is, and not as the variable ${name}`;
    throw new TemplateError(
      written,
      written.text.indexOf(found),
      problem,
      `Write \${${name}}. To send it as it is, write ${escaped}`,
    );
  }
}
