import { escapeRegExp } from "../text/words";
import type { GherkinDocument } from "./gherkin";
import { examplesIn } from "./gherkin";

/** A row of Examples, by `<name>`. */
export type Row = ReadonlyMap<string, string>;

const rowsByDocument = new WeakMap<GherkinDocument, Map<string, Row>>();

export function rowOf(document: GherkinDocument, id: string | undefined): Row | undefined {
  if (id === undefined) return undefined;
  const rows =
    rowsByDocument.get(document) ??
    new Map(
      examplesIn(document).flatMap(({ tableHeader, tableBody }) =>
        tableBody.map(({ id, cells }) => [
          id,
          new Map(cells.map(({ value }, at) => [`<${tableHeader?.cells[at]?.value}>`, value])),
        ]),
      ),
    );
  rowsByDocument.set(document, rows);
  return rows.get(id);
}

/** A string, a comment or a pattern. Only a string that is still open reaches the end of the text. */
const TOKEN =
  /(["'])(?:\\[\s\S]|(?!\1)[^\\\n])*(\1|$)|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\/(?:\\.|\[(?:\\.|[^\]\n])*\]|[^/\n])+\/?/g;

function openQuoteOf(template: string): string | undefined {
  const [, quote, closing] = [...template.matchAll(TOKEN)].at(-1) ?? [];
  return closing === "" ? quote : undefined;
}

function inString(cell: string, quote: string): string {
  const special = new RegExp(String.raw`\\(?:["\\/bfnrt${quote}]|u[\da-fA-F]{4}|\$\{)|[\\\n${quote}]`, "g");
  return cell.replace(special, (found) => (found.length > 1 ? found : found === "\n" ? "\\n" : `\\${found}`));
}

/**
 * Fills a template in again, so that a cell that lands inside a string stays in it. `filled` is the end of what Gherkin
 * made of `written`. Undefined if it is not.
 */
export function refill(filled: string, written: string, row: Row): string | undefined {
  const pieces = written.split(new RegExp(`(${[...row.keys()].map(escapeRegExp).join("|")})`));
  const whole = pieces.map((piece) => row.get(piece) ?? piece).join("");
  if (!whole.endsWith(filled)) return undefined;
  let [result, toSkip] = ["", whole.length - filled.length];
  for (const piece of pieces) {
    const text = row.get(piece) ?? piece;
    const quote = row.has(piece) && openQuoteOf(result);
    result += quote ? inString(text, quote) : text.slice(Math.max(0, toSkip));
    toSkip -= text.length;
  }
  return result;
}
