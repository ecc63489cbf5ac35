import { groupBy } from "../../../text/group-by";
import type { Book } from "../book";
import { type Verdict, worstOf } from "../verdict";
import type { Anchors, BookEndpoint } from "./anchors";
import { fieldTable } from "./fields";
import { type Content, type Html, html } from "./html";
import { sign } from "./marks";

function signOf(verdicts: Iterable<Verdict>): Html {
  return sign(worstOf(verdicts) ?? "skipped");
}

/** The API's own come first. A host is named only where there are several. */
function endpointsByHost({ apis, hasSeveralHosts }: Book, anchors: Anchors): [host: string | false, BookEndpoint[]][] {
  const orderOf = ({ host = "", endpoint }: BookEndpoint): string =>
    `${host} ${endpoint.replace(/(\S*) (.*)/s, "$2 $1")}`;
  const sorted = [...anchors.endpoints.values()].sort((left, right) => (orderOf(left) < orderOf(right) ? -1 : 1));
  const byHost = groupBy(sorted, ({ host }) => host);
  const own = apis.map((api) => api.split("/")[2]).find((host) => !byHost.has(host)) ?? "the API";
  return Array.from(byHost, ([host = own, endpoints]) => [hasSeveralHosts && host, endpoints]);
}

export function endpointCode(endpoint: string): Html {
  const [method = "", path = ""] = endpoint.split(/ (.*)/s);
  return html`<code><span class="method">${method}</span> ${path}</code>`;
}

export function contents(book: Book, anchors: Anchors): Html {
  const list = (title: Content, items: Html[]): Content => items.length > 0 && html`<h2>${title}</h2><ul>${items}</ul>`;
  const item = (id: string, ...words: Content[]): Html => html`<li><a href="#${id}">${words}</a></li>`;
  return html`
    <nav id="contents" aria-label="Contents">
      ${list(
        "Features",
        book.features.map((feature) =>
          item(anchors.of(feature), signOf(feature.scenarios.map(({ verdict }) => verdict)), feature.name),
        ),
      )}
      ${endpointsByHost(book, anchors).map(([host, endpoints]) =>
        list(
          ["Endpoints", host && html` <small>on ${host}</small>`],
          endpoints.map(({ id, endpoint, uses }) => item(id, signOf(uses.values()), endpointCode(endpoint))),
        ),
      )}
      ${list(
        "Shapes",
        book.shapes.map((shape) => item(anchors.of(shape), shape.name)),
      )}
    </nav>`;
}

export function* endpointIndex(book: Book, anchors: Anchors): Generator<Html> {
  if (anchors.endpoints.size === 0) return;
  yield html`<section id="endpoints" class="appendix"><h2>Endpoints</h2><p>Each address of the API, with the promises that use it.</p>`;
  for (const [host, endpoints] of endpointsByHost(book, anchors)) {
    for (const { id, endpoint, uses } of endpoints) {
      yield html`<section id="${id}"><h3>${endpointCode(endpoint)}${host && html` <small>on ${host}</small>`}</h3><ul class="links">`;
      for (const [scenario, verdict] of uses) {
        const note = verdict !== scenario.verdict && html` <small>(it stops at a later step)</small>`;
        yield html`<li>${sign(verdict)}<a href="#${anchors.of(scenario)}">${scenario.name}</a>${note}</li>`;
      }
      yield html`</ul></section>`;
    }
  }
  yield html`</section>`;
}

export function shapeIndex({ shapes }: Book, anchors: Anchors): Content {
  const entries = shapes.map((shape) => {
    const table = fieldTable(shape.rows, (name) => anchors.ofShape(name, shape.siblings));
    return html`<section id="${anchors.of(shape)}"><h3>${shape.name}</h3>${table}</section>`;
  });
  const lead = "The kinds of thing that promises refer to by name.";
  return (
    entries.length > 0 && html`<section id="shapes" class="appendix"><h2>Shapes</h2><p>${lead}</p>${entries}</section>`
  );
}
