import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { Folder, ROOT } from "./project.mjs";
import { json, startServer } from "./server.mjs";

export async function succeed(folder, command, args, options) {
  const { code, output, stdout } = await folder.run(command, args, { timeout: 600_000, ...options });
  expect(code, `${command} ${args.join(" ")}\n${output}`).to.equal(0);
  return stdout;
}

/** The files of a fresh clone, as they stand now. Packing rebuilds dist, which other tests are using. */
function copyOfSource() {
  const copy = new Folder();
  const isSource = (name) => ![".git", "node_modules", "dist", "reports"].includes(name);
  for (const name of readdirSync(ROOT).filter(isSource)) cpSync(join(ROOT, name), copy.path(name), { recursive: true });
  return copy;
}

export async function tarball() {
  const copy = copyOfSource();
  symlinkSync(join(ROOT, "node_modules"), copy.path("node_modules"));
  const printed = await succeed(copy, "npm", ["pack", "--silent"]);
  return copy.path(printed.trim().split("\n").at(-1));
}

export async function gitUrl() {
  const copy = copyOfSource();
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Test"]]) await succeed(copy, "git", args);
  return `git+file://${copy.root}`;
}

const FEATURE = `Feature: Installed
  Scenario: Holds
    Given I am "ada"
    When I GET "/comment" with a user session
    Then the response should match:
      """
      { id: Save("id", Wildcard(Integer)), at: Wildcard(DateTime), tags: Each(Wildcard(String)) }
      """
    And the response at "tags[?@ == 'a']" should have 1 item
    And the library works beside my World

  Scenario: Has drifted
    When I GET "/comment"
    Then the response should match:
      """
      { id: Wildcard(String), at: Wildcard, tags: Wildcard }
      """
`;

const IMPORTS = {
  "@cucumber/cucumber": "{ Given, setWorldConstructor, Then, World }",
  chai: "{ expect, use }",
  "cucumber-contracts": "{ match, parseJson }",
  "cucumber-contracts/chai": "plugin",
  "cucumber-contracts/support": "{ configure, contract, defineSession }",
};

function supportFile(ending, url) {
  const typed = (text) => (ending.endsWith("ts") ? text : "");
  const self = typed("this: Mine, ");
  const imports = Object.entries(IMPORTS).map(([from, names]) =>
    ending === "cjs" ? `const ${names} = require("${from}");` : `import ${names} from "${from}";`,
  );
  return `${imports.join("\n")}
    ${ending === "cjs" ? 'require("cucumber-contracts/steps");' : 'import "cucumber-contracts/steps";'}
    use(plugin);
    configure({ baseUrl: "${url}" });
    defineSession("user", () => ({ cookies: { who: "ada" } }));
    class Mine extends World { name = ""; }
    setWorldConstructor(Mine);
    Given("I am {string}", function (${self}name${typed(": string")}) { this.name = name; });
    Then("the library works beside my World", function (${self}) {
      expect([this.name, contract(this).get("id")]).to.eql(["ada", 7]);
      expect(contract(this).response.body).to.matchTemplate("{ id: 7, ... }");
      expect(match("9007199254740993", parseJson("9007199254740992")).ok).to.equal(false);
      // @ts-expect-error
      expect(() => configure({ timeout: "long" })).to.throw("timeout");
    });`;
}

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
    rootDir: "typed",
    outDir: "built",
  },
  include: ["typed"],
};

