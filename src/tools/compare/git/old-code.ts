import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isFeatureFile } from "../../../project/files";
import type { Source } from "../../../template/syntax/source";
import { groupBy } from "../../../text/group-by";
import { CONFIGURATION_FILES } from "../../workspace/configuration";
import { filesIn } from "./snapshot";
import type { Token } from "./tokens";
import { callsOf, tokensOf } from "./tokens";

const DEFINING = ["defineShape", "defineWildcard", "wildcards", "envelope"];

/** What reading BASE's support code shows. It is never run. */
export class OldCode {
  /** The files that may define something. */
  private readonly tokens = new Map<string, Token[]>();
  private readonly files: string[];

  constructor(private readonly root: string) {
    this.files = filesIn(root).filter((file) => !isFeatureFile(file));
    for (const file of this.files.filter((file) => /\.[cm]?[jt]sx?$|^cucumber\./.test(file))) {
      const text = contentOf(join(root, file)) ?? "";
      if (DEFINING.some((word) => text.includes(word))) this.tokens.set(file, tokensIn(file, text));
    }
  }

  /** The shapes that were defined once, by a plain string. */
  shapes(): Map<string, Source> {
    const calls = this.calls("defineShape").filter((args) => args.every(({ isString }) => isString));
    const byName = [...groupBy(calls, ([name]) => name.text)].filter(([, { length }]) => length === 1);
    return new Map(byName.map(([shape, [call]]) => [shape, { text: call?.[1].text ?? "", shape }]));
  }

  /** Whether the files that define this name are as they were. Where none names it, all that define anything count. */
  keepsDefinitionOf(name: string): boolean {
    const defining = [...this.tokens.keys()];
    const naming = defining.filter((file) => this.tokens.get(file)?.some(({ text }) => text === name));
    return this.areUnchanged(naming.length > 0 ? naming : defining);
  }

  /** Whether a wildcard was defined by just this pattern. */
  hasPattern(name: string, pattern: RegExp): boolean {
    return this.calls("defineWildcard").some(
      ([first, second]) => first.text === name && second.text === String(pattern),
    );
  }

  hasEnvelope(envelope: string): boolean {
    const values = [...this.tokens.values()].flatMap((tokens) =>
      tokens.filter((_, at) => tokens[at - 2]?.text === "envelope" && tokens[at - 1]?.text === ":"),
    );
    if (values.length === 0) return envelope === "data";
    return values.some(({ text, isString }) => isString && text === envelope) || this.keepsDefinitionOf("envelope");
  }

  /** Code may build a shape from any file. */
  areUnchanged(files = this.files): boolean {
    return files.every((file) => contentOf(join(this.root, file)) === contentOf(file));
  }

  /** The strings that have left Cucumber's configuration. Some may have been paths of features. */
  stringsGoneFromConfiguration(): string[] {
    const stringsIn = (folder: string): string[] =>
      CONFIGURATION_FILES.flatMap((file) => tokensIn(file, contentOf(join(folder, file)) ?? ""))
        .filter(({ isString }) => isString)
        .flatMap(({ text }) => text.split(/\s+/));
    const now = new Set(stringsIn("."));
    return stringsIn(this.root).filter((text) => !now.has(text));
  }

  private calls(name: string): [Token, Token][] {
    return [...this.tokens.values()].flatMap((tokens) => callsOf(name, tokens));
  }
}

function tokensIn(file: string, text: string): Token[] {
  if (!/\.ya?ml$/.test(file) || text === "") return tokensOf(text);
  return tokensOf(JSON.stringify((require("yaml") as typeof import("yaml")).parseDocument(text)));
}

function contentOf(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, "utf8").replaceAll("\r\n", "\n") : undefined;
}
