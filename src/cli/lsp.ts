import { serveLanguage } from "../tools/editor/server";
import { profileArguments } from "../tools/workspace/configuration";
import { defineCommand, PROFILE_OPTIONS } from "./command";
import { withOwnOutput } from "./own-output";

const HELP = {
  summary: "Starts the language server, for an editor.",
  options: {
    stdio: { type: "boolean", help: "Speaks over the standard input and output, which is the only way" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, (values) =>
  withOwnOutput((output) => serveLanguage(process.stdin, output, profileArguments(values))),
);
