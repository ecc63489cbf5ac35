import { execFileSync } from "node:child_process";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { Project, SUPPORT } from "../../helpers/project.mjs";

const feature = (check) => `Feature: F\nScenario: S\n* I GET "/a"\n* the response should match${check}\n`;
const matching = (template) => feature(`:\n"""\n${template}\n"""`);
const configuration = (folder) => `module.exports = { default: { paths: ["${folder}"], import: ["support.mjs"] } };`;

function committed(files) {
  const project = new Project({ ".gitignore": "node_modules", "support.mjs": SUPPORT, ...files });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=T", "-c", "user.email=t@example.com", ...args], {
      cwd: project.root,
      stdio: "pipe",
    });
  for (const args of [["init"], ["add", "."], ["commit", "-m", "First"]]) git(...args);
  return project;
}

test("a removed field is breaking after its folder was renamed, also in a hook", async () => {
  const project = committed({ "cucumber.js": configuration("old"), "old/a.feature": matching("{ a: 1, b: 2 }") });
  renameSync(project.path("old"), project.path("new"));
  project.write({ "cucumber.js": configuration("new") });
  expect((await project.command(["compare", "HEAD"])).output).to.include("No changes");
  project.write({ "new/a.feature": matching("{ a: 1 }") });
  for (const env of [{}, { GIT_DIR: ".git" }]) {
    const { code, output } = await project.command(["compare", "HEAD"], { env });
    expect([code, output.includes("The field b is gone")], output).to.eql([1, true]);
  }
});

test("the base is read as git would check it out", async () => {
  const project = committed({
    "cucumber.js": configuration("features"),
    ".gitattributes": "*.csv text eol=crlf",
    "features/a.feature": 'Feature: F\nScenario: S\n* I GET "/a"\n* the response should be the file "a.csv"',
    "features/a.csv": "a\r\nb\r\n",
  });
  expect((await project.command(["compare", "HEAD"])).output).to.include("No changes");
  project.write({ "features/a.csv": "a\r\nc\r\n" });
  expect((await project.command(["compare", "HEAD"])).output).not.to.include("No changes");
});
