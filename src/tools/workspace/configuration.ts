import type { ILoadConfigurationOptions, IRunConfiguration } from "@cucumber/cucumber/api";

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

export interface ProfileChoice {
  profile?: string[];
  config?: string;
}

/** The arguments of `cucumber-js` that choose these profiles and this file. */
export function profileArguments({ profile = [], config }: ProfileChoice): string[] {
  return [...profile.flatMap((name) => ["--profile", name]), ...(config ? ["--config", config] : [])];
}

/** `args` are those of `cucumber-js`. */
export async function readConfiguration(args: string[]): Promise<IRunConfiguration> {
  const options = configurationOptions(args);
  // Cucumber's parser ends the process by itself on an unknown option, with 1, which here means findings.
  const exitForMisuse = (): void => {
    process.exitCode = 2;
  };
  process.on("exit", exitForMisuse);
  try {
    const { loadConfiguration } = require("@cucumber/cucumber/api") as typeof import("@cucumber/cucumber/api");
    return (await loadConfiguration(options)).runConfiguration;
  } finally {
    process.off("exit", exitForMisuse);
  }
}
