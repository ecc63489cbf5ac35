import { Writable } from "node:stream";
import type { ILoadConfigurationOptions } from "@cucumber/cucumber/api";

const ENDINGS = ["js", "cjs", "mjs", "ts", "cts", "mts", "json", "yaml", "yml"];
export const CONFIGURATION_FILES = ENDINGS.map((ending) => `cucumber.${ending}`);

/** A short option may follow the flags `b` and `d`, and have its value joined to it. */
const PROFILE_OR_FILE = /^(?:-[bd]*([pc])=?(.*)|--(profile|config)(?:=(.*))?)$/;

/** Cucumber's API takes the profiles and the file apart from the other arguments of `cucumber-js`. */
export function configurationOptions(args: string[]): ILoadConfigurationOptions & { file?: string } {
  const profiles: string[] = [];
  let file: string | undefined;
  for (const [index, word] of args.entries()) {
    const [option, letter, afterLetter, name, afterName] = PROFILE_OR_FILE.exec(word) ?? [];
    if (!option) continue;
    const value = afterName ?? (afterLetter || args[index + 1]);
    if (!value) throw new Error(`${option} needs a value.`);
    if ((letter ?? name)?.startsWith("p")) profiles.push(value);
    else file = value;
  }
  return { file, profiles, provided: args };
}

export function silence(): { stdout: Writable; stderr: Writable } {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  return { stdout: nowhere, stderr: nowhere };
}
