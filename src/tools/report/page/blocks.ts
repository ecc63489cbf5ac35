import type { ExchangeRecord } from "../../../attachment/format";
import { curlLine } from "../../../http/curl";
import type { Content, Html } from "./html";
import { html } from "./html";

export function block(text: string): Html {
  return html`<pre>${text}</pre>`;
}

export function disclosure(summary: Content, content: Content): Html {
  return html`<details><summary>${summary}</summary>${content}</details>`;
}

export function curlBlock({ request }: ExchangeRecord): Html {
  return block(curlLine({ ...request, body: request.size === undefined ? request.body : null }));
}

export function endpointCode(endpoint: string): Html {
  const [method = "", path = ""] = endpoint.split(/ (.*)/s);
  return html`<code><span class="method">${method}</span> ${path}</code>`;
}

/** The first few items, and the rest behind a disclosure. */
export function fewOf(items: Content[], most: number): Html {
  const list = (some: Content[]): Html => html`<ul>${some.map((item) => html`<li>${item}</li>`)}</ul>`;
  const rest = items.slice(most);
  return html`
    ${list(items.slice(0, most))}
    ${rest.length > 0 && html`<details><summary>and ${rest.length} more</summary>${list(rest)}</details>`}`;
}
