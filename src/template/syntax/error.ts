import { excerpt } from "../../text/position";
import { suggest } from "../../text/suggest";
import { clip, reveal } from "../../text/words";
import { nameOf, positionIn, type Source, type Span } from "./source";

export type TemplateErrorCode =
  "template-syntax" | "template-mistake" | "not-recorded" | "unknown-name" | "unknown-option" | "unknown-variable";

/** Advice in words, or the text to write in place of the span. */
export type Solution = string | { replacement: string };

/** A mistake as data, for tools that show it their own way. */
export interface TemplateErrorDetails {
  code: TemplateErrorCode;
  source: Source;
  /** Offsets in the source's text. It is empty where only the start is known. */
  span: Span;
  problem: string;
  solution?: string;
  replacement?: string;
}

/** A template has a mistake. The message shows the line and says what to write instead. */
export class TemplateError extends Error {
  override readonly name = "TemplateError";
  /** The file or shape that holds the mistake, where there is one. */
  readonly file: string | undefined;
  /** Where the mistake is, counted from 1. */
  readonly line: number;
  readonly column: number;
  /** Private, so that printing the error does not print the whole template. */
  readonly #details: TemplateErrorDetails;

  constructor(
    source: Source,
    at: number | Span,
    problem: string,
    given?: Solution,
    code: TemplateErrorCode = "template-mistake",
  ) {
    const { start, end } = typeof at === "number" ? { start: at, end: at } : at;
    const { line, column } = positionIn(source, start);
    const file = nameOf(source);
    const place = file === undefined ? `line ${line}, column ${column}` : `${file}:${line}:${column}`;
    const shown = source.text.trim() === "" ? undefined : excerpt(source.text, start, line);
    const replacement = typeof given === "object" ? given.replacement : undefined;
    const solution = typeof given === "object" ? `Did you mean ${replacement}?` : given;
    super([`${place}: ${reveal(clip(problem, 500))}`, shown, solution].filter(Boolean).join("\n\n"));
    this.file = file;
    this.line = line;
    this.column = column;
    this.#details = { code, source, span: { start, end }, problem, solution, replacement };
  }

  /** For this package's own tools. It may change in any release. */
  get details(): TemplateErrorDetails {
    return this.#details;
  }
}

/** "Did you mean …?" for a span that is exactly `word`. */
export function replacementFor(word: string, candidates: Iterable<string>): Solution | undefined {
  const replacement = suggest(word, candidates);
  return replacement === undefined ? undefined : { replacement };
}

export function failAt(
  at: { source: Source; syntax: Span },
  problem: string,
  solution?: Solution,
  code?: TemplateErrorCode,
): never {
  throw new TemplateError(at.source, at.syntax, problem, solution, code);
}
