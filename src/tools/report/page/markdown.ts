import type MarkdownIt from "markdown-it";
import { type Content, Html, html } from "./html";

/** The page's own headings go down to a scenario's. */
const FIRST_FREE_LEVEL = 3;

let renderer: InstanceType<typeof MarkdownIt> | undefined;

function createRenderer(): InstanceType<typeof MarkdownIt> {
  const markdown = new (require("markdown-it") as typeof MarkdownIt)({ html: false });

  markdown.validateLink = (url) => /^(?:https?:|mailto:|[^:]*(?:[/?#]|$))/i.test(url.trim());

  // Showing a picture would be a request to somewhere else, so it becomes a link.
  markdown.renderer.rules.image = (tokens, index) => {
    const image = tokens[index];
    return html`<a href="${String(image?.attrGet("src"))}">${image?.content || "A picture"}</a>`.markup;
  };

  markdown.core.ruler.push("lower-headings", ({ tokens }) => {
    for (const token of tokens) {
      if (token.type.startsWith("heading_"))
        token.tag = `h${Math.min(6, Math.max(FIRST_FREE_LEVEL, Number(token.tag[1]) + 1))}`;
    }
  });

  return markdown;
}

export function prose(text: string | undefined): Content {
  if (!text) return false;
  renderer ??= createRenderer();
  return html`<div class="prose">${new Html(renderer.render(text))}</div>`;
}
