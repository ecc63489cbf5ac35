// What ten times as many scenarios cost in time, memory and connections.
import { inTurns, printTable } from "./measure.mjs";
import { NAMES, startApi, workload } from "./workload/index.mjs";

const api = await startApi();
const runs = ["floor", "contracts", "initialised"].flatMap((name) => [1000, 10_000].map((size) => [name, size]));
const results = await inTurns(Object.fromEntries(runs.map((run) => [run, workload(...run, api).measure])), 3);
api.stop();

printTable(
  "Ten times the scenarios",
  ["", "scenarios", "seconds", "to 1,000", "peak MB", "to the floor", "connections"],
  runs.map(([name, size]) => {
    const { seconds, megabytes, connections } = results[[name, size]];
    const [time, memory] = [seconds / results[[name, 1000]].seconds, megabytes / results[["floor", size]].megabytes];
    return [NAMES[name], size.toLocaleString("en"), seconds, time, megabytes, memory, String(connections)];
  }),
);
