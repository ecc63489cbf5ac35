import { test } from "node:test";
import { expect } from "chai";
import { ATTACHMENT_SPY, FORMATTER, Project } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";

const api = await startServer({ "/a": json({}) });
const env = { CONTRACTS_BASE_URL: api.url };

function projectWith(files) {
  return new Project({
    "features/a.feature": 'Feature: F\nScenario: S\nWhen I GET "/a"\nThen the response status should be 200',
    "features/spy.cjs": ATTACHMENT_SPY,
    "features/steps.cjs": 'require("cucumber-contracts/steps");',
    ...files,
  });
}

const KEEPING = '{ "format": ["message:out"] }';
const PROFILES = { "cucumber.json": `{ "default": {}, "ci": ${KEEPING} }` };

const UNREAD = {
  "no configuration": [[]],
  "formats that drop attachments": [
    ["--format", "summary", "--format", "junit:out.xml", "--format", "rerun:@rerun.txt"],
  ],
  "a profile that is not chosen": [[], PROFILES],
  "a CommonJS configuration": [[], { "cucumber.js": 'module.exports = { default: "--format summary" };' }],
  "an ES module configuration": [[], { "cucumber.mjs": 'export default { format: ["summary"] };' }],
};

const READ = {
  "messages on the terminal": [["-fmessage"]],
  "Cucumber's HTML report": [["--format", "html:out"]],
  "the book": [["--format", `"${FORMATTER}":"out"`]],
  "a plugin": [["--plugin", "./plugin.mjs"], { "plugin.mjs": 'export default { type: "plugin", coordinator() {} };' }],
  "the default profile": [[], { "cucumber.yaml": `default: ${KEEPING}` }],
  "--profile ci": [["--profile", "ci"], PROFILES],
  "--profile=ci": [["--profile=ci"], PROFILES],
  "-pci": [["-pci"], PROFILES],
  "-bp ci": [["-bp", "ci"], PROFILES],
  "a configuration elsewhere": [["-c", "conf/c.mjs"], { "conf/c.mjs": `export default ${KEEPING};` }],
  "parallel workers": [["--parallel", "2", "--format", "message:out"]],
  "support code that changes the folder": [
    [],
    { "cucumber.json": `{ "default": ${KEEPING} }`, "features/away.cjs": "process.chdir(__dirname);" },
  ],
};

for (const [cases, attaches] of [
  [UNREAD, false],
  [READ, true],
]) {
  for (const [name, [args, files]] of Object.entries(cases)) {
    test(`a passing scenario attaches ${attaches ? "its record" : "nothing"} with ${name}`, async () => {
      const { code, output, stderr } = await projectWith(files).cucumber(args, { env });
      expect([code, stderr], output).to.eql([0, attaches ? "attached\n" : ""]);
    });
  }
}

test("a run that is published attaches its records", async () => {
  const publishing = { ...env, CUCUMBER_PUBLISH_ENABLED: "true", CUCUMBER_PUBLISH_URL: `${api.url}/reports` };
  expect((await projectWith().cucumber([], { env: publishing })).stderr).to.include("attached");
});

test("a program that runs Cucumber itself is given the records", async () => {
  const project = projectWith({
    "run.mjs": `import { loadConfiguration, runCucumber } from "@cucumber/cucumber/api";
      await runCucumber((await loadConfiguration()).runConfiguration, {}, () => {});`,
  });
  expect((await project.run(process.execPath, ["run.mjs"], { env })).stderr).to.equal("attached\n");
});

for (const [file, start] of [
  ["cucumber.mjs", "export default"],
  ["cucumber.js", "exports.default ="],
]) {
  test(`${file} runs once, and so does a function that it exports`, async () => {
    const source = `console.error("loaded"); ${start} () => { console.error("called"); return {}; };`;
    expect((await projectWith({ [file]: source }).cucumber([], { env })).stderr).to.equal("loaded\ncalled\nattached\n");
  });
}

test("Cucumber's warnings about its configuration are not repeated", async () => {
  const project = projectWith({ "cucumber.json": '{ "default": { "paths": ["features"] } }' });
  const { stderr } = await project.cucumber(["features/a.feature"], { env });
  expect(stderr.match(/You have specified paths|attached/g)).to.eql(["You have specified paths"]);
});
