// What ten times the size costs, where a naive matcher would be quadratic or exponential.
import assert from "node:assert/strict";
import { GCProfiler } from "node:v8";
import { formatDifferences, match } from "cucumber-contracts";
import { inTurns, printTable, timed } from "./measure.mjs";

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const records = (size) => range(size, (id) => ({ id, name: `Customer ${id}`, tags: ["a", "b"] }));
const shuffled = (list) => range(list.length, (index) => list[(index * 7919) % list.length]);
const edited = (list) =>
  list
    .with(list.length >> 1, { id: -2 })
    .toSpliced(list.length >> 2, 1)
    .toSpliced(9, 0, { id: -1 });

const CHAIN =
  "OneOf({ next: Wildcard(Chain), a: 1 }, { next: Wildcard(Chain), b: 1 }, { next: Wildcard(Chain) }, null)";

// Each gives the template, the value, and whether they match.
const CASES = {
  "`Each`, failing in every item": (size) => [
    "Each({ id: Wildcard(String), name: Wildcard, tags: Wildcard })",
    records(size),
    false,
  ],
  "An aligned diff with three edits": (size) => [JSON.stringify(records(size)), edited(records(size)), false],
  "`Unordered`, matching": (size) => [`Unordered(${JSON.stringify(records(size))})`, shuffled(records(size)), true],
  "`Unordered` with three edits": (size) => [
    `Unordered(${JSON.stringify(records(size))})`,
    edited(shuffled(records(size))),
    false,
  ],
  "50 gaps, failing": (size) => [`[${"..., 1, ".repeat(50)}..., 2, ...]`, range(size, () => 1), false],
  "`OneOf` nested 30 deep in each 100 items, failing": (size) => [
    "Each(Wildcard(Chain))",
    range(size / 100, () => range(30, () => 0).reduce((next) => ({ next }), "end")),
    false,
  ],
  "`Text` with 50 gaps, failing": (size) => [`Text("${"...a".repeat(50)}...b...")`, "a ".repeat(size * 50), false],
};

let runs = 0;

function measure([template, actual, expected]) {
  const run = () => {
    // A new comment each time keeps the cache of parsed templates out of the figures.
    const { ok, differences } = match(`${template} // ${runs++}`, actual, { shapes: { Chain: CHAIN } });
    assert.equal(ok, expected);
    formatDifferences(differences, { actual });
  };
  const { ms } = timed(run);
  return { ms, bytes: allocatedBy(run) };
}

function allocatedBy(action) {
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.memoryUsage().heapUsed;
  action();
  const kept = process.memoryUsage().heapUsed - before;
  const freed = ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  return profiler.stop().statistics.reduce((sum, collection) => sum + freed(collection), kept);
}

const rows = [];
for (const [name, make] of Object.entries(CASES)) {
  const inputs = { small: make(1000), large: make(10_000) };
  const { small, large } = await inTurns({ small: () => measure(inputs.small), large: () => measure(inputs.large) }, 9);
  rows.push([name, small.ms, large.ms, large.ms / small.ms, large.bytes / small.bytes]);
}
printTable("Ten times the size", ["", "1,000 (ms)", "10,000 (ms)", "time ratio", "memory ratio"], rows);
