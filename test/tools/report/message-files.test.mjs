import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { shopProject, steadyWords, wordsOf } from "../../helpers/book.mjs";
import { expectGolden } from "../../helpers/golden.mjs";
import { ROOT } from "../../helpers/project.mjs";
import { inTurn, json } from "../../helpers/server.mjs";

const { api, project } = await shopProject();

async function bookOf(...files) {
  const { code, output } = await project.command(["report", "--out", "out.html", ...files]);
  return { code, output, page: code < 2 ? project.read("out.html") : "" };
}

async function run(file, ...args) {
  await project.cucumber([...args, "--format", `message:${file}`]);
  return project.read(file);
}

const green = await run("green.ndjson", "--name", "^Sign in|^Read an order");

test("shards merge into the book of a whole run, and an absent one is noticed", async () => {
  await Promise.all([run("1.ndjson", "--shard", "1/2"), run("2.ndjson", "--shard", "2/2", "--parallel", "2")]);
  expect(steadyWords((await bookOf("2.ndjson", "1.ndjson")).page)).to.equal(steadyWords(project.read("book.html")));
  expect(wordsOf((await bookOf("1.ndjson")).page)).to.include("4 other promises were left out");
});

test("a whole file of passing scenarios is green, however it was saved", async () => {
  project.write({
    "marked.ndjson": `\ufeff${green.replaceAll("\n", "\r\n")}\r\n`,
    "utf16.ndjson": Buffer.from(`\ufeff${green}`, "utf16le"),
  });
  for (const file of ["green.ndjson", "marked.ndjson", "utf16.ndjson"]) {
    expect(await bookOf(file), file).to.include({ code: 0, output: "Wrote out.html. All 3 promises hold.\n" });
  }
});

test("a cut-off or damaged file is incomplete, never green", async () => {
  const lines = green.trimEnd().split("\n");
  const without = (type) =>
    lines
      .toSpliced(
        lines.findLastIndex((line) => line.startsWith(`{"${type}"`)),
        1,
      )
      .join("\n");
  for (const [how, text] of Object.entries({
    empty: "",
    "within the first line": green.slice(0, 5),
    "before any scenario": lines.slice(0, 4).join("\n"),
    "within a scenario": lines.slice(0, -5).join("\n"),
    "within the last line": green.slice(0, -9),
    "before the last line": without("testRunFinished"),
    "a lost result": without("testStepFinished"),
    "a lost start": without("testCaseStarted"),
    "a lost plan": without("testCase"),
    "a garbled line": lines.with(-3, "{oops").join("\n"),
  })) {
    project.write({ "cut.ndjson": text });
    const { code, page } = await bookOf("cut.ndjson");
    expect([code, /id="summary" class="(\w+)"/.exec(page)?.[1]], how).to.eql([1, "unfinished"]);
    expect(wordsOf(page), how).to.include("Incomplete");
  }
  expect((await bookOf("green.ndjson", "cut.ndjson")).code).to.equal(1);
});

test("two runs appended to one file are both read", async () => {
  project.write({
    "both.ndjson": project.read("run.ndjson") + green,
    "half.ndjson": green + green.slice(0, green.indexOf('{"testCase"')),
  });
  expect((await bookOf("both.ndjson")).output).to.include("4 of 8 promises hold, and 2 are broken");
  expect((await bookOf("half.ndjson")).output).to.include("Incomplete");
});

test("a dry run holds no promise", async () => {
  await run("dry.ndjson", "--dry-run");
  expect((await bookOf("dry.ndjson")).output).to.include("0 of 8 promises hold");
});

test("a retried scenario has its last result, and one that ran on two machines its worse", async () => {
  const { "/orders/7": good } = api.routes;
  api.routes["/orders/7"] = inTurn(json({}), json({}), good);
  await run("bad.ndjson", "--name", "^Read an order");
  await run("retried.ndjson", "--name", "^Read an order", "--retry", "1");
  expect((await bookOf("retried.ndjson")).output).to.include("1 of 1 promise holds.");
  expect((await bookOf("retried.ndjson", "bad.ndjson")).output).to.include("1 is broken");
  expect((await bookOf("bad.ndjson", "retried.ndjson")).output).to.include("1 is broken");
});

test("a hook that fails after the last scenario is not hidden", async () => {
  project.write({
    "hook.mjs": 'import { AfterAll } from "@cucumber/cucumber"; AfterAll(() => { throw new Error("x"); });',
  });
  await run("hook.ndjson", "--name", "^Read an order", "--import", "hook.mjs", "--import", "features/support.mjs");
  const { code, output } = await bookOf("hook.ndjson");
  expect(code).to.equal(1);
  expect(output).to.include("Incomplete");
});

test("a newer format is refused by name", async () => {
  const [older, newer] = ['{"version":1', '{"version":2'].map((start) => Buffer.from(start).toString("base64"));
  project.write({ "newer.ndjson": green.replaceAll(older, newer) });
  const { code, output } = await bookOf("newer.ndjson");
  expect(code).to.equal(2);
  expect(output).to.include("format 2. Upgrade cucumber-contracts");
});

// Releases wrote these files, and users keep such files. They are never regenerated.
for (const [name, release] of [
  ["format-1", "031d48b"],
  ["format-1-orders", "3c109c7"],
]) {
  test(`a message file that was stored by ${release} opens whole`, async () => {
    project.write({ "stored.ndjson": readFileSync(join(ROOT, `test/book/${name}.ndjson`)) });
    expectGolden(`book/${name}`, wordsOf((await bookOf("stored.ndjson")).page));
  });
}
