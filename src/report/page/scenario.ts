import { curlLine } from "../../http/curl";
import type { ExchangeRecord } from "../../record/format";
import { requestText, responseText } from "../../record/wire";
import { QUOTED } from "../../text/quoted";
import type { BookScenario, BookStep } from "../scenario";
import type { Anchors } from "./anchors";
import { fieldTable } from "./fields";
import { type Content, type Html, html } from "./html";
import { prose } from "./markdown";
import { badge, sign } from "./marks";

const IN_QUOTES = new RegExp(`(?<=^| )(${QUOTED})`);

export function scenarioCard(scenario: BookScenario, anchors: Anchors): Html {
  const { name, verdict, tags, steps, failure } = scenario;
  const id = anchors.of(scenario);
  return html`
    <article id="${id}" class="scenario ${verdict}" data-endpoints="${steps.flatMap((step) => step.endpoint ?? []).join(" ")}">
      <header><h3><a href="#${id}">${name}</a></h3>${badge(verdict)}</header>
      ${tags.length > 0 && html`<p class="tags">${tags.join(" ")}</p>`}
      ${prose(scenario.prose)}
      <ol>${steps.map((step) => stepItem(step, scenario, anchors))}</ol>
      ${failure !== undefined && steps.every(({ state }) => state !== "failed") && failureBox(failure)}
    </article>`;
}

function stepItem(step: BookStep, scenario: BookScenario, anchors: Anchors): Html {
  const { keyword, text, docString, table, rows, exchange, state } = step;
  const failure = state === "failed" ? scenario.failure : undefined;
  const isMarked = rows?.some((row) => row.faults);
  const wording = text.split(IN_QUOTES).map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));
  const wasStopped = state === "unchecked" && (scenario.verdict === "broken" || scenario.verdict === "known");
  return html`
    <li>
      <p class="step">
        ${state === "failed" && sign(scenario.verdict)}<b>${keyword}</b>${wording}
        ${wasStopped && html` <small>(not checked)</small>`}
      </p>
      ${table && html`<div class="data"><table>${table.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</table></div>`}
      ${rows && fieldTable(rows, (shape) => anchors.ofShape(shape, scenario))}
      ${docString !== undefined && (rows ? disclosure("The template", block(docString)) : block(docString))}
      ${exchange && exchangeDetails(exchange)}
      ${failure !== undefined && failureBox(failure, isMarked)}
      ${prose(step.prose)}
    </li>`;
}

function block(text: string): Html {
  return html`<pre>${text}</pre>`;
}

function disclosure(summary: Content, content: Content): Html {
  return html`<details><summary>${summary}</summary>${content}</details>`;
}

function exchangeDetails(exchange: ExchangeRecord): Html {
  const { request, response, milliseconds } = exchange;
  const curl = curlLine({ ...request, body: request.size === undefined ? request.body : null });
  return disclosure(
    `Request and response: ${`${response.status} ${response.statusText}`.trim()} in ${milliseconds} ms`,
    html`
      <h4>Request</h4>${block(requestText(exchange))}
      <h4>Response</h4>${block(responseText(exchange))}
      <h4>To send it again</h4>${block(curl)}`,
  );
}

/** `isMarked` says that a table above tells it already. */
function failureBox(message: string, isMarked = false): Html {
  const whole = disclosure("The message for developers", block(message));
  // A full response can fail in its headers as well as in its table.
  if (isMarked && !message.includes("\n\nAlso, ")) return whole;
  const [first = "", second] = message.split("\n\n");
  const lead = first.replace(/ It\w* (?:\w+ )*begins:$/, "");
  return html`
    <div class="failure">
      <p>${lead}</p>
      ${lead.endsWith(":") && second !== undefined && block(second)}
    </div>
    ${message !== lead && whole}`;
}
