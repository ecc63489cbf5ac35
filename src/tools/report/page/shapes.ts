import { addTo, groupBy } from "../../../text/group-by";
import type { Book } from "../book";
import { shapesIn, titleOfEndpoint } from "../reference/endpoints";
import type { BookShape } from "../scenario";
import type { Anchors } from "./anchors";
import { endpointCode, fewOf } from "./blocks";
import { fieldTable } from "./fields";
import type { Html } from "./html";
import { html } from "./html";

const MOST_USERS_IN_VIEW = 8;

export function* shapeEntries({ shapes, endpoints }: Book, anchors: Anchors): Generator<Html> {
  if (shapes.length === 0) return;
  const users = new Map<string | undefined, Html[]>();
  const byName = groupBy(shapes, ({ name }) => name);
  // A spread is stored by its name alone, which two features may each have given to a shape of their own.
  const spread = (name: string): BookShape[] => (byName.get(name)?.length === 1 ? (byName.get(name) ?? []) : []);
  for (const entry of endpoints)
    for (const shape of new Set([...entry.shapes, ...[...entry.spreads].flatMap(spread)]))
      addTo(
        users,
        anchors.of(shape),
        html`<a href="#${anchors.of(entry)}">${endpointCode(titleOfEndpoint(entry))}</a>`,
      );
  for (const shape of shapes)
    for (const name of new Set(shape.rows.flatMap(shapesIn)))
      addTo(users, anchors.ofShape(name, shape.siblings), html`<a href="#${anchors.of(shape)}">${shape.name}</a>`);

  yield html`<section id="shapes" class="part"><h2>Shapes</h2><p>The kinds of thing that promises refer to by name.</p>`;
  for (const shape of shapes) {
    const id = anchors.of(shape);
    const own = users.get(id) ?? [];
    yield html`
      <article id="${id}" class="card shape">
        <header><h3><a href="#${id}">${shape.name}</a></h3></header>
        ${fieldTable(shape.rows, (name) => anchors.ofShape(name, shape.siblings))}
        ${own.length > 0 && html`<div class="affected"><span>Used by</span><div>${fewOf(own, MOST_USERS_IN_VIEW)}</div></div>`}
      </article>`;
  }
  yield html`</section>`;
}
