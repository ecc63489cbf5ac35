// What workers gain when the API is the slow part. Run it in a checkout that has the Cucumber to be measured.
import { spawnSync } from "node:child_process";
import { inTurns, printTable } from "./measure.mjs";
import { NAMES, startApi, workload } from "./workload/index.mjs";

const api = await startApi(20);
const withWorkers = (name) => (workers) => [
  `${NAMES[name]}, ${workers > 0 ? `\`--parallel ${workers}\`` : "serial"}`,
  workload(name, 1000, api, ["--parallel", String(workers)]).measure,
];
const results = await inTurns(
  Object.fromEntries([
    ...[0, 2, 4, 6, 8, 12].map(withWorkers("initialised")),
    ...[0, 4, 8].map(withWorkers("reporting")),
    ...(spawnSync("newman", ["--help"]).error ? [] : [[NAMES.newman, workload("newman", 1000, api).measure]]),
  ]),
  Number(process.env.ROUNDS ?? 3),
);
api.stop();

const [serial] = Object.values(results);
printTable(
  "1,000 scenarios against an API that takes 20 ms",
  ["", "seconds", "to ours, serial"],
  Object.entries(results).map(([name, { seconds }]) => [name, seconds, seconds / serial.seconds]),
);
