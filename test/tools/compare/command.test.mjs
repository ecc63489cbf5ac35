import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import MarkdownIt from "markdown-it";
import { FORMATS } from "../../../dist/tools/compare/print.js";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { Folder, gherkin, Project, ROOT, SUPPORT } from "../../helpers/project.mjs";

const scenario = (name, url, template) =>
  `Scenario: ${name}\n* I GET "${url}"\n* the response status should be 200\n* the response should match:\n"""\n${template}\n"""\n`;

const BEFORE = {
  "features/support/steps.mjs": `${SUPPORT}
    (await import("node:fs")).writeFileSync("old-code-ran", "");
    defineShape("Price", \`{ cents: Wildcard(Integer), code: /^\\\\w+$/ }\`);
    defineWildcard("Sku", (text) => text.length === 8);
    defineWildcard("Gone", /x/);`,
  "features/shapes/User.json5": "{ id: Wildcard(Integer), userName: Wildcard(String) }",
  "features/shapes/Old.json5": "{ a: 1 }",
  "features/data/page.yaml": "size: 10\n",
  "features/users.feature": `Feature: Users
    ${scenario("One", "/users/1", "Wildcard(User)")}
    ${scenario("All", "/users", "Each({ ...User, admin: false })")}
    ${scenario("Moved", "/moved", "Wildcard(Old)")}`,
  "features/shop.feature": gherkin`
    Feature: Shop
      Background:
        Given the secret "key" is "hunter2-hunter2"
      Scenario Outline: An item
        When I GET "/items/<id>"
        Then the response status should be 200
        And the response should include:
          """
          { price: Wildcard(Price), sku: Wildcard(Sku), note: "was hunter2-hunter2", size: <size> }
          """
        Examples:
          | id | size |
          | 1  | 5    |
          | 2  | 6    |
      Scenario: A page
        When I GET "/page"
        Then the response should match the file "data/page.yaml"`,
  "features/deleted.feature": `Feature: Deleted\n${scenario("Legacy", "/legacy", "{}")}`,
  "features/broken.feature": `Feature: Broken\n${scenario("Fine", "/fine", "{}")}`,
};

const AFTER = {
  "features/support/steps.mjs": `${SUPPORT}
    console.log("support code is loading");
    defineShape("Price", "{ cents: Wildcard(Number), code: /^\\\\w+$/ }");
    defineWildcard("Sku", (text) => text.length > 0);`,
  "features/shapes/User.json5": "{ id: Wildcard(Integer), user_name: Wildcard(String), bio: Wildcard(String) }",
  "features/data/page.yaml": "size: 20\n",
  "features/users.feature": BEFORE["features/users.feature"].replace(/Scenario: Moved.*/s, ""),
  "features/shop.feature": BEFORE["features/shop.feature"].replace('"was ', '"is ').replace("| 6 ", '| "6"'),
  "features/new/uncommitted.feature": `Feature: New\n${scenario("Renamed", "/moved", "{ a: 1 }")}${scenario("New", "/new", "{}")}`,
  "features/broken.feature": `${BEFORE["features/broken.feature"]}Feature: Twice`,
};

/** The project is a subfolder of its repository. */
const repository = new Project();
const inside = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`an api/${name}`, text]));
const git = (...args) =>
  execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", "-c", "commit.gpgsign=false", ...args], {
    cwd: repository.root,
    encoding: "utf8",
  });
repository.write({ ".gitignore": "node_modules", ".gitattributes": "*.json5 export-ignore" });
git("init", "-q", "-b", "main");
git("add", ".");
git("commit", "-qm", "Begin");
repository.write(inside(BEFORE));
git("add", ".");
git("commit", "-qm", "Add contracts");
repository.write(inside(AFTER));
for (const file of ["deleted.feature", "shapes/Old.json5"]) rmSync(repository.path(`an api/features/${file}`));

const project = Object.assign(new Folder(), { root: repository.path("an api") });
const compare = (...args) => project.run(process.execPath, [join(ROOT, "dist/cli/main.js"), "compare", ...args]);

test("it tells each change since a revision, runs none of its code, and leaves the working tree alone", async () => {
  const status = git("status", "--porcelain");
  const { code, stdout } = await compare("main");
  expectGolden("compare/command", stdout);
  expect(code).to.equal(1);
  expect(git("status", "--porcelain")).to.equal(status);
  expect(existsSync(project.path("old-code-ran"))).to.equal(false);
});

test("BASE may be a folder, paths limit what is told, and JSON has an entry for each endpoint", async () => {
  const base = new Folder(BEFORE).root;
  const { code, stdout } = await compare(
    base,
    "features/users.feature",
    "features/deleted.feature",
    "--format",
    "json",
  );
  const { changes } = JSON.parse(stdout);
  expect(changes.map(({ level, endpoint, status, path }) => [level, endpoint, status, path])).to.eql([
    ["breaking", "GET /legacy", "200", ""],
    ["breaking", "GET /users/{id}", "200", "$.userName"],
    ["breaking", "GET /users", "200", "$[*].userName"],
    ["safe", "GET /users/{id}", "200", "$.bio"],
    ["safe", "GET /users", "200", "$[*].bio"],
  ]);
  expect(code).to.equal(1);
});

test("a change to review is a finding only with --strict, and a safe one never", async () => {
  const runs = await Promise.all([
    compare("main", "features/broken.feature"),
    compare("main", "features/broken.feature", "--strict"),
    compare("main~1", "features/new", "--strict"),
  ]);
  expect(runs.map(({ code }) => code)).to.eql([0, 1, 0]);
  expect(runs[2].stdout).to.include("2 safe changes since main~1.");
});

test("misuse is told, with exit code 2", async () => {
  const uses = [[], ["nowhere"], ["main", "--format", "xml"], ["main", "features/nothing.feature"], ["features/data"]];
  const runs = await Promise.all(uses.map((args) => compare(...args)));
  expect(runs.map(({ code }) => code)).to.eql(uses.map(() => 2));
  const told = runs.map(({ stderr }, index) => [
    `compare ${uses[index].join(" ")}`,
    stderr.replace(/^support.*\n/, ""),
  ]);
  expectGolden("compare/misuse", sections(told));
});

test("in Markdown, what users wrote stays text", () => {
  const hostile = [
    "<img src=x>",
    "[a](http://a.example)",
    "**b**",
    "`c``",
    "@team",
    "#1",
    "www.a.example",
    "&amp;",
    "\n# d",
    ":x:",
    "\\",
  ];
  const findings = hostile.flatMap((text) =>
    [text, JSON.stringify(text)].map((spelled) => ({
      level: "breaking",
      sentence: `The field ${spelled} is gone.`,
      places: [{ endpoint: `GET /${text}`, status: "200", path: "" }],
    })),
  );
  const parts = new MarkdownIt({ html: true, linkify: true })
    .parse(FORMATS.markdown(findings, "main"), {})
    .flatMap(({ children }) => children ?? []);
  expect([...new Set(parts.map(({ type }) => type))]).to.have.members(["text", "code_inline"]);
  const prose = parts.filter(({ type }) => type === "text").map(({ content }) => content);
  expect(prose.join("")).to.match(/^[\w .;:]+$/);
  expectGolden("compare/markdown", FORMATS.markdown(findings.slice(0, 2), "main"));
});
