// Whole runs, beside other ways to check the same API.
import { spawnSync } from "node:child_process";
import { inTurns, printTable } from "./measure.mjs";
import { NAMES, startApi, workload } from "./workload/index.mjs";

const LEAN = 'cucumber-contracts with `attach: "failures"`';
const LEAN_ARGS = ["--world-parameters", '{"contracts":{"attach":"failures"}}'];

const hasGabbi = !spawnSync("gabbi-run", ["--help"]).error;
const contenders = Object.keys(NAMES).filter((name) => name !== "gabbi");
const api = await startApi();

for (const [title, size] of Object.entries({ "1,000 scenarios": 1000, "One scenario": 1 })) {
  const measures = Object.fromEntries(contenders.map((name) => [name, workload(name, size, api).measure]));
  const results = await inTurns({ ...measures, [LEAN]: workload("contracts", size, api, LEAN_ARGS).measure }, 15);
  // It takes ten times as long as the others, so fewer rounds tell enough.
  if (hasGabbi) Object.assign(results, await inTurns({ gabbi: workload("gabbi", size, api).measure }, 3));
  const { floor, pactum } = results;
  const rows = Object.entries(results).map(([name, { seconds }]) => [
    NAMES[name] ?? name,
    seconds,
    seconds / floor.seconds,
    seconds / pactum.seconds,
  ]);
  printTable(title, ["", "seconds", "to the floor", "to Pactum"], rows);
}
if (!hasGabbi) console.log("\ngabbi-run is not on the PATH, so gabbi was left out.");
api.stop();
