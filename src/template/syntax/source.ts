import { lineStarts, type Position, positionAt } from "../../text/position";

/** A template's text, and where that text stands. */
export interface Source {
  text: string;
  file?: string;
  /** The line of the file on which the text begins. */
  line?: number;
  /** How many columns of the file come before each line of the text. */
  indent?: number;
  /** Set when the text defines a shape. */
  shape?: string;
}

export interface Span {
  start: number;
  end: number;
}

const startsBySource = new WeakMap<Source, number[]>();

export function positionIn(source: Source, offset: number): Position {
  let starts = startsBySource.get(source);
  if (!starts) {
    starts = lineStarts(source.text);
    startsBySource.set(source, starts);
  }
  const { line, column } = positionAt(starts, offset);
  return { line: line + (source.line ?? 1) - 1, column: column + (source.indent ?? 0) };
}

export function nameOf(source: Source): string | undefined {
  return source.file ?? (source.shape === undefined ? undefined : `shape ${source.shape}`);
}
