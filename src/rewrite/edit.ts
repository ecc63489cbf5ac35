import type { Span } from "../template/source";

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

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}
