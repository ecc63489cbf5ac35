import type { Span } from "../syntax/source";

/** Text to put in place of a span. Its line ends are \n, whatever the file has. */
export interface Edit extends Span {
  text: string;
}

/** Insertions at one place keep their order, and come before what is replaced there. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copiedTo = 0;
  for (const edit of edits.toSorted((left, right) => left.start - right.start || left.end - right.end)) {
    result += text.slice(copiedTo, edit.start) + edit.text;
    copiedTo = Math.max(copiedTo, edit.end);
  }
  return result + text.slice(copiedTo);
}

/** The one edit that turns a text into another. */
export function editBetween(before: string, after: string): Edit {
  let [start, tail] = [0, 0];
  const shortest = Math.min(before.length, after.length);
  while (start < shortest && before[start] === after[start]) start++;
  while (start + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}
