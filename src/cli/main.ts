#!/usr/bin/env node
import { watchStandardOutput } from "../project/write";
import { didYouMean } from "../text/suggest";
import { messageOf } from "../text/words";
import { leaveBooksAlone } from "../tools/report/watch";
import { FINE, MISUSE } from "./command";
import { COMMAND_NAMES, loadCommand } from "./commands";
import { commandHelp, generalHelp } from "./help";

async function main([name = "", ...args]: string[]): Promise<number> {
  if (name === "help" || [name, ...args].some((word) => word === "--help" || word === "-h")) {
    const topic = name === "help" ? (args[0] ?? "") : name;
    const command = loadCommand(topic);
    console.log(command ? commandHelp(topic, command) : generalHelp());
    return FINE;
  }
  if (name === "--version" || name === "-v") {
    console.log((require("../../package.json") as { version: string }).version);
    return FINE;
  }
  const command = loadCommand(name);
  if (command) return command.run(args);
  if (name === "") console.error(generalHelp());
  else console.error(`There is no command "${name}". ${didYouMean(name, COMMAND_NAMES) ?? "Try --help"}`);
  return MISUSE;
}

leaveBooksAlone();
const outputFailure = watchStandardOutput();
main(process.argv.slice(2))
  .catch((error: Error) => {
    console.error([error, error?.cause].filter(Boolean).map(messageOf).join(": "));
    return MISUSE;
  })
  .then(async (code) => {
    const failure = await outputFailure();
    if (failure) console.error(failure);
    // A project's support code may have left a server or a connection open.
    process.stderr.write("", () => process.exit(failure ? MISUSE : code));
  });
