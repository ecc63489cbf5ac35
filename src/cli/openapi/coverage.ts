import { readDescription, refuseUnknownTags } from "../../openapi/reading/description";
import { plansOf } from "../../plan/planner";
import { readDataFile } from "../../project/data-file";
import { reveal } from "../../text/words";
import { coverageOf } from "../../tools/openapi/coverage";
import { printCoverage } from "../../tools/openapi/print-coverage";
import { profileArguments } from "../../tools/workspace/configuration";
import { Workspace } from "../../tools/workspace/workspace";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "../command";

const HELP = {
  summary: "Lists which responses of an OpenAPI file the contracts cover. It needs no server.",
  operands: "[FILE] [PATHS…]",
  options: {
    min: { type: "string", value: "PERCENT", default: "0", help: "Exits with 1 if coverage is below this percentage" },
    tag: {
      type: "string",
      value: "NAME",
      multiple: true,
      help: "Counts only the operations that have this tag in the file",
    },
    missing: { type: "boolean", help: "Lists only the responses that are not fully covered" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, positionals) => {
  const least = Number(/^\d+(?:\.\d+)?(?=%?$)/.exec(values.min)?.[0]);
  if (!(least <= 100)) throw new Error(`--min takes a percentage from 0 to 100, and ${values.min} is not one.`);
  const [named, ...paths] = /\.(?:json|ya?ml)$/i.test(positionals[0] ?? "") ? positionals : [undefined, ...positionals];
  const workspace = await Workspace.open(profileArguments(values), paths as string[]);
  const { project } = workspace;
  const file = named ?? project.openapi?.file;
  if (file === undefined) throw new Error("Name the description, as in: coverage api.yaml");
  const description = readDescription(readDataFile(project, file));
  refuseUnknownTags(values.tag ?? [], description);
  const result = coverageOf(description, plansOf(await workspace.contracts(), project), values.tag);
  console.log(reveal(printCoverage(result, values.missing)));
  if (result.percent >= least) return FINE;
  console.log(`That is below the minimum of ${least}%.`);
  return FINDINGS;
});
