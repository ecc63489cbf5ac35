import { existsSync } from "node:fs";
import { withoutLines } from "../project/features";
import { series } from "../text/words";
import { changesSince, FORMATS } from "../tools/compare";
import { profileArguments } from "../tools/workspace/configuration";
import { Workspace } from "../tools/workspace/workspace";
import { chosen, defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";
import { withOwnOutput } from "./own-output";

const HELP = {
  summary: "Lists what changed in the contracts since BASE, a git revision or a folder. It needs no server.",
  operands: "BASE [PATHS…]",
  options: {
    format: { type: "string", value: "FORMAT", default: "text", help: series(Object.keys(FORMATS), "or") },
    strict: { type: "boolean", help: "Exits with 1 for a change to review, as it does for a breaking one" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, [base, ...paths]) => {
  if (!base) throw new Error("Name a git revision or a folder to compare with: cucumber-contracts compare main");
  const print = chosen(FORMATS, values.format, "format");

  return withOwnOutput(async (output) => {
    // The paths may lead to support code, or to what is left only in BASE.
    const existing = paths.filter((path) => existsSync(withoutLines(path)));
    const findings = changesSince(base, await Workspace.open(profileArguments(values), existing), paths);
    output.write(`${print(findings, base)}\n`);
    return findings.some(({ level }) => level === "breaking" || (values.strict && level === "review"))
      ? FINDINGS
      : FINE;
  });
});
