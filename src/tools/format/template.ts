import { applyEdits } from "../../template/edit/edit";
import type { Commented, Doc, List } from "../../template/print/layout";
import { PLAIN_STYLE, printDoc, printOneLine, styleOf } from "../../template/print/layout";
import { parseSyntax } from "../../template/syntax/parser";
import type { Source, Span } from "../../template/syntax/source";
import type { MemberSyntax, Syntax } from "../../template/syntax/syntax";
import { syntaxWithin } from "../../template/syntax/syntax";

/** White space, a comma, or a comment. Nothing else stands between the entries of a list. */
const BETWEEN = /\/\/.*|\/\*[\s\S]*?\*\/|\n/g;

/**
 * A template in the layout that `update` writes. Values and keys stay as they are spelled. `columns` are the `<names>` of an
 * outline. A template that cannot be laid out without losing a character stays as it is.
 */
export function formatTemplate(source: Source, columns: string[] = []): string {
  const firstPass = layOut(source, columns);
  // A template that has just grown to several lines is laid out as such ones are.
  return layOut({ ...source, text: firstPass }, columns);
}

function layOut({ text, file = "" }: Source, columns: string[]): string {
  const parseable = columns.reduce((rest, column) => rest.replaceAll(column, "_".repeat(column.length)), text);
  let syntax: Syntax;
  try {
    syntax = parseSyntax({ text: parseable });
  } catch {
    return text;
  }
  const style = { ...PLAIN_STYLE, trailingComma: !/\.json$/i.test(file) && !styleOf({ text }).quotesKeys };
  const [before, after] = [commentsIn(`\n${text.slice(0, syntax.start)}`), commentsIn(text.slice(syntax.end))];
  const body = printDoc(docOf(syntax, text), style, text.slice(syntax.start, syntax.end).includes("\n"));
  const lines = [...before.above, after.beside ? `${body} ${after.beside}` : body, ...after.above];
  const result = lines.join("\n").trim();
  // Moving a comment of several lines, or a comma that begins a line, could change which field a comment describes.
  const outside = outsideValues(syntax, text);
  const isFragile = /\/\*(?:(?!\*\/).)*\n|\n[^\S\n]*(?:\/\*.*?\*\/\s*)*,/.test(outside) && /\/[/*]/.test(outside);
  return withoutLayout(result) === withoutLayout(text) && !isFragile ? result : text;
}

const withoutLayout = (text: string): string => text.replace(/[\s,]/g, "");

/** The text without its strings and patterns, in which `/*` begins no comment. */
function outsideValues(syntax: Syntax, text: string): string {
  const leaves = [...syntaxWithin(syntax)].filter(
    ({ kind }) => kind === "literal" || kind === "regex" || kind === "interpolation",
  );
  return applyEdits(
    text,
    leaves.map(({ start, end }) => ({ start, end, text: "" })),
  );
}

/** The comments that end the line before, and the lines of comments below it, with one empty line for each gap. */
function commentsIn(between: string): { beside?: string; above: string[] } {
  const lines: string[][] = [[]];
  for (const [token] of between.matchAll(BETWEEN))
    token === "\n" ? lines.push([]) : lines.at(-1)?.push(token.trimEnd());
  const [beside, ...rest] = lines.map((comments) => comments.join(" "));
  if (rest.at(-1) === "") rest.pop();
  return { beside: beside || undefined, above: rest.filter((line, index) => line !== "" || rest[index - 1] !== "") };
}

function docOf(syntax: Syntax | MemberSyntax, text: string): Doc {
  const written = text.slice(syntax.start, syntax.end);
  switch (syntax.kind) {
    case "object":
      return listOf("{", syntax.members, syntax, text);
    case "array":
      return listOf("[", syntax.items, syntax, text);
    case "field": {
      const colon = text.slice(syntax.key.end, syntax.value.start).includes("=>") ? " => " : ": ";
      return [text.slice(syntax.key.start, syntax.key.end) + colon, docOf(syntax.value, text)];
    }
    case "spread":
      return ["...", docOf(syntax.target, text)];
    case "call": {
      const [args = [], opening] = [syntax.args, written.indexOf("(")];
      if (opening < 0) return written;
      const name = written.slice(0, opening).trim();
      const list = listOf("(", args, { start: syntax.start + opening, end: syntax.end }, text);
      const isChoice = name === "OneOf" && args.some(({ kind }) => kind !== "literal");
      if (isChoice || hasOwnComments(list)) return [name, list];
      const isOptions = (arg: Syntax, index: number): boolean =>
        index > 0 && arg.kind === "object" && name !== "AllOf" && name !== "Save";
      const parts = (list.entries as Commented[]).map(({ doc }, index) =>
        isOptions(args[index] as Syntax, index) ? printOneLine(doc) : doc,
      );
      return [`${name}(`, ...parts.flatMap((part, index) => (index > 0 ? [", ", part] : [part])), ")"];
    }
    default:
      return written;
  }
}

function hasOwnComments({ opening, closing = [], entries }: List): boolean {
  return (
    opening !== undefined ||
    closing.length > 0 ||
    (entries as Commented[]).some(({ above = [], beside }) => above.length > 0 || beside)
  );
}

function listOf(open: List["open"], items: (Syntax | MemberSyntax)[], { start, end }: Span, text: string): List {
  const gaps = [...items, { start: end - 1 }].map((item, index) =>
    commentsIn(text.slice(items[index - 1]?.end ?? start + 1, item.start)),
  );
  const withoutEmptyEnd = (lines: string[] = [], at: 0 | -1): string[] =>
    lines.at(at) === "" ? lines.toSpliced(at, 1) : lines;
  return {
    open,
    opening: gaps[0]?.beside,
    entries: items.map((item, index) => ({
      doc: docOf(item, text),
      above: index === 0 ? withoutEmptyEnd(gaps[0]?.above, 0) : gaps[index]?.above,
      beside: gaps[index + 1]?.beside,
    })),
    closing: withoutEmptyEnd(gaps.at(-1)?.above, -1),
  };
}
