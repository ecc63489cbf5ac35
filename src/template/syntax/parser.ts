import type { Scalar } from "../../json/value";
import { TemplateError } from "./error";
import { readJson5, readNumberLiteral, readRegex, readString } from "./reading/literals";
import { readVariable } from "./reading/variable";
import { type Comment, Scanner } from "./scanner";
import type { Source } from "./source";
import { type FieldSyntax, MAX_TEMPLATE_DEPTH, MAX_TEMPLATE_LENGTH, type MemberSyntax, type Syntax } from "./syntax";

const NAME = /[\p{ID_Start}$_\\][\p{ID_Continue}$\\]*/uy;
const KEYWORDS = new Map<string, Scalar>(Object.entries({ true: true, false: false, null: null, nil: null }));

/** Weak, and by object: a shape keeps its `Source`, while most other templates are used once. */
const parsedShapes = new WeakMap<Source, Syntax>();

export function parseSyntax(source: Source): Syntax {
  const syntax = parsedShapes.get(source) ?? new Parser(source).readTemplate();
  if (source.shape !== undefined) parsedShapes.set(source, syntax);
  return syntax;
}

export function isEmptyTemplate(source: Source): boolean {
  const scanner = new Scanner(source);
  scanner.skipBlank();
  return scanner.next === "";
}

class Parser extends Scanner {
  private depth = 0;

  readTemplate(): Syntax {
    if (this.text.length > MAX_TEMPLATE_LENGTH) this.fail("the template is past the limit of 16 MiB");
    this.skipBlank();
    if (this.next === "") {
      const solution = "Write one, or record it from the response: npx cucumber-contracts update";
      throw new TemplateError(this.source, 0, "the template is empty: not recorded yet", solution, "not-recorded");
    }
    const syntax = this.readValue();
    this.skipBlank();
    if (this.next !== "") this.expected("the end of the template", "A template is one value, such as { a: 1, b: 2 }");
    return syntax;
  }

  private readValue(): Syntax {
    const start = this.at;
    const first = this.next;
    if (this.take("{")) return { kind: "object", members: this.readList("}", this.readMember), start, end: this.at };
    if (this.take("[")) return { kind: "array", items: this.readList("]", this.readValue), start, end: this.at };
    if (first === '"' || first === "'") return readString(this);
    if (first === "/") return readRegex(this);
    if (this.text.startsWith("${", start)) return readVariable(this);
    if (this.take("...")) return { kind: "gap", atLeastOne: false, start, end: this.at };
    if (this.take("<any>")) return { kind: "gap", atLeastOne: true, start, end: this.at };
    if (this.take("<timestamp>")) {
      const span = { start, end: this.at };
      return { kind: "call", name: "Wildcard", args: [{ kind: "call", name: "Timestamp", ...span }], ...span };
    }
    if (first === ":") this.expected("a value", "A symbol can only be a key. Write a value as text, in quotes.");
    if (first === "<") this.expected("a value", "Only <any>, <timestamp> and the columns of Examples stand in < >");
    return /[\d.+-]/.test(first) ? readNumberLiteral(this) : this.readCall();
  }

  private readCall(): Syntax {
    const start = this.at;
    const name = this.read(NAME) ?? this.expected("a value");
    if (KEYWORDS.has(name)) return { kind: "literal", value: KEYWORDS.get(name) as Scalar, start, end: this.at };
    if (name === "Wildcard") this.take(".new");
    if (this.next === ".")
      this.fail(`${name}. looks like code`, "A template is data. If this is text, put it in quotes.", start);
    const args = this.read(/[ \t]*\(/y) ? this.readList(")", this.readValue) : undefined;
    return { kind: "call", name, args, start, end: this.at };
  }

  private readMember(): MemberSyntax {
    const start = this.at;
    if (this.take("...")) {
      if (!/[\p{ID_Start}$_]/u.test(this.next)) return { kind: "gap", atLeastOne: false, start, end: this.at };
      return { kind: "spread", target: this.readValue(), start, end: this.at };
    }
    if (this.take("<any>")) {
      this.readColon();
      if (!this.take("<any>")) this.expected("<any>", "Write <any>: <any>, or EachValue(…) to check the values.");
      return { kind: "gap", atLeastOne: true, start, end: this.at };
    }
    // Ruby's symbols: :id and :"first-name"
    const isSymbol = this.read(/:(?=[\p{ID_Start}_"'])/uy);
    const name = this.next === '"' || this.next === "'" ? readString(this) : this.readBareKey();
    const key = isSymbol ? { ...name, start } : name;
    this.readColon();
    const value = this.readValue();
    return { kind: "field", key, value, comment: this.commentAfterBracket(value), start, end: this.at };
  }

  private readBareKey(): FieldSyntax["key"] {
    const start = this.at;
    if (this.text.startsWith("${", start)) this.fail("a key with a variable needs quotes", 'Write "${name}": …');
    const written = this.read(NAME) ?? this.expected("a key", "A key that is not a plain word needs quotes.");
    const [value] = written.includes("\\") ? Object.keys(readJson5<object>(`{${written}:0}`) ?? {}) : [written];
    if (value === undefined) this.fail("this key has a bad escape", "Put the key in quotes.", start);
    return { kind: "literal", value, start, end: this.at };
  }

  private readColon(): void {
    this.skipBlank();
    if (!this.take(":") && !this.take("=>")) this.expected("a colon", "A key that is not a plain word needs quotes.");
    this.skipBlank();
  }

  private readList<Entry extends Syntax | MemberSyntax>(close: string, readEntry: (this: Parser) => Entry): Entry[] {
    const opening = this.at - 1;
    if (++this.depth > MAX_TEMPLATE_DEPTH) {
      this.fail(`the template is nested past the limit of ${MAX_TEMPLATE_DEPTH} levels`, undefined, opening);
    }
    const entries: Entry[] = [];
    let comments = this.skipBlank();
    while (!this.take(close)) {
      if (this.next === "") this.fail(`this ${this.text[opening]} is not closed`, `Add the missing ${close}`, opening);
      const entry = readEntry.call(this);
      const before = comments;
      comments = this.skipBlank();
      if (this.take(",")) comments = comments.length > 0 ? comments.concat(this.skipBlank()) : this.skipBlank();
      else if (this.next !== close && this.next !== "")
        this.expected(`a comma or ${close}`, "Put a comma between entries.");
      if (entry.kind === "field" && (before.length > 0 || comments.length > 0)) {
        const above = before.filter((comment) => !comment.trailing);
        entry.comment = joined([...above, ...comments.filter((comment) => comment.trailing)]) ?? entry.comment;
      }
      entries.push(entry);
    }
    this.depth--;
    return entries;
  }

  /** In `author: { // who wrote it`, the comment is about `author`. */
  private commentAfterBracket(value: Syntax): string | undefined {
    const opened = value.kind === "call" ? value.args?.[0] : value;
    if (opened?.kind !== "object" && opened?.kind !== "array") return undefined;
    const comments = new Scanner(this.source, opened.start + 1).skipBlank();
    return comments.length > 0 ? joined(comments.filter((comment) => comment.trailing)) : undefined;
  }
}

function joined(comments: Comment[]): string | undefined {
  return comments.map((comment) => comment.text).join(" ") || undefined;
}
