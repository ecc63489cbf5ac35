import { html } from "./html";

/** The page that stands where there is no book to show. It is shorter than any book. */
export function noticePage(reason: string): string {
  return html`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark">
        <title>Incomplete contract book</title>
      </head>
      <body style="max-width:40rem;margin:4rem auto;padding:0 1rem;font:1.1rem/1.5 system-ui,sans-serif">
        <main id="summary" class="unfinished"><h1>Incomplete</h1><p>${reason}</p><p>Ask for a new contract book.</p></main>
      </body>
    </html>`.markup;
}
