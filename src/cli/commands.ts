import { createRequire } from "node:module";
import type { Command } from "./command";

/** The file of each command, in the order of `--help`. Each file exports `command`. */
const FILES: Record<string, string> = {
  init: "./init",
  check: "./check",
  update: "./update",
  format: "./format",
  compare: "./compare",
  report: "./report",
  import: "./import",
  mock: "./mock",
  export: "./openapi/export",
  coverage: "./openapi/coverage",
  lsp: "./lsp",
};

export const COMMAND_NAMES = Object.keys(FILES);

const NEEDS_CUCUMBER = "This command needs Cucumber. Install it with: npm install --save-dev @cucumber/cucumber";

/** Commands are loaded one by one, because `init` and `--help` must work before Cucumber is installed. */
export function loadCommand(name: string): Command | undefined {
  if (!COMMAND_NAMES.includes(name)) return undefined;
  try {
    return (require(FILES[name] as string) as { command: Command }).command;
  } catch (error) {
    if (isInstalled("@cucumber/cucumber", __filename)) throw error;
    return { summary: NEEDS_CUCUMBER, options: {}, run: () => Promise.reject(new Error(NEEDS_CUCUMBER)) };
  }
}

export function isInstalled(name: string, importingFile: string): boolean {
  try {
    return Boolean(createRequire(importingFile).resolve(name));
  } catch {
    return false;
  }
}
