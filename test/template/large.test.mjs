import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { expect } from "chai";
import { formatDifferences, match } from "cucumber-contracts";
import { bindTemplate } from "../../dist/template/bind/binder.js";
import { runTemplate } from "../../dist/template/match/run.js";
import { compareValues } from "../../dist/template/match/same.js";
import { countDifferences } from "../../dist/template/match/tally.js";
import { ROOT } from "../helpers/project.mjs";

const range = (length, make) => Array.from({ length }, (_, index) => make(index));

const FAILURES = {
  "one fault in every item": ["Each({ id: Wildcard(String), a: 1 })", range(5000, (id) => ({ id }))],
  "a fault that first shows late": [
    "Each({ a: 1 })",
    [...range(5000, () => ({ a: 2 })), { a: 1, b: 1 }, { a: 1, b: 1 }],
  ],
  "another fault in each item": ["Each({ a: 1 })", range(5000, (id) => ({ [`key${id}`]: 1 }))],
  "extra items": ["[]", range(5000, (id) => id)],
};

for (const [title, [text, value]] of Object.entries(FAILURES)) {
  test(`few differences are kept, and they list as all of them do: ${title}`, () => {
    const all = match(text, value).differences;
    const kept = runTemplate(bindTemplate({ text }, {}), value).findings.map((finding) => finding.difference);
    expect(all).to.have.length.of.at.least(5000);
    expect(kept).to.have.length.of.at.most(2000);
    expect(countDifferences(kept)).to.equal(all.length);
    expect(formatDifferences(kept).split("\n\n")[0]).to.equal(formatDifferences(all).split("\n\n")[0]);
    expect(formatDifferences(kept, { actual: value })).not.to.include("matching");
  });
}

test("a comparison of values counts the differences of every list and of wide objects", () => {
  const body = (n) => ({
    one: range(2500, (id) => ({ id, n })),
    two: Object.fromEntries(range(2500, (id) => [`key${id}`, n])),
    [`only${n}`]: n,
  });
  const differences = compareValues(body(1), body(2));
  expect([differences.length, countDifferences(differences)]).to.eql([2000, 5002]);
  expect(compareValues(body(1), body(1))).to.eql([]);
});

test("two large values are compared in little memory", () => {
  const script = `
    const body = () => Array.from({ length: 50000 }, (_, id) => ({ id, name: "a", at: { city: "b", zip: id } }));
    const paths = require("./dist/template/match/same").compareValues(body(), [...body(), 1]).map(({ path }) => path);
    console.log(paths.join());`;
  const output = execFileSync(process.execPath, ["--max-old-space-size=120", "-e", script], { cwd: ROOT });
  expect(String(output)).to.equal("$[50000]\n");
});
