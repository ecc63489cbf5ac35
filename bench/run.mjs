// Whole runs, beside other ways to check the same API.
import { spawnSync } from "node:child_process";
import { median, printTable, samplesInTurns } from "./measure.mjs";
import { NAMES, startApi, workload } from "./workload/index.mjs";

const ROUNDS = 41;
/** It takes ten times as long as the others, so fewer rounds tell enough. */
const GABBI_ROUNDS = 3;

const hasGabbi = !spawnSync("gabbi-run", ["--help"]).error;
const api = await startApi();

async function secondsOf(names, size, rounds) {
  const measures = Object.fromEntries(names.map((name) => [name, workload(name, size, api).measure]));
  const samples = Object.entries(await samplesInTurns(measures, rounds));
  return Object.fromEntries(samples.map(([name, results]) => [name, results.map(({ seconds }) => seconds)]));
}

/** Each ratio is taken within one round, since the machine's speed drifts between rounds. */
function rowFor(name, seconds) {
  const ratiosTo = (other) =>
    seconds[name].map((time, round) => time / other[round]).sort((left, right) => left - right);
  const toPactum = ratiosTo(seconds.pactum);
  const quartiles = [0.25, 0.75].map((share) => toPactum[Math.floor(toPactum.length * share)].toFixed(2));
  return [
    NAMES[name],
    median(seconds[name]),
    median(ratiosTo(seconds.floor)),
    median(toPactum),
    quartiles.join(" to "),
  ];
}

for (const [title, size] of Object.entries({ "1,000 scenarios": 1000, "One scenario": 1 })) {
  const seconds = await secondsOf(["floor", "undici", "pactum", "contracts", "initialised"], size, ROUNDS);
  const rows = Object.keys(seconds).map((name) => rowFor(name, seconds));
  if (hasGabbi) rows.push(rowFor("gabbi", await secondsOf(["floor", "pactum", "gabbi"], size, GABBI_ROUNDS)));
  printTable(title, ["", "seconds", "to the floor", "to Pactum", "middle half"], rows);
}
if (!hasGabbi) console.log("\ngabbi-run is not on the PATH, so gabbi was left out.");
api.stop();
