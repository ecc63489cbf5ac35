import { TemplateError } from "../template/syntax/error";
import { positionIn } from "../template/syntax/source";
import type { Position } from "../text/position";
import { messageOf } from "../text/words";

/** A place in a file. Without an `end`, it is the word or the rest of the line at `start`. */
export interface Span {
  file: string;
  start: Position;
  end?: Position;
}

export interface TextEdit {
  span: Required<Span>;
  text: string;
  /** What stands in the span. In an outline it may be a cell's value, which is not in that place of the file. */
  replaces: string;
}

/** A mistake that is found without a run. */
export interface Diagnostic {
  /** What kind of mistake it is, such as `undefined-step`. A code never changes; a message may. */
  code: string;
  span: Span;
  /** It may have more paragraphs: the line with a caret, and advice. */
  message: string;
  fix?: TextEdit[];
}

export interface Location {
  file: string;
  line: number;
  column?: number;
}

export function spanAt({ file, line, column = 1 }: Location): Span {
  return { file, start: { line, column } };
}

/** An error that knows its place in a file keeps that. Any other is put at `fallback`. */
export function diagnosticOf(code: string, error: unknown, fallback: Location): Diagnostic {
  const message = messageOf(error);
  if (!(error instanceof TemplateError) || !error.file || error.file.startsWith("shape "))
    return { code, span: spanAt(fallback), message };
  const { file, line, column, details } = error;
  const { source, span: offsets, replacement } = details;
  const span = { file, start: { line, column }, end: positionIn(source, offsets.end) };
  const replaces = source.text.slice(offsets.start, offsets.end);
  return {
    code: details.code === "template-mistake" ? code : details.code,
    span: replaces === "" ? { file, start: span.start } : span,
    message: message.slice(`${file}:${line}:${column}: `.length),
    fix: replacement === undefined ? undefined : [{ span, text: replacement, replaces }],
  };
}

export function diagnosticText({ span: { file, start }, message }: Diagnostic): string {
  return `${file}:${start.line}:${start.column}: ${message}`;
}
