import { excerpt, lineStarts, positionAt } from "../text/position";

/** The text or value is not strict JSON. */
export class JsonError extends Error {
  override readonly name = "JsonError";
  /** Where the fault is, counted from 1. */
  readonly line: number;
  readonly column: number;

  constructor(problem: string, text = "", offset = 0) {
    const { line, column } = positionAt(lineStarts(text), offset);
    super(text ? `${problem}, at line ${line}, column ${column}:\n\n${excerpt(text, offset, line)}` : problem);
    this.line = line;
    this.column = column;
  }
}

/** The text is not a JSONPath that can be followed. */
export class PathError extends Error {}
