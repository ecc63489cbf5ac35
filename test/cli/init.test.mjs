import { existsSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { expectGolden } from "../helpers/golden.mjs";
import { FORMATTER, Project, SUMMARY } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";

const api = await startServer({ "/v1/": json({ name: "Blog" }) });

for (const [kind, files] of Object.entries({
  "an empty folder": {},
  "a CommonJS project": { "package.json": '{ "name": "x" }' },
  "an ES module project": { "package.json": '{ "type": "module" }' },
})) {
  test(`init, update and cucumber-js take ${kind} to a passing contract and its book`, async () => {
    const project = new Project(files);
    const { code, output } = await project.command(["init", "--url", `${api.url}/v1`]);
    expect([code, output.trim().split("\n").at(-1)]).to.eql([0, "  npx cucumber-contracts update"]);
    expect((await project.command(["update"])).code).to.equal(0);
    expect(project.read("features/first.feature")).to.include('name: "Blog"');
    // Cucumber finds a formatter from its own real folder, and here that is a link into the checkout.
    project.write({
      "cucumber.js": project
        .read("cucumber.js")
        .replace("cucumber-contracts/report", FORMATTER)
        .replace("cucumber-contracts/summary", SUMMARY),
    });
    expect((await project.cucumber()).output).to.include("1 scenario (1 passed)");
    expect(project.read("reports/contracts.html")).to.include("My first contract");

    const glue = JSON.parse(project.read(".vscode/settings.json"))["cucumber.glue"].at(-1);
    expect(readdirSync(project.path(glue.replace("/*.ts", "")))).to.include("request.ts");
  });
}

test("init overwrites nothing, and says what to add", async () => {
  const files = {
    "package.json": "{}",
    "cucumber.yaml": "default: {}",
    "features/first.feature": "Feature: Mine",
    ".vscode/settings.json": "// mine\n{}",
  };
  const project = new Project(files);
  expectGolden("command/init", (await project.command(["init"])).output);
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).to.equal(text);
  expect(existsSync(project.path("cucumber.js"))).to.equal(false);
});

test("init in a TypeScript project writes TypeScript, for the runner that the project has", async () => {
  const setUp = async (manifest) => {
    const project = new Project({ "package.json": JSON.stringify(manifest), "tsconfig.json": "{}" });
    const { output } = await project.command(["init"]);
    return { project, written: `${output}${project.read("cucumber.js")}` };
  };
  expect((await setUp({ devDependencies: { tsx: "4" } })).written).to.match(
    /contracts\.ts\n.*requireModule: \["tsx"\],/s,
  );
  expect((await setUp({ devDependencies: { "ts-node": "10" } })).written).to.include('"ts-node/register"');
  for (const type of ["module", "commonjs"]) {
    const { project, written } = await setUp({ type });
    expect(written).to.match(/contracts\.m?ts\n.*install tsx/s);
    expect((await project.command(["check"])).output)
      .to.include("not recorded yet")
      .and.include("1 mistake");
  }
});
