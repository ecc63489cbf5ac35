import { groupBy } from "../../../text/group-by";
import type { Book } from "../book";
import type { BookEndpoint } from "../reference/endpoints";
import { titleOfEndpoint, verdictOfEndpoint } from "../reference/endpoints";
import { worstOf } from "../verdict";
import type { Anchors } from "./anchors";
import { endpointCode } from "./blocks";
import { hostOf } from "./endpoints";
import type { Content, Html } from "./html";
import { html } from "./html";
import { sign } from "./marks";

export function contents(book: Book, anchors: Anchors): Html {
  const list = (title: Content, items: Html[]): Content => items.length > 0 && html`<h2>${title}</h2><ul>${items}</ul>`;
  const item = (id: string, ...words: Content[]): Html => html`<li><a href="#${id}">${words}</a></li>`;
  const endpoints = Array.from(groupBy(book.endpoints, ({ host }) => host).values(), (entries) =>
    list(
      ["Endpoints", book.hasSeveralHosts && html` <small>on ${hostOf(entries[0] as BookEndpoint, book)}</small>`],
      entries.map((entry) =>
        item(anchors.of(entry), sign(verdictOfEndpoint(entry)), endpointCode(titleOfEndpoint(entry))),
      ),
    ),
  );
  const features = book.features.map((feature) =>
    item(
      anchors.of(feature),
      sign(worstOf(feature.scenarios.map(({ verdict }) => verdict)) ?? "skipped"),
      feature.name,
    ),
  );
  const shapes = book.shapes.map((shape) => item(anchors.of(shape), shape.name));
  return html`
    <nav id="contents" aria-label="Contents">
      <a class="skip" href="#promises">Skip the contents</a>
      <details open><summary>Contents</summary>${list("Features", features)}${endpoints}${list("Shapes", shapes)}</details>
    </nav>`;
}
