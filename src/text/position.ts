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

/** The line around `offset`, with a caret under it. */
export function excerpt(text: string, offset: number, lineNumber: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const lineEnd = text.indexOf("\n", offset);
  const end = lineEnd < 0 ? text.length : lineEnd;
  const show = (part: string): string => reveal(part.replace(/\r$/, "").replaceAll("\t", "  "));
  const before = offset - start > CONTEXT ? `…${text.slice(offset - CONTEXT, offset)}` : text.slice(start, offset);
  const after = end - offset > CONTEXT ? `${text.slice(offset, offset + CONTEXT)}…` : text.slice(offset, end);
  const gutter = String(lineNumber);
  const line = `  ${gutter} | ${show(before)}${show(after)}`.trimEnd();
  return `${line}\n  ${" ".repeat(gutter.length)} | ${" ".repeat(show(before).length)}^`;
}
