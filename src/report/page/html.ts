/** Markup that is safe to put in the page. Anything else that a template is given becomes text. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"]/g, (character) => ENTITIES[character] as string);
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** A line break in the template, with its margin, is dropped. Attribute values must stand in double quotes. */
export function html(template: TemplateStringsArray, ...contents: Content[]): Html {
  const pieces = compacted.get(template) ?? template.map((piece) => piece.replace(/\n\s*/g, ""));
  compacted.set(template, pieces);
  return new Html(pieces.reduce((markup, piece, index) => markup + markupOf(contents[index - 1]) + piece));
}
