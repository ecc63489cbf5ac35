import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { expectGolden, sections } from "../helpers/golden.mjs";
import { Project, ROOT } from "../helpers/project.mjs";

test("--help and --version", async () => {
  const project = new Project();
  const [help, version] = await Promise.all([project.command(["--help"]), project.command(["--version"])]);
  expectGolden("command/help", help.stdout);
  expect(version.stdout.trim()).to.equal(JSON.parse(readFileSync(join(ROOT, "package.json"))).version);
  expect([help.code, version.code]).to.eql([0, 0]);
});

test("misuse exits with 2, says why, and writes nothing", async () => {
  const project = new Project({ "notes.txt": "Not messages\n", "empty.ndjson": "" });
  const entries = [];
  for (const line of [
    "chek",
    "init --url localhost:3000",
    "init --nope",
    "check",
    "check absent.feature",
    "update --nope",
    "update --profile absent",
    "report",
    "report absent.ndjson",
    "report notes.txt",
  ]) {
    const { code, stdout, stderr } = await project.command(line.split(" "));
    expect([code, stdout], line).to.eql([2, ""]);
    entries.push([line, stderr]);
  }
  expectGolden("command/misuse", sections(entries));
  expect(readdirSync(project.root)).to.have.members(["node_modules", "notes.txt", "empty.ndjson"]);
});
