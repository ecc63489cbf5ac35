import { existsSync, readdirSync } from "node:fs";
import { describe, test } from "node:test";
import { expect } from "chai";
import { Project, ROOT } from "../helpers/project.mjs";

/** A limit on the size of files stands in for a full disk. The shell counts it in blocks of 512 bytes. */
const inShell = (project, line, env) =>
  project.run("sh", ["-c", line.replace("COMMAND", '"$0" "$1"'), process.execPath, `${ROOT}dist/cli/main.js`], { env });

const feature = (path) => `Feature: F
  Scenario: S
    When I GET "${path}"
    Then the response should match:
      """
      """
`;

const projectWith = (files) =>
  new Project({
    "features/support/app.cjs": `
      require("cucumber-contracts/steps");
      require("cucumber-contracts/support").configure({
        app(request, response) {
          if (request.url === "/hang-up") return process.kill(process.pid, "SIGHUP");
          response.setHeader("content-type", "application/json");
          response.end(JSON.stringify({ text: "word ".repeat(request.url === "/long" ? 2000 : 1) }));
        },
      });`,
    "tmp/.keep": "",
    ...files,
  });

describe("failed writes", { skip: process.platform === "win32", concurrency: 2 }, () => {
  test("update changes no feature if one cannot be written", async () => {
    const files = {
      "features/a.feature": feature("/"),
      "features/b.feature": `# ${"x".repeat(9000)}\n${feature("/")}`,
    };
    const project = projectWith(files);
    const { code, output } = await inShell(project, "ulimit -f 8; COMMAND update");
    expect([code, output]).to.eql([
      2,
      "features/b.feature could not be written: file too large (EFBIG). No file was changed.\n",
    ]);
    for (const [name, text] of Object.entries(files)) expect(project.read(name)).to.equal(text);
    expect(readdirSync(project.path("features"))).to.eql(["a.feature", "b.feature", "support"]);
  });

  test("update names the temporary folder if a response does not fit there", async () => {
    const project = projectWith({ "features/a.feature": feature("/"), "features/b.feature": feature("/long") });
    const { code, output } = await inShell(project, "ulimit -f 8; COMMAND update", { TMPDIR: project.path("tmp") });
    expect(output).to.include(`A temporary file in ${project.path("tmp")} could not be written`);
    expect([code, project.read("features/a.feature")]).to.eql([2, feature("/")]);
    expect(readdirSync(project.path("tmp"))).to.eql([".keep"]);
  });

  test("update leaves no response behind when its terminal closes", async () => {
    const project = projectWith({ "features/a.feature": feature("/"), "features/b.feature": feature("/hang-up") });
    const { code } = await project.command(["update"], { env: { TMPDIR: project.path("tmp") } });
    expect([code, project.read("features/a.feature")]).to.eql([129, feature("/")]);
    expect(readdirSync(project.path("tmp"))).to.eql([".keep"]);
  });

  test("init creates nothing if its last file cannot be written", async () => {
    const project = new Project({ ".vscode": "a file" });
    const { code, output } = await project.command(["init"]);
    expect(output).to.match(/^\.vscode.settings\.json could not be written: .* No file was changed\.\n$/);
    expect([code, readdirSync(project.root)]).to.eql([2, [".vscode", "node_modules"]]);
  });

  test("import leaves neither part of a feature nor its folder", async () => {
    const tests = Array.from({ length: 40 }, (_, index) => `- { name: n${index}, GET: /things/${index} }`);
    const project = new Project({ "a.yaml": `tests:\n${tests.join("\n")}` });
    const { code, output } = await inShell(project, "ulimit -f 1; COMMAND import a.yaml --out new/features");
    expect(output).to.include("a.feature could not be written");
    expect([code, existsSync(project.path("new"))]).to.eql([2, false]);
  });

  test("standard output that is cut off is a failure, and one that fits or whose reader has left is not", async () => {
    const project = new Project({ "nearly-full": "x".repeat(510) });
    const cut = await inShell(project, "ulimit -f 1; COMMAND --version >> nearly-full");
    expect([cut.code, cut.stderr]).to.eql([2, "The standard output could not be written: file too large (EFBIG).\n"]);
    const whole = await inShell(project, "ulimit -f 1; COMMAND --version > version");
    expect([whole.code, whole.stderr]).to.eql([0, ""]);
    expect(project.read("version")).to.match(/^\d+\.\d+\.\d+\n$/);
    expect((await inShell(project, "{ COMMAND --version; echo $? >&2; } | true")).stderr).to.equal("0\n");
  });
});
