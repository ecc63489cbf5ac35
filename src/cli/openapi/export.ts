import { existsSync, readFileSync } from "node:fs";
import { toHeaderMap } from "../../http/message";
import { stringify } from "../../json/print";
import { ScenarioDefinitions } from "../../project/definitions/definitions";
import { settings } from "../../project/settings/global";
import { writeFiles } from "../../project/write";
import { Secrets } from "../../secrets/secrets";
import { learnWrittenSecrets } from "../../secrets/written-secrets";
import { count, indent } from "../../text/words";
import { exportContracts } from "../../tools/openapi/export/document";
import { toYaml } from "../../tools/openapi/export/yaml";
import { defineCommand, FINE, PROFILE_OPTIONS } from "../command";
import { projectContracts } from "./contracts";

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
  const contracts = await projectContracts(values, positionals);
  const { redact, headers, envelope, baseUrl } = settings();
  const secrecy = new Secrets(redact);
  secrecy.learnHeaders(toHeaderMap(Object.entries(headers)));
  const read = contracts.map((contract) => {
    learnWrittenSecrets(contract.steps, secrecy);
    const definitions = new ScenarioDefinitions(() => contract.file);
    for (const { action, mistake, file, line } of contract.steps) {
      if (mistake) throw new Error(`${file}:${line}: ${mistake.message}`);
      if (action.kind === "defineShape") definitions.addShape(action.name.text, action.template);
    }
    return { contract, definitions };
  });
  const { name = "API", version = "1.0.0" } = existsSync("package.json")
    ? JSON.parse(readFileSync("package.json", "utf8"))
    : {};
  const info = { title: values.title ?? String(name), version: String(version) };
  const { document, operations, leftOut } = exportContracts(read, { info, baseUrl, secrecy, envelope, headers });

  writeFiles([{ path: out, content: /\.json$/i.test(out) ? `${stringify(document, "  ")}\n` : toYaml(document) }]);
  if (leftOut.length > 0)
    console.log(
      `Left out, since they follow a link, go to another host or use a method that OpenAPI lacks:\n\n${indent(leftOut.join("\n"))}\n`,
    );
  console.log(`Wrote ${count(operations, "operation")} from ${count(contracts.length, "scenario")} to ${out}.`);
  return FINE;
});
