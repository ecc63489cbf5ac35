import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSyntax } from "../../../template/syntax/parser";
import type { Source } from "../../../template/syntax/source";
import { addTo } from "../../../text/group-by";
import { escapeRegExp } from "../../../text/words";
import { filesIn } from "./snapshot";

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60(?:[^\x60\\$]|\\[^]|\$(?!\{))*\x60`;
const SHAPE = new RegExp(
  String.raw`^(?![ \t]*(?://|\*)).*?\bdefineShape\(\s*["'\x60]([^"'\x60$]+)["'\x60]\s*,\s*(${STRING})\s*,?\s*\)`,
  "gm",
);
const DEFINING = /\b(?:defineShape|defineWildcard|wildcards|envelope)\b/;

/** What can be told of BASE's support code by reading it. */
export class OldCode {
  private readonly texts = new Map<string, string>();
  private readonly shapes = new Map<string, Source[]>();
  private readonly files: string[];

  constructor(private readonly root: string) {
    this.files = filesIn(root).filter((file) => !/\.feature(?:\.md)?$/.test(file));
    for (const file of this.files.filter((file) => /\.[cm]?[jt]sx?$|^cucumber\./.test(file))) {
      const text = textOf(join(root, file)) ?? "";
      if (DEFINING.test(text)) this.texts.set(file, text);
      for (const [, shape = "", literal = ""] of text.includes("defineShape") ? text.matchAll(SHAPE) : [])
        addTo(this.shapes, shape, { text: stringIn(literal), shape });
    }
  }

  /** A shape that was defined once, by a plain string. */
  shape(name: string): Source | undefined {
    const [only, other] = this.shapes.get(name) ?? [];
    return other ? undefined : only;
  }

  /** Whether the files that define this name are as they were. Where none names it, all that define anything count. */
  keepsDefinitionOf(name: string): boolean {
    const defining = [...this.texts.keys()];
    const naming = defining.filter((file) => this.texts.get(file)?.includes(name));
    return this.areUnchanged(naming.length > 0 ? naming : defining);
  }

  /** Whether a wildcard was defined by just this pattern. */
  hasPattern(name: string, pattern: RegExp): boolean {
    const call = new RegExp(`defineWildcard\\(\\s*.${name}.,\\s*${escapeRegExp(String(pattern))}[\\s,]*\\)`);
    return [...this.texts.values()].some((text) => call.test(text));
  }

  hasEnvelope(envelope: string): boolean {
    const values = [...this.texts.values()].flatMap((text) => text.match(/(?<=\benvelope["']?: *)\S+/g) ?? []);
    if (values.length === 0) return envelope === "data";
    return values.some((value) => value.split(/["'`]/)[1] === envelope) || this.keepsDefinitionOf("envelope");
  }

  /** Code may build a shape from any file. */
  areUnchanged(files = this.files): boolean {
    return files.every((file) => textOf(join(this.root, file)) === textOf(file));
  }
}

function textOf(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, "utf8").replaceAll("\r\n", "\n") : undefined;
}

/** JavaScript's escapes are those of a template's strings, in which `${` must be hidden. */
function stringIn(literal: string): string {
  const escaped = literal.slice(1, -1).replace(/\\[\s\S]|["\n$]/g, (found) => ESCAPES[found] ?? found);
  try {
    const syntax = parseSyntax({ text: `"${escaped}"` });
    return syntax.kind === "literal" ? String(syntax.value) : literal;
  } catch {
    return literal;
  }
}

const ESCAPES: Record<string, string> = { '"': '\\"', "\n": "\\n", $: "\\u0024", "\\$": "\\u0024" };
