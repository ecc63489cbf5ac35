import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Book, BookFeature } from "../book";
import { detailsOf } from "../scenario";
import { Anchors } from "./anchors";
import { contents } from "./contents";
import { coverageTable } from "./coverage";
import { endpointEntries } from "./endpoints";
import { causeList, changeList } from "./findings";
import { type Content, Html, html } from "./html";
import { prose } from "./markdown";
import { scenarioCard } from "./scenario";
import { shapeEntries } from "./shapes";
import { summary } from "./summary";

function asset(name: string): string {
  return readFileSync(join(__dirname, "../../../../src/tools/report/assets", name), "utf8").replaceAll("\r\n", "\n");
}

/** The page's modules as one script, since it may load no other file. */
function pageScript(): string {
  return ["search.mjs", "marks.mjs", "place.mjs", "book.mjs"]
    .map(asset)
    .join("")
    .replace(/^import .*\n|^export /gm, "");
}

function* chapter(feature: BookFeature, anchors: Anchors): Generator<Content> {
  yield html`<section id="${anchors.of(feature)}" class="part feature"><h2>${feature.name}</h2>`;
  for (const part of feature.parts) {
    if (part.kind === "scenario") yield scenarioCard(part, detailsOf(part, feature.prose), anchors);
    else yield part.kind === "rule" ? html`<h3 class="rule">${part.text}</h3>` : prose(part.text);
  }
  yield html`</section>`;
}

/** The whole book, as one page that needs no other file. It comes a scenario at a time, to spare memory. */
export function* renderBook(book: Book): Generator<string> {
  const anchors = new Anchors(book);
  const script = pageScript();
  // A second line of defence behind escaping: the browser runs only our script, and fetches nothing.
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  yield html`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${policy}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${book.title}</title>
        <link rel="icon" href="data:,">
        <style>${new Html(asset("book.css"))}</style>
      </head>
      <body>
        <search hidden aria-label="This book">
          <input type="search" aria-label="Search" placeholder="Search fields, addresses and promises">
          <label><input type="checkbox"> Failures only</label>
          <output></output>
        </search>
        <header id="top">
          <p>Contract book</p>
          <h1>${book.title}</h1>
          ${summary(book)}
          ${causeList(book, anchors)}
          ${changeList(book)}
        </header>
        ${contents(book, anchors)}
        <main id="promises" tabindex="-1">
          <section id="_results" class="findings" hidden></section>`.markup;
  for (const feature of book.features) for (const part of chapter(feature, anchors)) yield html`${part}`.markup;
  for (const part of endpointEntries(book, anchors)) yield part.markup;
  for (const part of shapeEntries(book, anchors)) yield part.markup;
  yield html`${book.coverage && coverageTable(book.coverage)}`.markup;
  yield html`
        </main>
        <script type="module">${new Html(script)}</script>
      </body>
    </html>`.markup;
}
