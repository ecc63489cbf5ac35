// Whole runs, beside other ways to check the same API.
import { spawnSync } from "node:child_process";
import { median, printTable, samplesInTurns } from "./measure.mjs";
import { NAMES, startApi, workload } from "./workload/index.mjs";
import { TOOLS } from "./workload/tools.mjs";

const ROUNDS = 15;
/** The tools outside Cucumber take several times as long, so fewer rounds tell enough. */
const TOOL_ROUNDS = 3;

const tools = Object.keys(TOOLS).filter((name) => !spawnSync(TOOLS[name].command, ["--help"]).error);
const api = await startApi();

async function secondsOf(names, size, rounds) {
  const measures = Object.fromEntries(names.map((name) => [name, workload(name, size, api).measure]));
  const samples = Object.entries(await samplesInTurns(measures, rounds));
  return Object.fromEntries(samples.map(([name, results]) => [name, results.map(({ seconds }) => seconds)]));
}

/** Each ratio is taken within one round, since the machine's speed drifts between rounds. */
function rowsFor(seconds) {
  return Object.entries(seconds).map(([name, times]) => {
    const ratios = seconds.initialised.map((ours, round) => ours / times[round]).sort((left, right) => left - right);
    const quartiles = [0.25, 0.75].map((share) => ratios[Math.floor(ratios.length * share)].toFixed(2));
    return [NAMES[name], median(times), median(ratios), quartiles.join(" to ")];
  });
}

for (const [title, size] of Object.entries({ "1,000 scenarios": 1000, "One scenario": 1 })) {
  const rows = rowsFor(
    await secondsOf(["initialised", "reporting", "contracts", "pactum", "undici", "floor"], size, ROUNDS),
  );
  rows.push(...rowsFor(await secondsOf(["initialised", ...tools], size, TOOL_ROUNDS)).slice(1));
  printTable(title, ["", "seconds", "ours as `init` sets it up, to this", "middle half"], rows);
}
for (const [name, { command }] of Object.entries(TOOLS))
  if (!tools.includes(name)) console.log(`\n${command} is not on the PATH, so ${NAMES[name]} was left out.`);
api.stop();
