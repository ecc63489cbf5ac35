import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { expectGolden } from "../../helpers/golden.mjs";
import { Project, ROOT } from "../../helpers/project.mjs";
import { PASSWORD, serve, shop } from "./shop.mjs";

/** Runs the contracts twice against one mock, the second time in another order, and gives what it printed at its start. */
async function expectOnlyTheListedToFail(project) {
  const mock = await serve(project);
  const [start] = await mock.printed(/\d+ endpoints:.*\n\n$/s);
  const listed = start.match(/cannot be served:\n(.*?)\n\n/s)[1].match(/(?<=^ {2})\S.*(?= \()/gm);
  try {
    for (const order of ["defined", "random:7"]) {
      const env = { CONTRACTS_BASE_URL: mock.url, SHOP_PASSWORD: PASSWORD };
      const { stdout } = await project.cucumber(["--order", order, "--format", "json"], { env });
      const scenarios = JSON.parse(stdout).flatMap(({ elements }) => elements);
      const failing = scenarios.filter(({ steps }) => steps.some(({ result }) => result.status !== "passed"));
      expect(failing.map(({ name }) => name)).to.have.members(listed);
      expect(scenarios.length).to.be.above(listed.length * 4);
    }
  } finally {
    await mock.stop();
  }
  return start;
}

test("each example passes against the mock, run after run, or is listed", async () => {
  const project = new Project();
  for (const name of ["features", "cucumber.js"]) cpSync(join(ROOT, name), project.path(name), { recursive: true });
  for (const name of ["graphql", "json-server", "selfsigned"])
    symlinkSync(join(ROOT, "node_modules", name), project.path(`node_modules/${name}`));
  const start = await expectOnlyTheListedToFail(project);
  expect(start).to.include("4 scenarios cannot be served:\n  A subscriber is told of a new comment");
});

test("so does each contract of a shop, where some undo what others need", async () => {
  expectGolden("mock/start", await expectOnlyTheListedToFail(shop()));
});

const ENDPOINT =
  'Feature: F\n  Scenario: Ping\n    When I GET "/ping"\n    Then the response at "n" should be Wildcard(Seven)\n';
const SEVEN = `import "cucumber-contracts/steps";
import { configure, defineWildcard } from "cucumber-contracts/support";
defineWildcard("Seven", { test: (value) => value === 7, example: 7 });`;

test("createMock works in a plain node:test file, with the project's support code", async () => {
  const { code, output } = await new Project({
    "features/ping.feature": ENDPOINT,
    "features/support/index.mjs": SEVEN,
    "page.test.mjs": `import assert from "node:assert/strict";
      import { test } from "node:test";
      import { createMock } from "cucumber-contracts/mock";
      for (const name of ["one", "another"]) test(name, async () => {
        const mock = await createMock();
        assert.deepEqual(await (await fetch(mock.url + "/ping")).json(), { n: 7 });
        assert.deepEqual([mock.endpoints, mock.unserved], [["GET /ping"], []]);
        await mock.close();
        await assert.rejects(fetch(mock.url + "/ping"));
      });`,
  }).run(process.execPath, ["--test-reporter=tap", "page.test.mjs"]);
  expect([code, output.match(/^# pass.*/m)?.[0]], output).to.eql([0, "# pass 2"]);
});

test("createMock works inside a running Cucumber", async () => {
  const { output } = await new Project({
    "features/ping.feature": ENDPOINT,
    "features/support/index.mjs": `${SEVEN}
      import { After, Before } from "@cucumber/cucumber";
      import { createMock } from "cucumber-contracts/mock";
      let mock;
      Before({ timeout: 60000 }, async () => {
        mock = await createMock({ paths: ["features/ping.feature"] });
        configure({ baseUrl: mock.url });
      });
      After(() => mock.close());`,
  }).cucumber();
  expect(output).to.include("1 scenario (1 passed)");
});
