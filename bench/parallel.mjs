// What a second worker gains when the API is the slow part.
import { inTurns, printTable } from "./measure.mjs";
import { startApi, workload } from "./workload/index.mjs";

const api = await startApi(20);
const results = await inTurns(
  {
    Serial: workload("contracts", 1000, api).measure,
    "`--parallel 2`": workload("contracts", 1000, api, ["--parallel", "2"]).measure,
  },
  3,
);
api.stop();

printTable(
  "1,000 scenarios against an API that takes 20 ms",
  ["", "seconds", "to serial"],
  Object.entries(results).map(([name, { seconds }]) => [name, seconds, seconds / results.Serial.seconds]),
);
