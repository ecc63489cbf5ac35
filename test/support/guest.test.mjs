import { test } from "node:test";
import { expect } from "chai";
import { FORMATTER, gherkin as g, Project, SUMMARY, SUPPORT } from "../helpers/project.mjs";
import { inTurn, json, startServer } from "../helpers/server.mjs";
import { envelopesIn, resultsIn } from "../helpers/suite.mjs";

const api = await startServer({
  "/comment": json({ id: "7", karma: 12 }),
  "/dirty": json({}, { headers: { "set-cookie": "left=over" } }),
  "/flaky": inTurn(json({}, { status: 503 }), json({})),
});
const support = (more = "") => ({ "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });${more}` });
const occurrences = (text, part) => text.split(part).length - 1;

test("a failure appears whole, and once, in each of Cucumber's formats", async () => {
  const project = new Project({
    ...support(),
    "features/a.feature": g`
      Feature: F
        Scenario: S
          When I GET "/comment"
          Then the response should match:
            """
            { id: Wildcard(Integer), text: "<b>" }
            """`,
  });
  const formats = ["progress", "summary", "junit", "html", "message"];
  await project.cucumber(formats.flatMap((format) => ["--format", `${format}:${format}.out`]));
  const { message } = resultsIn(project.read("message.out")).get("S");
  const lines = message.split("\n").flatMap((line) => line.trim() || []);
  expect(lines).to.have.length(10);

  for (const format of ["progress", "summary"]) {
    const printed = project.read(`${format}.out`).replace(/^ +/gm, "");
    expect(occurrences(printed.replace(/\n+/g, "\n"), lines.join("\n")), printed).to.equal(1);
    expect(printed).not.to.match(/\+ expected - actual|node_modules|\bat .*\.js/);
  }
  // The message attribute is the failure's label, and its text is what readers of JUnit show.
  const [, failure] = /<failure type="\w+" message="[^"]*">([\s\S]*?)<\/failure>/.exec(project.read("junit.out"));
  expect(occurrences(failure.replaceAll("&lt;", "<").replaceAll("&gt;", ">"), message)).to.equal(1);
  const [, embedded] = /CUCUMBER_MESSAGES = (\[.*\]);/.exec(project.read("html.out"));
  const results = JSON.parse(embedded.replaceAll("\\x3C", "<")).flatMap(
    (each) => each.testStepFinished?.testStepResult ?? [],
  );
  expect(results.flatMap((result) => result.exception?.message ?? [])).to.eql([message]);
});

const DIRTYING = g`
  When I GET "/clean"
  Then the response at "ok" should be Wildcard(Boolean)
  And there is no variable left
  Given the request header "X-Left" is "over"
  And I use the bearer token "left-over"
  And the variable "left" is "over"
  And redirects are followed
  And the query parameters are:
    | left | over |
  When I GET "/dirty"`;

for (const args of [[], ["--parallel", "2"]]) {
  test(`nothing leaks into another scenario or attempt, with ${["--retry", 1, ...args].join(" ")}`, async () => {
    api.routes["/flaky"] = inTurn(json({}, { status: 503 }), json({}));
    const before = api.received("/clean").length;
    const scenario = (name) => `Scenario: ${name}\n${DIRTYING}\nAnd I GET "/flaky"\n`;
    const project = new Project({
      ...support(`Then("there is no variable left", function () {
        if (contract(this).get("left") !== undefined) throw new Error("leaked");
      });`),
      "features/a.feature": `Feature: F\n${[1, 2, 3, 4, 5, 6].map(scenario).join("")}`,
    });
    const { code, output } = await project.cucumber(["--retry", "1", ...args]);
    expect(code, output).to.equal(0);
    const requests = api.received("/clean").slice(before);
    expect(requests).to.have.length(7);
    for (const { url, headers } of requests) {
      expect([url, ...Object.keys(headers)]).to.have.members(["/clean", "host", "connection", "accept", "user-agent"]);
    }
  });
}

test("a project keeps its own World, timeout and parameter types", async () => {
  const project = new Project({
    ...support(`
      import { defineParameterType, setDefaultTimeout, setWorldConstructor } from "@cucumber/cucumber";
      setWorldConstructor(class { mine = "kept"; });
      setDefaultTimeout(500);
      for (const name of ["method", "template", "status", "url", "path"]) defineParameterType({ name, regexp: /x/ });
      Then("the World is mine", function () { if (Object.keys(this).join() !== "mine") throw new Error("changed"); });
      When("I dawdle", () => new Promise((resolve) => setTimeout(resolve, 1500)));`),
    "features/a.feature": g`
      Feature: F
        Scenario: world
          When I GET "/slow"
          Then the World is mine
        Scenario: timeout
          When I dawdle`,
  });
  api.routes["/slow"] = (...args) => setTimeout(json({}), 700, ...args);
  await project.cucumber(["--format", "message:out"]);
  const results = resultsIn(project.read("out"));
  expect(results.get("world").status, results.get("world").message).to.equal("PASSED");
  expect(results.get("timeout").message).to.include("500 milliseconds");
});

test("one group of steps can be taken alone, and the shell steps only on request", async () => {
  const wordings = async (entry) => {
    const project = new Project({
      "features/support.mjs": `import "cucumber-contracts/${entry}";`,
      "features/a.feature": "Feature: F",
    });
    await project.cucumber(["--dry-run", "--format", "message:out"]);
    return envelopesIn(project.read("out")).flatMap((envelope) => envelope.stepDefinition?.pattern.source ?? []);
  };
  expect(await wordings("steps/request"))
    .to.include("I send the request:")
    .and.not.include("the API is at {string}");
  expect(await wordings("steps"))
    .to.include("the API is at {string}")
    .and.not.include("I run {string}");
});

test("the main entry point loads neither Cucumber nor undici", async () => {
  const script = `require("cucumber-contracts").match("{ a: 1 }", { a: 2 });
    console.log(Object.keys(require.cache).filter((file) => /@cucumber|undici/.test(file)).length);`;
  expect((await new Project().run(process.execPath, ["-e", script])).stdout).to.equal("0\n");
});

test("a run loads nothing of OpenAPI, comparing, the mock or the importers", async () => {
  const project = new Project({
    ...support(`import { createRequire } from "node:module";
      process.on("exit", () => console.log(Object.keys(createRequire(import.meta.url).cache).join("\\n")));`),
    "features/a.feature": 'Feature: F\nScenario: S\nWhen I GET "/a"\nThen the response at "ok" should be true',
  });
  const { stdout } = await project.cucumber(["--format", `"${SUMMARY}"`, "--format", `"${FORMATTER}":"book.html"`]);
  expect(stdout).to.include("1 passed").and.include("dist/tools/report/book.js");
  expect(stdout).not.to.match(
    /dist\/(?:openapi|template\/example|tools\/(?:openapi|compare|mock|import)|cli)\/|node_modules\/(?:ajv|acorn|randexp)\//,
  );
});
