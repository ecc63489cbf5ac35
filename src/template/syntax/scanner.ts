import { reveal } from "../../text/words";
import { TemplateError } from "./error";
import type { Source } from "./source";

const SPACE = /\s+/y;
const LINE_COMMENT = /\/\/[^\n\r\u2028\u2029]*/y;

const NO_COMMENTS: readonly Comment[] = [];

export interface Comment {
  text: string;
  /** Code stands before it on its line. */
  trailing: boolean;
}

/** A cursor over a template's text. */
export class Scanner {
  readonly text: string;

  constructor(
    readonly source: Source,
    public at = 0,
  ) {
    this.text = source.text;
  }

  get next(): string {
    return this.text.charAt(this.at);
  }

  take(token: string): boolean {
    const found = this.text.startsWith(token, this.at);
    if (found) this.at += token.length;
    return found;
  }

  /** `pattern` must be sticky. */
  read(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    const start = this.at;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  /** Moves past white space and comments, and returns the comments. */
  skipBlank(): readonly Comment[] {
    while (this.text[this.at] === " ") this.at++;
    const { next } = this;
    if (next > " " && next <= "~" && next !== "/") return NO_COMMENTS;
    const comments: Comment[] = [];
    let trailing = true;
    for (;;) {
      if (this.read(SPACE)?.includes("\n")) trailing = false;
      const text = this.next === "/" ? (this.read(LINE_COMMENT)?.slice(2) ?? this.readBlockComment()) : undefined;
      if (text === undefined) return comments;
      comments.push({ text: text.trim(), trailing });
    }
  }

  fail(problem: string, solution?: string, at = this.at): never {
    throw new TemplateError(this.source, at, problem, solution, "template-syntax");
  }

  expected(what: string, solution?: string): never {
    if (this.next === "")
      this.fail(`expected ${what}, but the template ends here`, solution, this.text.trimEnd().length);
    const found = String.fromCodePoint(this.text.codePointAt(this.at) as number);
    if (/[“”‘’„«»]/.test(found)) this.fail(`${found} is a curly quote`, `Write a straight one instead: " or '`);
    if (found === "…") this.fail("… is a single character", "Write three dots instead: ...");
    if (found === "#") this.fail("# does not begin a comment in a template", "Write // instead.");
    this.fail(`expected ${what}, but found ${reveal(found)}`, solution);
  }

  private readBlockComment(): string | undefined {
    const start = this.at;
    if (!this.take("/*")) return undefined;
    const end = this.text.indexOf("*/", this.at);
    if (end < 0) this.fail("this comment is not closed", "End it with */", start);
    this.at = end + 2;
    return this.text
      .slice(start + 2, end)
      .split("\n")
      .map((line) => line.trim().replace(/^\*+ ?/, ""))
      .join(" ");
  }
}