/** Tests of the package as a user installs it. Without `node`, they use the Node that is running. */
export async function testInstalled(origin, { cucumber, node }) {
  const api = await startServer({
    "/comment": json({ id: 7, at: "2026-01-05T10:30:00Z", tags: ["a", "b"] }, { headers: { "set-cookie": "a=b" } }),
  });
  const project = new Folder({
    "package.json": '{ "private": true }',
    "tsconfig.json": JSON.stringify(TSCONFIG),
    "contracts/comment.feature": FEATURE,
    "plain/support.mjs": supportFile("mjs", api.url),
    "plain/support.cjs": supportFile("cjs", api.url),
    "typed/support.mts": supportFile("mts", api.url),
    "typed/support.cts": supportFile("cts", api.url),
  });
  // This is the package from which the node package takes its binary, by an install script.
  const nodePackage = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-" : ""}${process.platform}-${process.arch}`;
  const binary = node ? project.path(`node_modules/${nodePackage}/bin/node`) : process.execPath;
  const run = (name, ...args) => project.run(binary, [project.path(`node_modules/.bin/${name}`), ...args]);

  test("it installs, and its types hold", async () => {
    const packages = [origin, `@cucumber/cucumber@${cucumber}`, "chai@6", "@types/node@20"];
    if (node) packages.push(`${nodePackage}@${node}`);
    await succeed(project, "npm", ["install", "--save-dev", "--prefer-offline", "--no-audit", ...packages]);
    expect(await succeed(project, binary, ["--version"])).to.include(node ? `v${node}` : process.version);
    expect(JSON.parse(project.read("node_modules/@cucumber/cucumber/package.json")).version).to.match(
      new RegExp(`^${cucumber}`),
    );
    await succeed(project, join(ROOT, "node_modules/.bin/tsc"), []);
  });

  // They lean on details of undici and of Node's sockets, which differ between versions.
  if (node) {
    test("the tests of the wire pass", async () => {
      const files = readdirSync(join(ROOT, "test/http")).map((name) => join(ROOT, "test/http", name));
      for (const file of files) await succeed(project, binary, [file]);
    });
  }

  for (const support of ["plain/support.mjs", "plain/support.cjs", "built/support.mjs", "built/support.cjs"]) {
    for (const workers of ["0", "2"]) {
      test(`${support} runs with --parallel ${workers}`, async () => {
        const loading = support.endsWith(".mjs") ? "--import" : "--require";
        const book = `${support}.${workers}.html`;
        const args = [loading, support, "--parallel", workers, "--format", `"cucumber-contracts/report":"${book}"`];
        const { code, stdout, stderr } = await run("cucumber-js", "contracts", ...args);
        // Cucumber 13 itself causes this warning on Node 24.0.
        expect([code, stderr.replace(/.*Warning: glob .*\n.*\n/, "")], stdout).to.eql([1, ""]);
        expect(stdout).to.match(/2 scenarios \((?:1 failed, 1 passed|1 passed, 1 failed)\)/);
        expect(
          stdout.match(/changed +\$\.id +expected a string, got the number 7 +comment\.feature:16/g),
          stdout,
        ).to.have.length(1);
        expect(project.read(book)).to.include("1 of 2 promises holds").and.include("but the API sent the number 7");
      });
    }
  }

  test("a passing scenario attaches its record, in a worker too", async () => {
    const args = ["contracts/comment.feature:2", "--require", "plain/support.cjs"];
    const parallel = await run("cucumber-js", ...args, "--parallel", "2", "--format", "message:spied.ndjson");
    expect(parallel.code, parallel.output).to.equal(0);
    expect(project.read("spied.ndjson")).to.include("application/vnd.cucumber-contracts+json");
  });

  test("the command takes a new project to a recorded contract and its book", async () => {
    const command = async (...args) => {
      const { code, output } = await run("cucumber-contracts", ...args);
      expect(code, output).to.equal(0);
      return output;
    };
    await command("init", "--url", api.url);
    project.write({ "features/first.feature": project.read("features/first.feature").replace('"/"', '"/comment"') });
    await command("update", "--parallel", "2");
    expect(project.read("features/first.feature")).to.include("at: Wildcard(DateTime)");
    await command("check");
    expect((await run("cucumber-js", "--format", "message:run.ndjson")).code).to.equal(0);
    expect(await command("report", "run.ndjson")).to.include("1 of 1 promise holds");
    expect(await command("report", "features")).to.include("1 promise, not run");
  });
}
