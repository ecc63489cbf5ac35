import { existsSync } from "node:fs";
import { series } from "../text/words";
import { changesSince, FORMATS } from "../tools/compare";
import { Workspace } from "../tools/workspace/workspace.js";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";
import { withOwnOutput } from "./own-output.js";
import { profileArguments, withoutLines } from "./project";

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
  if (!Object.hasOwn(FORMATS, values.format))
    throw new Error(`There is no format "${values.format}". Choose ${series(Object.keys(FORMATS), "or")}.`);

  return withOwnOutput(async (output) => {
    // The paths may lead to support code, or to what is left only in BASE.
    const existing = paths.filter((path) => existsSync(withoutLines(path)));
    const findings = changesSince(base, await Workspace.open(profileArguments(values), existing), paths);
    output.write(`${FORMATS[values.format as keyof typeof FORMATS](findings, base)}\n`);
    return findings.some(({ level }) => level === "breaking" || (values.strict && level === "review"))
      ? FINDINGS
      : FINE;
  });
});
