/** Markup that is safe to put in the page. Anything else that a template is given becomes text. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | Content[];

const SPECIAL = /[&<>"]/;

function markupOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) {
    let markup = "";
    for (const part of content) markup += markupOf(part);
    return markup;
  }
  const text = String(content);
  if (!SPECIAL.test(text)) return text;
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** A line break in the template, with its margin, is dropped. Attribute values must stand in double quotes. */
export function html(template: TemplateStringsArray, ...contents: Content[]): Html {
  let pieces = compacted.get(template);
  if (!pieces) {
    pieces = template.map((piece) => piece.replace(/\n\s*/g, ""));
    compacted.set(template, pieces);
  }
  let markup = pieces[0] as string;
  for (let index = 0; index < contents.length; index++) markup += markupOf(contents[index]) + pieces[index + 1];
  return new Html(markup);
}
