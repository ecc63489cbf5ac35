import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { defineCommand } from "../../dist/cli/command.js";
import { loadCommand } from "../../dist/cli/commands.js";
import { commandHelp } from "../../dist/cli/help.js";
import { expectGolden, sections } from "../helpers/golden.mjs";
import { Project, ROOT } from "../helpers/project.mjs";

test("--help and --version", async () => {
  const project = new Project();
  const [help, version] = await Promise.all([project.command(["--help"]), project.command(["--version"])]);
  expectGolden("command/help", help.stdout);
  expect(version.stdout.trim()).to.equal(JSON.parse(readFileSync(join(ROOT, "package.json"))).version);
  expect([help.code, version.code]).to.eql([0, 0]);
});

test("a command's help comes from its declared options", async () => {
  const { code, stdout } = await new Project().command(["init", "--help"]);
  expect([code, stdout]).to.eql([0, `${commandHelp("init", loadCommand("init"))}\n`]);
  const options = {
    out: { type: "string", short: "o", value: "FILE", default: "a.txt", help: "The file" },
    tag: { type: "string", value: "TAG", multiple: true, help: "A tag" },
    open: { type: "boolean", default: false, help: "Opens it" },
  };
  expect(commandHelp("try", { summary: "Tries.", operands: "FILES…", options }).split("\n").slice(0, 7)).to.eql([
    "Usage: cucumber-contracts try [OPTIONS] FILES…",
    "",
    "Tries.",
    "",
    "  -o, --out FILE   The file. Default: a.txt",
    "  --tag TAG        A tag. It can be repeated",
    "  --open           Opens it",
  ]);
});

test("a command that forwards arguments keeps their order, and takes out only its own", async () => {
  const options = { samples: { type: "string" }, loosen: { type: "boolean" } };
  const { run } = defineCommand({ options, forwarded: {} }, (values, others) => [{ ...values }, others]);
  expect(run("-dp a --samples 3 --tags @b x.feature --loosen --name=c".split(" "))).to.eql([
    { samples: "3", loosen: true },
    ["-dp", "a", "--tags", "@b", "x.feature", "--name=c"],
  ]);
  expect(run(["--samples=2", "x"])).to.eql([{ samples: "2" }, ["x"]]);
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
