import { existsSync } from "node:fs";
import { stringify } from "../../json/print";
import { readManifest } from "../../project/manifest";
import { writeFiles } from "../../project/write";
import { count, indent } from "../../text/words";
import { exportContracts } from "../../tools/openapi/export/document";
import { toYaml } from "../../tools/openapi/export/yaml";
import { profileArguments } from "../../tools/workspace/configuration";
import { Workspace } from "../../tools/workspace/workspace";
import { defineCommand, FINE, PROFILE_OPTIONS } from "../command";

const HELP = {
  summary: "Writes the contracts as OpenAPI 3.1. It needs no server.",
  operands: "[PATHS…]",
  options: {
    out: {
      type: "string",
      short: "o",
      value: "FILE",
      help: "The file to write, as YAML or JSON by its ending. Default: openapi.yaml",
    },
    title: { type: "string", value: "TEXT", help: "The API's title. Default: the name in package.json" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, positionals) => {
  const { out = "openapi.yaml" } = values;
  // A file of the usual name may be one that people wrote.
  if (!values.out && existsSync(out)) throw new Error(`${out} exists. To replace it, give --out ${out}`);
  if (!/\.(?:json|ya?ml)$/i.test(out)) throw new Error(`--out must end in .yaml, .yml or .json, and ${out} does not.`);
  const workspace = await Workspace.open(profileArguments(values), positionals);
  const contracts = await workspace.contracts();
  const { name = "API", version = "1.0.0" } = readManifest(workspace.project.files);
  const info = { title: values.title ?? String(name), version: String(version) };
  const { document, operations, leftOut } = exportContracts(contracts, workspace.project, info);

  writeFiles([{ path: out, content: /\.json$/i.test(out) ? `${stringify(document, "  ")}\n` : toYaml(document) }]);
  if (leftOut.length > 0)
    console.log(
      `Left out, since they follow a link, go to another host or use a method that OpenAPI lacks:\n\n${indent(leftOut.join("\n"))}\n`,
    );
  console.log(`Wrote ${count(operations, "operation")} from ${count(contracts.length, "scenario")} to ${out}.`);
  return FINE;
});
