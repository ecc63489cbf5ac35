import { excerpt } from "../../text/position";
import { clip, reveal } from "../../text/words";
import { nameOf, positionIn, type Source, type Span } from "./source";

/** A template has a mistake. The message shows the line and says what to write instead. */
export class TemplateError extends Error {
  override readonly name = "TemplateError";
  /** The file or shape that holds the mistake, where there is one. */
  readonly file: string | undefined;
  /** Where the mistake is, counted from 1. */
  readonly line: number;
  readonly column: number;

  constructor(source: Source, offset: number, problem: string, solution?: string) {
    const { line, column } = positionIn(source, offset);
    const file = nameOf(source);
    const place = file === undefined ? `line ${line}, column ${column}` : `${file}:${line}:${column}`;
    const shown = source.text.trim() === "" ? undefined : excerpt(source.text, offset, line);
    super([`${place}: ${reveal(clip(problem, 500))}`, shown, solution].filter(Boolean).join("\n\n"));
    this.file = file;
    this.line = line;
    this.column = column;
  }
}

export function failAt(at: { source: Source; syntax: Span }, problem: string, solution?: string): never {
  throw new TemplateError(at.source, at.syntax.start, problem, solution);
}
