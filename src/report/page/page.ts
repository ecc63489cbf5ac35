import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Book, BookFeature } from "../book";
import { Anchors } from "./anchors";
import { contents, endpointIndex, shapeIndex } from "./contents";
import { Html, html } from "./html";
import { prose } from "./markdown";
import { scenarioCard } from "./scenario";
import { summary } from "./summary";

function asset(name: string): string {
  return readFileSync(join(__dirname, "../../../src/report/assets", name), "utf8").replaceAll("\r\n", "\n");
}

function chapter(feature: BookFeature, anchors: Anchors): Html {
  const parts = feature.parts.map((part) => {
    if (part.kind === "scenario") return scenarioCard(part, anchors);
    return part.kind === "rule" ? html`<h3 class="rule">${part.text}</h3>` : prose(part.text);
  });
  return html`<section id="${anchors.of(feature)}" class="feature"><h2>${feature.name}</h2>${parts}</section>`;
}

/** The whole book, as one page that needs no other file. It comes a chapter at a time, to spare memory. */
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
        <header id="top"><p>Contract book</p><h1>${book.title}</h1>${summary(book, anchors)}</header>
        <a class="skip" href="#promises">Skip the contents</a>
        ${contents(book, anchors)}
        <main id="promises" tabindex="-1">
          <search hidden>
            <input type="search" aria-label="Search" placeholder="Search promises, fields and addresses">
            <label><input type="checkbox"> Failures only</label>
            <output></output>
          </search>`.markup;
  for (const feature of book.features) yield chapter(feature, anchors).markup;
  yield html`
          ${shapeIndex(anchors)}
          ${endpointIndex(anchors)}
        </main>
        <script type="module">${new Html(script)}</script>
      </body>
    </html>`.markup;
}
