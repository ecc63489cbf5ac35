// node bench/stability/growth.mjs [SMALL]
// What ten times the size costs the whole `update` command.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { Project, SUPPORT } from "../../test/helpers/project.mjs";
import { printTable } from "../measure.mjs";

const range = (size, make) => Array.from({ length: size }, (_, index) => make(index));
const word = (index) => `f${index.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`;
const fields = (size, make = (index) => index) =>
  Object.fromEntries(range(size, (index) => [word(index), make(index)]));
const records = (size, from = 0) =>
  range(size, (index) => ({ id: index + from, name: `Customer ${word(index + from)}` }));
const written = (value) => JSON.stringify(value, null, 2);

// Each gives the contract, the body of the nth request, and the flags.
const CASES = {
  "New fields": (size) => ["{\n  a: 1,\n}", () => ({ a: 1, ...fields(size) })],
  "New fields, on one line": (size) => ["{ a: 1 }", () => ({ a: 1, ...fields(size) })],
  "Removed fields": (size) => [written({ a: 1, ...fields(size) }), () => ({ a: 1 })],
  "Changed values": (size) => [written(fields(size)), () => fields(size, (index) => index + 1)],
  "New items": (size) => ["[\n  0,\n]", () => range(size, (index) => index)],
  "Recording unlike fields": (size) => ["", () => fields(size, (index) => (index % 2 ? index : word(index)))],
  "`--samples 3` of records": (size) => ["", (nth) => records(size + nth, nth), "--samples=3"],
  "`--loosen` of records": (size) => [written(records(size)), () => records(size + 1, 1), "--loosen"],
  "`--shapes` of records": (size) => [written(records(size)), () => records(size), "--shapes"],
};

async function secondsFor([template, bodyOf, ...flags]) {
  let nth = 0;
  const server = createServer((_, response) => response.end(JSON.stringify(bodyOf(nth++)))).listen(0, "127.0.0.1");
  await once(server, "listening");
  const project = new Project({
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "http://127.0.0.1:${server.address().port}" });`,
    "features/a.feature": `Feature: F\nScenario: S\n* I GET "/customers"\n* the response should match:\n"""\n${template}\n"""\n`,
  });
  const started = performance.now();
  const { code, output } = await project.command(["update", ...flags]);
  const seconds = (performance.now() - started) / 1000;
  server.close();
  assert.equal(code, 0, output.slice(-1000));
  return seconds;
}

const small = Number(process.argv[2] ?? 1000);
const rows = [];
for (const [name, make] of Object.entries(CASES)) {
  const [one, ten] = [await secondsFor(make(small)), await secondsFor(make(small * 10))];
  rows.push([name, one, ten, ten / one]);
}
printTable("`update` at ten times the size", ["", `${small} (s)`, `${small * 10} (s)`, "ratio"], rows);
