import { columns, indent } from "../text/words";
import type { CommandHelp, Option } from "./command";
import { COMMAND_NAMES, loadCommand } from "./commands";

const EXIT_CODES = "Exit codes: 0 all is well, 1 there are findings, 2 the command could not do its job.";

export function generalHelp(): string {
  return [
    "Usage: cucumber-contracts COMMAND [OPTIONS]",
    indent(columns(COMMAND_NAMES.map((name) => [name, loadCommand(name)?.summary ?? ""]))),
    "COMMAND --help lists the options of a command. --version prints the version.",
    EXIT_CODES,
  ].join("\n\n");
}

export function commandHelp(name: string, { summary, operands = "", options, forwarded }: CommandHelp): string {
  const rows = Object.entries({ ...options, ...forwarded }).map(([flag, option]) => optionRow(flag, option));
  const usage = `Usage: cucumber-contracts ${name} [OPTIONS] ${operands}`.trimEnd();
  return [usage, summary, indent(columns(rows)), EXIT_CODES].filter(Boolean).join("\n\n");
}

function optionRow(name: string, option: Option): [flag: string, meaning: string] {
  const flag = option.short ? `-${option.short}, --${name}` : `--${name}`;
  if (option.type === "boolean") return [flag, option.help];
  const notes = [option.default && `Default: ${option.default}`, option.multiple && "It can be repeated"];
  return [`${flag} ${option.value}`, [option.help, ...notes].filter(Boolean).join(". ")];
}
