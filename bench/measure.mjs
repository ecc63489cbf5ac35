import { cpus } from "node:os";

export const median = (numbers) => numbers.toSorted((left, right) => left - right)[numbers.length >> 1];

/** The results of each measurement. They take turns, so that a slow spell of the machine falls on all alike. */
export async function samplesInTurns(measurements, rounds) {
  const samples = Object.fromEntries(Object.keys(measurements).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(measurements)) samples[name].push(await measure());
  }
  return samples;
}

/** The median of each measurement. */
export async function inTurns(measurements, rounds) {
  const samples = await samplesInTurns(measurements, rounds);
  const medianOf = (results) =>
    Object.fromEntries(Object.keys(results[0]).map((key) => [key, median(results.map((result) => result[key]))]));
  return Object.fromEntries(Object.entries(samples).map(([name, results]) => [name, medianOf(results)]));
}

export function timed(action) {
  globalThis.gc();
  const started = performance.now();
  action();
  return { ms: performance.now() - started };
}

export function printTable(title, heading, rows) {
  const cell = (value) => (typeof value === "number" ? value.toFixed(value < 100 ? 2 : 0) : value);
  const lines = [heading, heading.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}

export function printMachine() {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
}

/** The peak memory and the CPU time of the processes that have ended in a project since the last call. */
export function takeUsage(project) {
  const lines = project
    .read("usage")
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  project.write({ usage: "" });
  return {
    megabytes: Math.max(...lines.map(([megabytes]) => megabytes)),
    seconds: lines.reduce((sum, [, seconds]) => sum + seconds, 0),
  };
}
