import { findCredentials, maskSpans } from "./find-credentials";
import { reveal } from "./words";

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

const CONTEXT = 60;

export function lineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

export function positionAt(starts: readonly number[], offset: number): Position {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] as number) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - (starts[low] as number) + 1 };
}

/** The line around `offset`, with a caret under it. A credential on that line is masked. */
export function excerpt(text: string, offset: number, lineNumber: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const lineEnd = text.indexOf("\n", offset);
  const [head, tail] = splitMasked(text.slice(start, lineEnd < 0 ? text.length : lineEnd), offset - start);
  const show = (part: string): string => reveal(part.replace(/\r$/, "").replaceAll("\t", "  "));
  const before = head.length > CONTEXT ? `…${head.slice(-CONTEXT)}` : head;
  const after = tail.length > CONTEXT ? `${tail.slice(0, CONTEXT)}…` : tail;
  const gutter = String(lineNumber);
  const line = `  ${gutter} | ${show(before)}${show(after)}`.trimEnd();
  return `${line}\n  ${" ".repeat(gutter.length)} | ${" ".repeat(show(before).length)}^`;
}

/** The masked line, cut at a column. A column within a credential moves to the start of its mask. */
function splitMasked(line: string, column: number): [head: string, tail: string] {
  const spans = findCredentials(line).filter(({ start, end }) => !line.slice(start, end).includes("${"));
  const cut = spans.find(({ start, end }) => start < column && column < end)?.start ?? column;
  const head = maskSpans(
    line.slice(0, cut),
    spans.filter(({ end }) => end <= cut),
  );
  return [head, maskSpans(line, spans).slice(head.length)];
}
