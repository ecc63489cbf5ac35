import type { Row } from "../../attachment/format";
import { RowBuilder } from "../../attachment/rows";
import { Secrets } from "../../secrets/secrets";
import { bindWithMistakes } from "../../template/bind/binder";
import type { Node } from "../../template/bind/tree";
import { phraseText } from "../../template/print/describe";
import type { Span as TextSpan } from "../../template/syntax/source";
import { positionIn } from "../../template/syntax/source";
import { syntaxWithin } from "../../template/syntax/syntax";
import type { Position } from "../../text/position";
import type { EditorProject } from "./editor-project";
import { contains, templatesIn } from "./symbols";

const MOST_ROWS_SHOWN = 60;
const PRESENCE = { sometimes: "sometimes there: ", never: "never there", unlisted: "" };

const escaped = (text: string): string =>
  text.replace(/[!-/:-@[-`{-~]/g, (sign) => (/[,;:]/.test(sign) ? sign : `\\${sign}`));

/** The wildcard or shape at a position, in the book's words, as Markdown. */
export function hoverAt(file: string, position: Position, editor: EditorProject): string | undefined {
  for (const { source, syntax, definitions } of templatesIn(file, editor)) {
    const isHere = ({ start, end }: TextSpan): boolean =>
      contains({ file, start: positionIn(source, start), end: positionIn(source, end) }, position);
    const calls = isHere(syntax) ? [...syntaxWithin(syntax)].filter((each) => each.kind === "call").filter(isHere) : [];
    // A type's name means nothing without the Wildcard around it, so the innermost call that can stand alone is described.
    for (const call of calls.reverse()) {
      const text =
        !call.args && definitions.shape(call.name) ? `Wildcard(${call.name})` : source.text.slice(call.start, call.end);
      const isField = call.name === "Optional" || call.name === "Absent";
      const { root, mistakes } = bindWithMistakes(
        { ...source, text: isField ? `{ field: ${text} }` : text },
        { definitions },
      );
      if (mistakes.length === 0) return described(root, isField, editor);
    }
  }
  return undefined;
}

function described(node: Node, isField: boolean, editor: EditorProject): string {
  const builder = new RowBuilder(new Secrets(editor.project.settings.redact));
  const [whole, ...inner] = builder.build("$", node);
  const words = ({ presence, holds, note }: Row): string =>
    escaped((presence ? PRESENCE[presence] : "") + phraseText(holds) + (note ? ` (${note})` : ""));
  if (isField) return words(inner[0] as Row);
  const [shape] = inner.length === 0 ? builder.shapes.values() : [];
  const rows = shape ? builder.build("$", shape.node) : [whole as Row, ...inner];
  const fields = rows
    .slice(1, MOST_ROWS_SHOWN)
    .map((row) => `${"  ".repeat(row.depth - 1)}- **${escaped(row.name)}**: ${words(row)}`);
  return [words(whole as Row) + (shape && rows.length === 1 ? `: ${words(rows[0] as Row)}` : ""), fields.join("\n")]
    .filter(Boolean)
    .join("\n\n");
}
