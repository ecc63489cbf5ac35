import { clip } from "../text/words";
import { JsonError } from "./error";

const PROBLEMS: Record<string, string> = {
  InvalidNumberFormat: "this is not a JSON number",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "there is more text after the value",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfComment: "JSON has no comments",
  UnexpectedEndOfString: "this string is not closed",
  UnexpectedEndOfNumber: "this number is cut short",
  InvalidUnicode: "this string has a bad \\u escape",
  InvalidEscapeCharacter: "this string has a bad escape",
  InvalidCharacter: "this string holds a raw control character",
};

/** Finds the place and cause in a text that is known to be bad, which `JSON.parse` does not give reliably. */
export function diagnose(text: string): never {
  if (text.trim() === "") throw new JsonError("it is empty, which is neither null nor {}");
  const { visit, printParseErrorCode } = require("jsonc-parser") as typeof import("jsonc-parser");
  const openObjects: Set<string>[] = [];
  let complete = false;
  let depth = 0;
  const leave = (): void => {
    complete = --depth === 0;
  };
  visit(
    text,
    {
      onObjectBegin: () => {
        depth++;
        openObjects.push(new Set());
      },
      onObjectEnd: () => {
        leave();
        openObjects.pop();
      },
      onArrayBegin: () => void depth++,
      onArrayEnd: leave,
      onObjectProperty: (key, offset) => {
        const keys = openObjects.at(-1);
        if (keys?.has(key)) {
          const problem = `the key ${clip(JSON.stringify(key), 60)} appears twice in one object`;
          throw new JsonError(`${problem}, and clients disagree on which one wins`, text, offset);
        }
        keys?.add(key);
      },
      onError: (code, offset) => {
        const isAtEnd = offset >= text.length;
        const name = complete && !isAtEnd ? "EndOfFileExpected" : printParseErrorCode(code);
        const problem = PROBLEMS[name] ?? "this is neither a JSON value nor text in double quotes";
        throw new JsonError(isAtEnd ? `it ends too soon (${problem})` : problem, text, offset);
      },
    },
    { disallowComments: true },
  );
  throw new JsonError("it is not valid JSON", text);
}
