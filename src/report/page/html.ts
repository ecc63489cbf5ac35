/** Markup that is safe to put in the page. Anything else that a template is given becomes text. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.reduce<string>((markup, part) => markup + markupOf(part), "");
  if (content === false || content === undefined) return "";
  return String(content)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** A line break in the template, with its margin, is dropped. Attribute values must stand in double quotes. */
export function html(template: TemplateStringsArray, ...contents: Content[]): Html {
  if (!compacted.has(template))
    compacted.set(
      template,
      template.map((piece) => piece.replace(/\n\s*/g, "")),
    );
  const pieces = compacted.get(template) as string[];
  return new Html(pieces.reduce((markup, piece, index) => markup + markupOf(contents[index - 1]) + piece));
}
