import { test } from "node:test";
import { expect } from "chai";
import { wordsOf } from "../../helpers/book.mjs";
import { FORMATTER, Project, SUMMARY, SUPPORT, withResolvers } from "../../helpers/project.mjs";
import { startServer } from "../../helpers/server.mjs";

const asked = withResolvers();
const api = await startServer({ "/slow": asked.resolve });
const GOOD = 'Feature: A\nScenario: One\nWhen I GET "/a"\nThen the response status should be 200\n';
const OLD = "All 7 promises hold";

function projectWith(files, support = "", formats = `"${SUMMARY}",`) {
  return new Project({
    "cucumber.js": `const { fresh } = require("cucumber-contracts/fresh");
      module.exports = { default: { format: [${formats} ["${FORMATTER}", fresh("book.html")]] } };`,
    "book.html": OLD,
    "features/a.feature": GOOD,
    "features/support.mjs": `${SUPPORT}import { AfterAll, BeforeAll } from "@cucumber/cucumber";
      configure({ baseUrl: "${api.url}" });\n${support}`,
    ...files,
  });
}

const bookOf = (project) => wordsOf(project.read("book.html"));

test("support code that cannot be loaded ends the last book, but not under another command", async () => {
  const project = projectWith({}, "not JavaScript");
  expect((await project.command(["check"])).code).to.equal(2);
  expect(bookOf(project)).to.equal(OLD);
  expect((await project.cucumber()).code).to.equal(1);
  expect(bookOf(project)).to.include("Incomplete").and.include("could not start").and.not.include(OLD);
});

for (const [hook, holding] of [
  ["BeforeAll", 0],
  ["AfterAll", 1],
]) {
  test(`a failing ${hook} leaves a book that says so`, async () => {
    const project = projectWith({}, `${hook}(() => { throw new Error("no database"); });`);
    const { code, output } = await project.cucumber();
    expect([code, output.match(/Error: no database/g)?.length], output).to.eql([1, 1]);
    expect(bookOf(project)).to.include(`Incomplete: so far ${holding} of 1 promise`).and.include("1 hook failed");
  });
}

test("a run that is interrupted leaves a page that says so", async () => {
  const project = projectWith({ "features/a.feature": GOOD.replace("/a", "/slow") });
  const running = project.cucumber();
  await asked.promise;
  running.child.kill("SIGINT");
  expect((await running).code).not.to.equal(0);
  expect(bookOf(project)).to.include("Incomplete").and.include("stopped before its end");
});

const SLIPS = {
  "features/rows.feature": 'Feature: B\nScenario Outline: Two\nWhen I GET "/<a>"\nExamples:\n| a |\n',
  "features/cr.feature": GOOD.replaceAll("\n", "\r"),
  "features/prose.feature": GOOD.replace("Scenario:", "Scenario"),
  "features/stepless.feature": 'Feature: C\nScenario: Three\nwhen I GET "/a"\n',
};

for (const [name, formats] of Object.entries({ "both formatters": undefined, "the book alone": "" })) {
  test(`with ${name}, a slip that no scenario reports fails the run, and is told once`, async () => {
    const project = projectWith(SLIPS, "", formats);
    const { code, output } = await project.cucumber();
    expect(code, output).to.equal(1);
    const places = output.match(/\w+\.feature:\d+:\d+/g).map((place) => place.replace(".feature", ""));
    expect(places).to.have.members(["rows:4:1", "cr:1:1", "prose:3:1", "prose:4:1", "stepless:3:1"]);
    expect(bookOf(project)).to.include("Incomplete").and.include("these Examples have no rows");
  });
}

test("a slip that a scenario failed with is not told again", async () => {
  const { output } = await projectWith({
    "features/a.feature": GOOD.replace("When", 'when I GET "/b"\nWhen'),
  }).cucumber();
  expect(output.match(/read as prose/g)).to.have.length(1);
});

test("a file in UTF-16 is named as that", async () => {
  const project = projectWith({ "features/b.feature": Buffer.from(`\ufeff${GOOD}`, "utf16le") });
  const { code, output } = await project.cucumber();
  expect([code, output.match(/saved as UTF-8/g)?.length], output).to.eql([1, 1]);
  expect(bookOf(project)).to.include("Incomplete");
});

test("a run without slips passes, and its book covers the page that stood in for it", async () => {
  const project = projectWith({});
  expect(await project.cucumber()).to.include({ code: 0, output: ".\n\n1 scenario (1 passed)\n" });
  expect(bookOf(project)).to.include("1 of 1 promise holds").and.not.include("Incomplete");
  expect(project.read("book.html").match(/<!doctype/g)).to.have.length(1);
});
