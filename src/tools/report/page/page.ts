import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Book, BookFeature } from "../book";
import { detailsOf } from "../scenario";
import { Anchors } from "./anchors";
import { contents, endpointIndex, shapeIndex } from "./contents";
import { coverageTable } from "./coverage";
import { causeList, changeList } from "./findings";
import { type Content, Html, html } from "./html";
import { prose } from "./markdown";
import { scenarioCard } from "./scenario";
import { summary } from "./summary";

function asset(name: string): string {
  return readFileSync(join(__dirname, "../../../../src/tools/report/assets", name), "utf8").replaceAll("\r\n", "\n");
}

function* chapter(feature: BookFeature, anchors: Anchors): Generator<Content> {
  yield html`<section id="${anchors.of(feature)}" class="feature"><h2>${feature.name}</h2>`;
  for (const part of feature.parts) {
    if (part.kind === "scenario") yield scenarioCard(part, detailsOf(part, feature.prose), anchors);
    else yield part.kind === "rule" ? html`<h3 class="rule">${part.text}</h3>` : prose(part.text);
  }
  yield html`</section>`;
}

/** The whole book, as one page that needs no other file. It comes a scenario at a time, to spare memory. */
export function* renderBook(book: Book): Generator<string> {
  const anchors = new Anchors(book);
  const script = asset("book.js");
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
        <header id="top">
          <p>Contract book</p>
          <h1>${book.title}</h1>
          ${summary(book)}
          ${causeList(book, anchors)}
          ${changeList(book)}
        </header>
        <a class="skip" href="#promises">Skip the contents</a>
        ${contents(book, anchors)}
        <main id="promises" tabindex="-1">
          <search hidden>
            <input type="search" aria-label="Search" placeholder="Search promises, fields and addresses">
            <label><input type="checkbox"> Failures only</label>
            <output></output>
          </search>`.markup;
  for (const feature of book.features) for (const part of chapter(feature, anchors)) yield html`${part}`.markup;
  yield html`${shapeIndex(book, anchors)}${book.coverage && coverageTable(book.coverage)}`.markup;
  for (const part of endpointIndex(book, anchors)) yield part.markup;
  yield html`
        </main>
        <script type="module">${new Html(script)}</script>
      </body>
    </html>`.markup;
}
