import { spawnSync } from "node:child_process";
import type { Writable } from "node:stream";
import { ProjectFiles } from "../project/files";
import { watchProject } from "../project/watch";
import { series } from "../text/words";
import { checkProject } from "../tools/check";
import { CHECK_FORMATS } from "../tools/check/print";
import { profileArguments } from "../tools/workspace/configuration";
import { Workspace } from "../tools/workspace/workspace";
import { chosen, defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";
import { withOwnOutput } from "./own-output";

const HELP = {
  summary: "Finds mistakes in the features. It needs no server.",
  operands: "[PATHS…]",
  options: {
    format: { type: "string", value: "FORMAT", default: "text", help: series(Object.keys(CHECK_FORMATS), "or") },
    watch: { type: "boolean", help: "Checks again whenever a file changes, until Ctrl-C" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, paths) => {
  const print = chosen(CHECK_FORMATS, values.format, "format");
  if (values.watch) return runOnEachChange([...profileArguments(values), "--format", values.format, ...paths]);
  const check = async (output: Writable): Promise<number> => {
    const workspace = await Workspace.open(profileArguments(values), paths);
    const result = checkProject(await workspace.features(), workspace.lintContext);
    output.write(`${print(result)}\n`);
    return result.diagnostics.length === 0 ? FINE : FINDINGS;
  };
  return values.format === "text" ? check(process.stdout) : withOwnOutput(check);
});

/** Each check is a new process, since support code cannot be loaded twice. */
function runOnEachChange(args: string[]): Promise<number> {
  const check = (): void => {
    spawnSync(process.execPath, [...process.execArgv, process.argv[1] as string, "check", ...args], {
      stdio: "inherit",
    });
    console.error("\nWaiting for changes…\n");
  };
  const stop = watchProject(new ProjectFiles(), check);
  check();
  return new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve)).then(() => {
    stop();
    return FINE;
  });
}
