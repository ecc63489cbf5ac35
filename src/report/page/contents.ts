import type { Book } from "../book";
import type { BookScenario } from "../scenario";
import { worstOf } from "../verdict";
import type { Anchors, BookShape } from "./anchors";
import { fieldTable } from "./fields";
import { type Content, type Html, html } from "./html";
import { sign } from "./marks";

function signOf(scenarios: BookScenario[]): Html {
  return sign(worstOf(scenarios.map(({ verdict }) => verdict)) ?? "skipped");
}

function endpointsByPath(anchors: Anchors): { name: Html; id: string; scenarios: BookScenario[] }[] {
  return Array.from(anchors.endpoints, ([endpoint, entry]) => {
    const [method = "", path = ""] = endpoint.split(/ (.*)/s);
    return { ...entry, order: `${path} ${method}`, name: html`<span class="method">${method}</span> ${path}` };
  }).sort((left, right) => (left.order < right.order ? -1 : 1));
}

function shapesByName(anchors: Anchors): BookShape[] {
  return [...anchors.shapes.values()].sort((left, right) => left.name.localeCompare(right.name, "en"));
}

export function contents({ features }: Book, anchors: Anchors): Html {
  const list = (title: string, items: Html[]): Content => items.length > 0 && html`<h2>${title}</h2><ul>${items}</ul>`;
  const item = (id: string, ...words: Content[]): Html => html`<li><a href="#${id}">${words}</a></li>`;
  return html`
    <nav id="contents" aria-label="Contents">
      ${list(
        "Features",
        features.map((feature) => item(anchors.of(feature), signOf(feature.scenarios), feature.name)),
      )}
      ${list(
        "Endpoints",
        endpointsByPath(anchors).map(({ id, name, scenarios }) =>
          item(id, signOf(scenarios), html`<code>${name}</code>`),
        ),
      )}
      ${list(
        "Shapes",
        shapesByName(anchors).map(({ id, name }) => item(id, name)),
      )}
    </nav>`;
}

export function endpointIndex(anchors: Anchors): Content {
  const link = (scenario: BookScenario): Html =>
    html`<li>${sign(scenario.verdict)}<a href="#${anchors.of(scenario)}">${scenario.name}</a></li>`;
  const entries = endpointsByPath(anchors).map(
    ({ id, name, scenarios }) =>
      html`<section id="${id}"><h3><code>${name}</code></h3><ul class="links">${scenarios.map(link)}</ul></section>`,
  );
  return appendix("endpoints", "Endpoints", "Each address of the API, with the promises that use it.", entries);
}

export function shapeIndex(anchors: Anchors): Content {
  const entries = shapesByName(anchors).map(({ id, name, rows, scenario }) => {
    const table = fieldTable(rows, (shape) => anchors.ofShape(shape, scenario));
    return html`<section id="${id}"><h3>${name}</h3>${table}</section>`;
  });
  return appendix("shapes", "Shapes", "The kinds of thing that promises refer to by name.", entries);
}

function appendix(id: string, title: string, lead: string, entries: Html[]): Content {
  return (
    entries.length > 0 && html`<section id="${id}" class="appendix"><h2>${title}</h2><p>${lead}</p>${entries}</section>`
  );
}
