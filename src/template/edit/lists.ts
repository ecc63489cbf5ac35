import type { Node, Origin } from "../bind/tree";
import { type Doc, printDoc, styleAt } from "../print/layout";
import { Scanner } from "../syntax/scanner";
import type { Source, Span } from "../syntax/source";
import type { ArraySyntax, Syntax } from "../syntax/syntax";
import { type Edit, insertion } from "./edit";

/** How the fields of an object, or the items of an array, are to change. */
export class ListChange {
  readonly removed = new Set<Span>();
  /** By the entry that they follow. Those under undefined come first. */
  readonly added = new Map<Span | undefined, Doc[]>();

  add(after: Span | undefined, sketch: Doc): void {
    if (!this.added.has(after)) this.added.set(after, []);
    this.added.get(after)?.push(sketch);
  }
}

/** White space and comments up to the end of a line. */
const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?=\r?\n)/y;
const SPACES = /[ \t]*/y;

function endOf(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function commaAfter(source: Source, entry: Span): number | undefined {
  const scanner = new Scanner(source, entry.end);
  scanner.skipBlank();
  return scanner.next === "," ? scanner.at : undefined;
}

/** Where the white space before `offset` begins, if it reaches back over one line end. */
function endOfPreviousLine(text: string, offset: number): number | undefined {
  let lineStart = offset;
  while (text[lineStart - 1] === " " || text[lineStart - 1] === "\t") lineStart--;
  if (text[lineStart - 1] !== "\n") return undefined;
  return lineStart - (text[lineStart - 2] === "\r" ? 2 : 1);
}

/** The edits that change a list and keep its layout: an entry on each line or all on one, and its last comma. */
export function editList(source: Source, list: Span, entries: readonly Span[], change: ListChange): Edit[] {
  const { text } = source;
  const { removed } = change;
  const kept = entries.filter((entry) => !removed.has(entry));
  const added = additionsByKeptEntry(entries, change);
  const last = entries.at(-1);
  const endsInComma = last !== undefined && commaAfter(source, last) !== undefined;
  const lineOwner = entries.find((entry) => endOfPreviousLine(text, entry.start) !== undefined);
  const edits: Edit[] = [];

  const addAfter = (anchor: Span | undefined, at: number): void => {
    const sketches = added.get(anchor) ?? [];
    if (sketches.length === 0) return;
    const lineEnd = endOf(REST_OF_LINE, text, at);
    const style = styleAt(source, lineOwner?.start ?? list.start);
    const margin = lineEnd === undefined ? undefined : (style.margin ?? "") + (lineOwner ? "" : style.indent);
    const isPadded = anchor !== undefined || text[at] === " " || text[at] === "}";
    const written = sketches.map((sketch) => printDoc(sketch, { ...style, margin }));
    const lead = margin === undefined ? " " : `\n${margin}`;
    const comma = anchor !== kept.at(-1) || endsInComma ? "," : "";
    const addition = written.join(`,${lead}`) + comma;
    if (lineEnd !== undefined) edits.push(insertion(lineEnd, lead + addition));
    else if (anchor) edits.push(insertion(at, lead + addition));
    // Joined to the bracket, so that it comes before anything that is wrapped around the first entry.
    else
      edits.push({
        start: at - 1,
        end: at,
        text: text[at - 1] + (isPadded ? ` ${addition}` : `${addition}${kept[0] ? " " : ""}`),
      });
  };

  addAfter(undefined, list.start + 1);
  for (const entry of entries) {
    const comma = commaAfter(source, entry);
    const end = comma === undefined ? entry.end : comma + 1;
    if (removed.has(entry)) {
      // A comment before the comma may well be about the next entry.
      const isApart = comma !== undefined && /\n\s*\/|\/.*\n/.test(text.slice(entry.end, comma));
      const spans = isApart ? [entry, { start: comma, end }] : [{ start: entry.start, end }];
      const isLeading = (kept[0]?.start ?? list.end) > entry.start;
      for (const span of spans) edits.push({ ...spanToRemove(text, span, isLeading, isApart), text: "" });
      continue;
    }
    const needsComma = entry !== kept.at(-1) || added.has(entry) || endsInComma;
    if (needsComma && comma === undefined) edits.push(insertion(entry.end, ","));
    if (!needsComma && comma !== undefined) edits.push({ start: comma, end, text: "" });
    addAfter(entry, end);
  }
  return edits;
}

export function argumentsOf({ at: { syntax } }: Node): Syntax[] {
  return (syntax.kind === "call" && syntax.args) || [];
}

export function listOf(syntax: Syntax): ArraySyntax | undefined {
  const list = syntax.kind === "call" && syntax.name === "Unordered" ? syntax.args?.[0] : syntax;
  return list?.kind === "array" ? list : undefined;
}

/** The comments between the entries of a list or an object. */
export function commentsIn({ source, syntax }: Origin): string[] {
  const list = syntax.kind === "object" ? syntax : listOf(syntax);
  if (!list) return [];
  const entries = list.kind === "array" ? list.items : list.members;
  const starts = [list.start, ...entries.map(({ end }) => end)];
  const between = starts.map((start, index) => source.text.slice(start, entries[index]?.start ?? list.end));
  return between.flatMap((text) => text.match(/\/\/.*|\/\*[\s\S]*?\*\//g) ?? []);
}

function additionsByKeptEntry(entries: readonly Span[], { added, removed }: ListChange): ListChange["added"] {
  const moved = new ListChange();
  let anchor: Span | undefined;
  for (const entry of [undefined, ...entries]) {
    if (entry && !removed.has(entry)) anchor = entry;
    for (const sketch of added.get(entry) ?? []) moved.add(anchor, sketch);
  }
  return moved.added;
}

/** An entry with lines of its own takes them along, and so the comment at its end. */
function spanToRemove(text: string, { start, end }: Span, isLeading: boolean, keepsComment: boolean): Span {
  const [previous, lineEnd] = [endOfPreviousLine(text, start), endOf(REST_OF_LINE, text, end)];
  if (previous !== undefined && lineEnd !== undefined && !(keepsComment && lineEnd > end))
    return { start: previous, end: lineEnd };
  if (isLeading || previous !== undefined) return { start, end: endOf(SPACES, text, end) ?? end };
  return { start: text[start - 1] === " " ? start - 1 : start, end };
}
