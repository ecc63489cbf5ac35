import { test } from "node:test";
import { expect } from "chai";
import { Project, SUPPORT } from "../helpers/project.mjs";
import { closedPort, startServer } from "../helpers/server.mjs";

const SERVER = `require("node:fs").appendFileSync("starts", "started\\n");
  require("node:http").createServer((_, response) => response.end(JSON.stringify({ stage: process.env.STAGE })))
    .listen(process.argv[2], "127.0.0.1");`;
const feature = (check = 'the response at "stage" should be "test"') =>
  `Feature: F\n${["A", "B", "C"].map((name) => `Scenario: ${name}\nWhen I GET "/"\nThen ${check}`).join("\n")}`;

function projectWith(settings, files = {}) {
  return new Project({
    "server.cjs": SERVER,
    starts: "",
    ".env.test": "STAGE=test\n",
    "features/a.feature": feature(),
    "features/support.mjs": `${SUPPORT}configure(${JSON.stringify(settings)});`,
    ...files,
  });
}
const serving = (baseUrl) => ({
  baseUrl,
  envFile: ".env.test",
  server: { command: `node server.cjs ${new URL(baseUrl).port}` },
});
const isListening = (url) => fetch(url).then(Boolean, () => false);

test("one server, with the variables of envFile, serves all the workers and ends with the run", async () => {
  const url = await closedPort();
  const project = projectWith(serving(url));
  const { code, output } = await project.cucumber(["--parallel", "2"]);
  expect(code, output).to.equal(0);
  expect([project.read("starts"), await isListening(url)]).to.eql(["started\n", false]);
});

test("the real environment wins over envFile", async () => {
  const { output } = await projectWith(serving(await closedPort())).cucumber([], { env: { STAGE: "real" } });
  expect(output).to.include("3 failed").and.include('"real"');
});

test("a server that answers already is used and left running", async () => {
  const { url } = await startServer();
  const project = projectWith(serving(url), { "features/a.feature": feature("the response status should be 200") });
  expect((await project.cucumber()).code).to.equal(0);
  expect([project.read("starts"), await isListening(url)]).to.eql(["", true]);
});

test("a server that exits, or never answers, fails the run with its last output", async () => {
  const baseUrl = await closedPort();
  const exits = await projectWith({ baseUrl, server: { command: "echo no database; exit 3" } }).cucumber();
  expect(exits.code).to.equal(1);
  expect(exits.output).to.include("Its last output").and.include("  no database");
  const hangs = await projectWith({ baseUrl, server: { command: "sleep 60", timeout: 500 } }).cucumber();
  expect(hangs.code).to.equal(1);
  expect(hangs.output).to.include(`was not ready at ${baseUrl}/ within 500 ms: nothing answered`);
});

test("commands that need no server never start it", async () => {
  const project = projectWith(serving(await closedPort()));
  for (const command of ["check", "export"]) expect((await project.command([command])).code).to.equal(0);
  expect(project.read("starts")).to.equal("");
});

test("a scenario tagged @writes:existing is skipped, with the reason, unless the setting allows it", async () => {
  const api = await startServer();
  const files = { "features/a.feature": 'Feature: F\n@writes:existing\nScenario: S\nWhen I DELETE "/teams/1"' };
  const { output } = await projectWith({ baseUrl: api.url }, files).cucumber();
  expect(output).to.include("1 skipped").and.include("writeExisting: true");
  expect(api.received("/teams")).to.eql([]);
  expect((await projectWith({ baseUrl: api.url, writeExisting: true }, files).cucumber()).output).to.include(
    "1 passed",
  );
  expect(api.received("/teams")).to.have.length(1);
});

test("discoverPlugins uses the dependencies that are named as plugins, and only when it is set", async () => {
  const { url: baseUrl } = await startServer();
  const files = {
    "package.json": '{ "devDependencies": { "@shop/cucumber-contracts-plugin-yes": "1" } }',
    "node_modules/@shop/cucumber-contracts-plugin-yes/index.js":
      'module.exports = { name: "yes", wildcards: { Yes: (value) => value === true } };',
    "features/a.feature": feature('the response at "ok" should be Wildcard(Yes)'),
  };
  expect((await projectWith({ baseUrl, discoverPlugins: true }, files).cucumber()).output).to.include("3 passed");
  expect((await projectWith({ baseUrl }, files).cucumber()).output).to.include("3 failed");
});
