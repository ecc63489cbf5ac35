#!/usr/bin/env node
import { didYouMean } from "../text/suggest";
import { messageOf } from "../text/words";
import { type Command, FINE, MISUSE } from "./command";

const HELP = `Usage: cucumber-contracts COMMAND [OPTIONS]

  init [--url URL]
      Sets up this folder for contracts. It overwrites nothing.

  check [--profile NAME] [PATHS…]
      Finds mistakes in the features, without a server.

  update [--dry-run] [Cucumber's arguments]
      Runs the features, records empty templates, and makes failing ones true.

  report [--out FILE] [--title TEXT] [--profile NAME] FILES…
      Writes the contract book, from Cucumber's message files or from features alone.

  --help, --version

Exit codes: 0 all is well, 1 there are findings, 2 the command could not do its job.`;

// Each is loaded on demand, since init must work before Cucumber is installed.
const COMMANDS = new Map<string, () => Command>([
  ["init", () => (require("./init") as typeof import("./init")).init],
  ["check", () => (require("./check") as typeof import("./check")).check],
  ["update", () => (require("./update") as typeof import("./update")).update],
  ["report", () => (require("./report") as typeof import("./report")).report],
]);

async function main([name = "", ...args]: string[]): Promise<number> {
  if (name === "help" || [name, ...args].some((word) => word === "--help" || word === "-h")) {
    console.log(HELP);
    return FINE;
  }
  if (name === "--version" || name === "-v") {
    console.log((require("../../package.json") as { version: string }).version);
    return FINE;
  }
  const load = COMMANDS.get(name);
  if (load) return load()(args);
  if (name === "") console.error(HELP);
  else console.error(`There is no command "${name}". ${didYouMean(name, COMMANDS.keys()) ?? "Try --help"}`);
  return MISUSE;
}

main(process.argv.slice(2))
  .catch((error: Error) => {
    console.error([error, error?.cause].filter(Boolean).map(messageOf).join(": "));
    return MISUSE;
  })
  // A project's support code may have left a server or a connection open.
  .then((code) => process.stderr.write("", () => process.stdout.write("", () => process.exit(code))));
