#!/usr/bin/env node
import { didYouMean } from "../text/suggest";
import { messageOf } from "../text/words";
import { leaveBooksAlone } from "../tools/report/watch";
import { type Command, FINE, MISUSE } from "./command";

interface Entry {
  usage: string;
  summary: string;
  /** Each is loaded on demand, since init must work before Cucumber is installed. */
  load(): Command;
  options: [flag: string, meaning: string][];
}

const PROFILE: Entry["options"] = [
  ["-p, --profile NAME", "A profile of your Cucumber configuration"],
  ["-c, --config FILE", "The file of that configuration"],
];

const COMMANDS: Record<string, Entry> = {
  init: {
    usage: "[--url URL]",
    summary: "Sets up this folder for contracts. It overwrites nothing.",
    load: () => (require("./init") as typeof import("./init")).init,
    options: [["--url URL", "The API's address. http://localhost:3000 by default"]],
  },
  check: {
    usage: "[--profile NAME] [PATHS…]",
    summary: "Finds mistakes in the features, without a server.",
    load: () => (require("./check") as typeof import("./check")).check,
    options: PROFILE,
  },
  update: {
    usage: "[--samples N] [--loosen] [--shapes] [--dry-run] [Cucumber's arguments]",
    summary: "Runs the features, records empty templates, and makes failing ones true.",
    load: () => (require("./update") as typeof import("./update")).update,
    options: [
      ["--samples N", "Runs the scenarios N times, and widens what differed"],
      ["--loosen", "Widens a changed value to fit both the old and the new. It changes no type or field"],
      ["--shapes", "Moves layouts that recur into the shapes folder, and uses the shapes that fit"],
      ["-d, --dry-run", "Sends the requests and prints the changes, but writes nothing"],
      ...PROFILE,
    ],
  },
  compare: {
    usage: "[--format FORMAT] [--strict] BASE [PATHS…]",
    summary: "Tells what changed in the contracts since BASE, a git revision or a folder. It needs no server.",
    load: () => (require("./compare") as typeof import("./compare")).compare,
    options: [
      ["--format FORMAT", "text, markdown or json"],
      ["--strict", "A change to review is a finding too, and not only a breaking one"],
      ...PROFILE,
    ],
  },
  report: {
    usage: "[--out FILE] [--title TEXT] [--since BASE] [--profile NAME] FILES…",
    summary: "Writes the contract book, from Cucumber's message files or from features alone.",
    load: () => (require("./report") as typeof import("./report")).report,
    options: [
      ["-o, --out FILE", "contracts.html by default"],
      ["--title TEXT", "The book's title"],
      ["--since BASE", "Adds what changed since a git revision or a folder"],
      ...PROFILE,
    ],
  },
  import: {
    usage: "[--out FOLDER] [--open] [--environment FILE] [--record] FILES…",
    summary: "Writes features from OpenAPI, gabbi or Postman files. It overwrites nothing.",
    load: () => (require("./import") as typeof import("./import")).importFiles,
    options: [
      ["-o, --out FOLDER", "features by default"],
      ["--open", "OpenAPI: objects allow fields that their schemas do not name"],
      ["--environment FILE", "Postman: the values of variables"],
      ["--record", "Postman: a request with no saved response gets an empty template, for update"],
    ],
  },
  mock: {
    usage: "[--port 4000] [--host 127.0.0.1] [--cors ORIGIN] [PATHS…]",
    summary: "Serves the contracts as a mock API, until Ctrl-C.",
    load: () => (require("./mock") as typeof import("./mock")).mock,
    options: [
      ["--port NUMBER", "4000 by default, and 0 for a free one"],
      ["--host ADDRESS", "127.0.0.1 by default, which only this machine can reach"],
      ["--cors ORIGIN", "Lets pages from there call it, as those on localhost may. It can be repeated"],
      ...PROFILE,
    ],
  },
  export: {
    usage: "[--out FILE] [--title TEXT] [--profile NAME] [PATHS…]",
    summary: "Writes the contracts as OpenAPI 3.1. It needs no server.",
    load: () => (require("./openapi/export") as typeof import("./openapi/export")).exportOpenApi,
    options: [
      ["-o, --out FILE", "openapi.yaml by default. A name that ends in .json gives JSON"],
      ["--title TEXT", "The API's title. The name in package.json by default"],
      ...PROFILE,
    ],
  },
  coverage: {
    usage: "[--min PERCENT] [--profile NAME] FILE [PATHS…]",
    summary: "Lists which responses of an OpenAPI file the contracts cover. It needs no server.",
    load: () => (require("./openapi/coverage") as typeof import("./openapi/coverage")).coverage,
    options: [["--min PERCENT", "Less than this fully covered is a finding"], ...PROFILE],
  },
};

const EXIT_CODES = "Exit codes: 0 all is well, 1 there are findings, 2 the command could not do its job.";

const HELP = [
  "Usage: cucumber-contracts COMMAND [OPTIONS]",
  ...Object.entries(COMMANDS).map(([name, { usage, summary }]) => `  ${name} ${usage}\n      ${summary}`),
  "  --help, COMMAND --help, --version",
  EXIT_CODES,
].join("\n\n");

function helpFor(name: string, { usage, summary, options }: Entry): string {
  const width = Math.max(...options.map(([flag]) => flag.length));
  const lines = options.map(([flag, meaning]) => `  ${flag.padEnd(width)}   ${meaning}`);
  return [`Usage: cucumber-contracts ${name} ${usage}`, summary, lines.join("\n"), EXIT_CODES].join("\n\n");
}

async function main([name = "", ...args]: string[]): Promise<number> {
  const entryOf = (word = ""): Entry | undefined => (Object.hasOwn(COMMANDS, word) ? COMMANDS[word] : undefined);
  if (name === "help" || [name, ...args].some((word) => word === "--help" || word === "-h")) {
    const topic = name === "help" ? (args[0] ?? "") : name;
    const entry = entryOf(topic);
    console.log(entry ? helpFor(topic, entry) : HELP);
    return FINE;
  }
  if (name === "--version" || name === "-v") {
    console.log((require("../../package.json") as { version: string }).version);
    return FINE;
  }
  const command = entryOf(name)?.load();
  if (command) return command(args);
  if (name === "") console.error(HELP);
  else console.error(`There is no command "${name}". ${didYouMean(name, Object.keys(COMMANDS)) ?? "Try --help"}`);
  return MISUSE;
}

leaveBooksAlone();
main(process.argv.slice(2))
  .catch((error: Error) => {
    console.error([error, error?.cause].filter(Boolean).map(messageOf).join(": "));
    return MISUSE;
  })
  // A project's support code may have left a server or a connection open.
  .then((code) => process.stderr.write("", () => process.stdout.write("", () => process.exit(code))));
