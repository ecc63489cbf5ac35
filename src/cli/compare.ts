import { existsSync } from "node:fs";
import { loadConfiguration } from "@cucumber/cucumber/api";
import { series } from "../text/words";
import { changesSince, FORMATS } from "../tools/compare";
import { configurationOptions } from "../tools/workspace/configuration";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";
import { Project, profileArguments, withoutLines } from "./project";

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

  // What support code prints must not get into a report that a program reads.
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  const findings = await wholeProject(profileArguments(values), paths)
    .then((project) => changesSince(base, project, paths))
    .finally(() => Object.assign(process.stdout, { write }));

  console.log(FORMATS[values.format as keyof typeof FORMATS](findings, base));
  return findings.some(({ level }) => level === "breaking" || (values.strict && level === "review")) ? FINDINGS : FINE;
});

/** The paths may lead to support code, or to what is left only in BASE. A scenario may have moved out of them. */
async function wholeProject(args: string[], paths: string[]): Promise<Project> {
  const project = await Project.load(
    args,
    paths.filter((path) => existsSync(withoutLines(path))),
  );
  const { runConfiguration } = await loadConfiguration(configurationOptions(args));
  project.configuration.sources.paths = runConfiguration.sources.paths;
  return project;
}
