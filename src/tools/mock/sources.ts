import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { IRunConfiguration } from "@cucumber/cucumber/api";
import { type Contract, contractsIn } from "../../contract/contract";
import { shapeFiles } from "../../project/definitions/definitions";
import { readSource } from "../../project/settings/files";
import { addSettings, settings } from "../../project/settings/global";
import { vocabulary } from "../../steps/vocabulary";
import { TemplateError } from "../../template/syntax/error";
import { messageOf } from "../../text/words";
import { survey } from "../check/survey";

export interface Reading {
  contracts: Contract[];
  /** The folders that hold the features, and the files that they read. */
  folders: Set<string>;
}

/** Reads the features that Cucumber would run, without a run. It throws if they have a mistake. */
export async function readContracts(sources: IRunConfiguration["sources"]): Promise<Reading> {
  const { loadSources } = require("@cucumber/cucumber/api") as typeof import("@cucumber/cucumber/api");
  const { plan, errors } = await loadSources({ ...sources, order: "defined" });
  if (errors.length > 0)
    throw new Error(
      errors
        .map(
          ({ uri, location, message }) =>
            `${uri}:${location?.line ?? 1}:${location?.column ?? 1}: ${message.replace(/^\(\d+:\d+\): /, "")}`,
        )
        .join("\n"),
    );
  if (plan.length === 0) throw new Error("No scenarios were found. To set up a project: npx cucumber-contracts init");
  // Shapes are read once for each state of the settings.
  addSettings({});
  const chosen = new Set(plan.map(({ uri, name }) => `${uri} ${name}`));
  const files = [...new Set(plan.map(({ uri }) => uri))];
  const contracts = files
    .flatMap((file) => contractsIn(file, readSource(file).text, vocabulary()))
    .filter(({ file, name }) => chosen.has(`${file} ${name}`));
  const steps = contracts.filter(({ tags }) => !tags.includes("@skip")).flatMap((contract) => survey(contract));
  const mistakes = steps.flatMap(({ mistakes, mistake, file, line, column }) =>
    mistakes.flatMap((error) =>
      error instanceof TemplateError
        ? error.message
        : error === mistake
          ? `${file}:${line}:${column}: ${messageOf(error)}`
          : [],
    ),
  );
  if (mistakes.length > 0) throw new Error([...new Set(mistakes)].join("\n\n"));
  const shapes = [
    join(settings().shapes ?? "features/shapes", "any"),
    ...Array.from(shapeFiles().values(), ({ file }) => file),
  ];
  return {
    contracts,
    folders: new Set(
      [...files, ...shapes, ...steps.flatMap(({ reads }) => [...reads].filter((key) => key.includes(".")))].map(
        (file) => dirname(file),
      ),
    ),
  };
}

/** Changes when a feature, a shape or a data file does, in these folders or in one just below them. */
export function stampOf(folders: Set<string>): string {
  const stamps = (folder: string, depth: number): string[] => {
    try {
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory())
          return depth > 0 && !/^\.|^node_modules$/.test(entry.name) ? stamps(path, depth - 1) : [];
        const stats = /\.(?:feature(?:\.md)?|json5?|ya?ml)$/.test(path)
          ? statSync(path, { throwIfNoEntry: false })
          : undefined;
        return stats ? `${path} ${stats.mtimeMs} ${stats.size}` : [];
      });
    } catch {
      return [];
    }
  };
  return String([...folders].flatMap((folder) => stamps(folder, 1)));
}
