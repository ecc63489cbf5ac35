import { readDescription } from "../../openapi/reading/description";
import { readInput } from "../../project/settings/data-files";
import { settings } from "../../project/settings/global";
import { count, indent, reveal } from "../../text/words";
import { type Coverage, coverageOf } from "../../tools/openapi/coverage";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "../command";
import { projectContracts } from "./contracts";

const WORDS = { body: "whole body", status: "status only", no: "not covered" };

const HELP = {
  summary: "Lists which responses of an OpenAPI file the contracts cover. It needs no server.",
  operands: "[FILE] [PATHS…]",
  options: {
    min: { type: "string", value: "PERCENT", default: "0", help: "Exits with 1 if coverage is below this percentage" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, positionals) => {
  const least = Number(/^\d+(?:\.\d+)?(?=%?$)/.exec(values.min)?.[0]);
  if (!(least <= 100)) throw new Error(`--min takes a percentage from 0 to 100, and ${values.min} is not one.`);
  const [named, ...paths] = /\.(?:json|ya?ml)$/i.test(positionals[0] ?? "") ? positionals : [undefined, ...positionals];
  const contracts = await projectContracts(values, paths as string[]);
  const file = named ?? settings().openapi;
  if (file === undefined) throw new Error("Name the description, as in: coverage api.yaml");
  const result = coverageOf(readDescription(readInput(file)), contracts, settings().baseUrl);
  console.log(reveal(print(result)));
  if (result.percent >= least) return FINE;
  console.log(`That is below the minimum of ${least}%.`);
  return FINDINGS;
});

function print({ file, rows, lacking, complete, percent }: Coverage): string {
  const width = Math.max(
    0,
    ...rows.map(({ method, path }) => `${method} ${path}`.length).filter((length) => length <= 60),
  );
  const lines = rows.map(
    ({ method, path, status, covered }) =>
      `${`${method} ${path}`.padEnd(width)}   ${status.padEnd(7)}   ${WORDS[covered]}`,
  );
  const lacks = lacking.map(
    ({ request, status, file, line }) => `${request}${status ? ` answering ${status}` : ""}   ${file}:${line}`,
  );
  const tally = Object.entries(WORDS).map(
    ([level, words]) => `${rows.filter(({ covered }) => covered === level).length} ${words}`,
  );
  const bodiless = complete - rows.filter(({ covered }) => covered === "body").length;
  return [
    lines.join("\n"),
    lacks.length > 0 && `In the contracts, but not in ${file}:\n\n${indent(lacks.join("\n"))}`,
    `${count(rows.length, "response")}: ${tally.join(", ")}.\n${percent}% are fully covered${bodiless > 0 ? `, counting ${bodiless} with no body to check` : ""}.`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
