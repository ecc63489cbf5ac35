import type { Row } from "../../../attachment/format";
import { responseText } from "../../../attachment/wire";
import { parameterNames } from "../../../plan/route";
import { series } from "../../../text/words";
import type { Book } from "../book";
import type { BookAnswer, BookEndpoint } from "../reference/endpoints";
import { shapesIn, titleOfEndpoint, verdictOfEndpoint } from "../reference/endpoints";
import { statusWords } from "../reference/statuses";
import type { BookScenario } from "../scenario";
import type { Verdict } from "../verdict";
import { VERDICTS, worstOf } from "../verdict";
import type { Anchors } from "./anchors";
import { block, curlBlock, disclosure, endpointCode, fewOf } from "./blocks";
import { fieldTable } from "./fields";
import type { Content, Html } from "./html";
import { html } from "./html";
import { badge, sign } from "./marks";

const MOST_NAMES_IN_VIEW = 6;

/** The book's reference. `data-use` tells the search what a table is about. */
export function* endpointEntries(book: Book, anchors: Anchors): Generator<Html> {
  if (book.endpoints.length === 0) return;
  yield html`<section id="endpoints" class="part"><h2>Endpoints</h2><p>Each address of the API: what it takes, and what it can answer.</p>`;
  for (const entry of book.endpoints) yield endpointEntry(entry, book, anchors);
  yield html`</section>`;
}

function endpointEntry(entry: BookEndpoint, book: Book, anchors: Anchors): Html {
  const { answers, webhooks, example, setUps } = entry;
  const id = anchors.of(entry);
  const host = book.hasSeveralHosts && html` <small>on ${hostOf(entry, book)}</small>`;
  const statuses = [...answers].sort(([left], [right]) => (left < right ? -1 : 1));
  const onlySetUp =
    answers.size === 0 &&
    html`<p>No promise is about this address. These use it only to prepare:</p>${scenarioLinks(setUps, anchors)}`;
  return html`
    <article id="${id}" class="card endpoint ${verdictOfEndpoint(entry)}">
      ${anchors.aliasesOf(entry)}
      <header><h3><a href="#${id}">${endpointCode(titleOfEndpoint(entry))}</a>${host}</h3>${answers.size > 0 && badge(verdictOfEndpoint(entry))}</header>
      ${onlySetUp}
      ${entry.successes > 0 && whatItTakes(entry)}
      ${statuses.map(([status, answer]) => {
        const { name, meaning } = statusWords(status);
        return answerPart(html`Answers ${name}`, meaning, answer, /^[45]/.test(status), entry, anchors);
      })}
      ${Array.from(webhooks, ([method, answer]) =>
        answerPart(
          html`Sends a webhook (${method})`,
          "Afterwards, the API calls the address that was given to it.",
          answer,
          false,
          entry,
          anchors,
        ),
      )}
      ${example && html`<h4>An example from this run</h4>${curlBlock(example.exchange)}${disclosure("Its response", block(responseText(example.exchange)))}`}
    </article>`;
}

function whatItTakes({ routes, credentials, parameters, successes, bodyKinds, body }: BookEndpoint): Html {
  const rows: Row[] = [
    ...Array.from(
      parameterNames(routes).values(),
      (name): Row => ({ name, depth: 0, holds: ["a part of the address"] }),
    ),
    ...Array.from(parameters, ([key, uses]): Row => {
      const [place, name = ""] = key.split(/ (.*)/s);
      const holds = [place === "query" ? "a parameter after the ? of the address" : "a header"];
      return { name, depth: 0, presence: uses < successes ? "sometimes" : undefined, holds };
    }),
  ];
  const fields = body.rows(false);
  const table = (rows: Row[]): Content => rows.length > 0 && fieldTable(rows, () => undefined, "sent");
  return html`
    <h4>What it takes</h4>
    <p>Credentials: ${series([...credentials], "or")}.</p>
    ${table(rows)}
    ${bodyKinds.size > 0 && html`<p>Its body is ${series([...bodyKinds], "or")}.</p>`}
    ${table(fields)}`;
}

function answerPart(
  title: Html,
  meaning: string,
  answer: BookAnswer,
  keepsExact: boolean,
  { shapes }: BookEndpoint,
  anchors: Anchors,
): Html {
  const rows = answer.table.rows(keepsExact);
  // A reader wants the fields here, and not only a link to them.
  const [only, second] = rows.length === 1 ? shapesIn(rows[0] as Row) : [];
  const shape = second === undefined ? shapes.find(({ name }) => name === only) : undefined;
  const linkTo = (name: string): string | undefined =>
    anchors.ofShape(name, shapes) ?? anchors.ofShape(name, shape?.siblings ?? []);
  const inner = shape?.rows.slice(1).map((row) => ({ ...row, value: undefined })) ?? [];
  return html`
    <h4>${title} ${badge(worstOf(answer.scenarios.values()) ?? "skipped")}</h4>
    <p>${meaning}${answer.isEmpty && " The answer has no body."} It is promised in:</p>
    ${scenarioLinks(answer.scenarios, anchors)}
    ${rows.length > 0 && fieldTable([...rows, ...inner], linkTo, "returned")}`;
}

function scenarioLinks(scenarios: Map<BookScenario, Verdict>, anchors: Anchors): Html {
  const isBetter = ([scenario, verdict]: [BookScenario, Verdict]): boolean =>
    verdict === "holds" && scenario.verdict !== verdict;
  const worstFirst = [...scenarios].sort(([, left], [, right]) => VERDICTS.indexOf(left) - VERDICTS.indexOf(right));
  const links = worstFirst.map(
    (use) =>
      html`${sign(use[1])}<a href="#${anchors.of(use[0])}">${use[0].name}</a>${isBetter(use) && html` <small>(it stops at a later step)</small>`}`,
  );
  return html`<div class="links">${fewOf(links, MOST_NAMES_IN_VIEW)}</div>`;
}

/** The API's own host has no name in a record. */
export function hostOf({ host }: BookEndpoint, { apis, endpoints }: Book): string {
  const isOther = (name: string | undefined): boolean => endpoints.some((each) => each.host === name);
  return host ?? apis.map((api) => api.split("/")[2]).find((name) => !isOther(name)) ?? "the API";
}
