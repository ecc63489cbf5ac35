// Every command on GitHub's description. OCTOKIT is a folder in which @octokit/openapi is installed.
import { readFileSync } from "node:fs";
import { costsOf } from "./description.mjs";
import { printTable } from "./measure.mjs";

if (process.env.OCTOKIT) {
  const description = readFileSync(
    `${process.env.OCTOKIT}/node_modules/@octokit/openapi/generated/api.github.com.json`,
  );
  const shape = "features/shapes/SimpleUser.json5";
  const change = (project) =>
    project.write({ [shape]: project.read(shape).replace("login: Wildcard(String)", "login: Wildcard(Integer)") });
  const costs = await costsOf(description, { change, feature: "features/issues.feature", heap: 1500 });
  printTable(
    "GitHub's description",
    ["", "CPU seconds", "peak MB", ""],
    Object.entries(costs).map(([name, { seconds = "out of memory", megabytes = "", totals = "" }]) => [
      name,
      seconds,
      megabytes,
      totals,
    ]),
  );
} else console.log("\nOCTOKIT is not set, so GitHub's description was left out.");
