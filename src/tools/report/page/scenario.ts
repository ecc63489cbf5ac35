import type { ExchangeRecord } from "../../../attachment/format";
import { requestText, responseText } from "../../../attachment/wire";
import { QUOTED } from "../../../text/quoted";
import { withoutEvidence } from "../failure-summary";
import type { BookScenario, BookStep, ScenarioDetails } from "../scenario";
import { isFailure } from "../verdict";
import type { Anchors } from "./anchors";
import { block, curlBlock, disclosure } from "./blocks";
import { fieldTable, isAsPromised } from "./fields";
import { type Html, html } from "./html";
import { prose } from "./markdown";
import { badge, sign } from "./marks";
import { withoutPaths } from "./plain-paths";

const IN_QUOTES = new RegExp(`(?<=^| )(${QUOTED})`);

export function scenarioCard(scenario: BookScenario, details: ScenarioDetails, anchors: Anchors): Html {
  const [{ name, verdict }, { tags, steps, failure }] = [scenario, details];
  const items = (some: BookStep[]): Html =>
    html`<ol>${some.map((step) => stepItem(step, step.state === "failed" ? failure : undefined, scenario, anchors))}</ol>`;
  const isAside = ({ isCleanUp, state }: BookStep): boolean => isCleanUp && state !== "failed";
  const id = anchors.of(scenario);
  return html`
    <article id="${id}" class="card scenario ${verdict}" data-endpoints="${scenario.endpoints.join(" ")}">
      ${anchors.aliasesOf(scenario)}
      <header><h3><a href="#${id}">${name}</a></h3>${badge(verdict)}</header>
      ${tags.length > 0 && html`<p class="tags">${tags.join(" ")}</p>`}
      ${prose(details.prose)}
      ${verdict === "idle" && html`<p class="doubt">No step here says what the answer must be, so this shows nothing about it.</p>`}
      ${items(steps.filter((step) => !isAside(step)))}
      ${steps.some(isAside) && disclosure("Clean-up", items(steps.filter(isAside)))}
      ${failure !== undefined && steps.every(({ state }) => state !== "failed") && failureBox(failure)}
    </article>`;
}

function stepItem(step: BookStep, failure: string | undefined, scenario: BookScenario, anchors: Anchors): Html {
  const { keyword, text, docString, table, exchange, received, state } = step;
  const definition = step.definition === undefined ? undefined : anchors.ofDefinition(step.definition);
  const isUnrecorded = state === "failed" && scenario.verdict === "unrecorded";
  // A table of one exact value would only repeat the step.
  const [only, second] = step.rows ?? [];
  const rows =
    only && !second && docString === undefined && isAsPromised(only) && text.includes(`${only.value}`)
      ? undefined
      : step.rows;
  const isMarked = rows?.some((row) => row.faults);
  const wording = text.split(IN_QUOTES).map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));
  const wasStopped = state === "unchecked" && (isFailure(scenario.verdict) || scenario.verdict === "known");
  return html`
    <li>
      <p class="step">
        ${state === "failed" && sign(scenario.verdict)}<b>${keyword}</b>${definition ? html`<a href="#${definition}">${wording}</a>` : wording}
        ${wasStopped && html` <small>(not checked)</small>`}
      </p>
      ${table && html`<div class="data"><table>${table.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</table></div>`}
      ${rows && fieldTable(rows, (shape) => anchors.ofShape(shape, scenario.shapes))}
      ${isUnrecorded && html`<p class="doubt">What the API should answer here is not recorded yet.</p>`}
      ${!!docString?.trim() && (rows ? disclosure("The template", block(docString)) : block(docString))}
      ${exchange && exchangeDetails(exchange)}
      ${received && disclosure("What the webhook sent", block(requestText({ request: received })))}
      ${failure !== undefined && failureBox(failure, isMarked)}
      ${prose(step.prose)}
    </li>`;
}

function exchangeDetails(exchange: ExchangeRecord): Html {
  const { response, milliseconds } = exchange;
  return disclosure(
    `Request and response: ${`${response.status} ${response.statusText}`.trim()} in ${milliseconds} ms`,
    html`
      <h4>Request</h4>${block(requestText(exchange))}
      <h4>Response</h4>${block(responseText(exchange))}
      <h4>To send it again</h4>${curlBlock(exchange)}`,
  );
}

/** `isMarked` says that a table above tells it already. */
function failureBox(message: string, isMarked = false): Html {
  const whole = disclosure("The message for developers", block(message));
  // A full response can fail in its headers as well as in its table.
  if (isMarked && !message.includes("\n\nAlso, ")) return whole;
  const [first = "", second] = message.split("\n\n");
  const lead = withoutPaths(withoutEvidence(first));
  return html`
    <div class="failure">
      <p>${lead}</p>
      ${lead.endsWith(":") && second !== undefined && withoutPaths(second) === second && block(second)}
    </div>
    ${message !== lead && whole}`;
}
