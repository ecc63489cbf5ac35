import { chmodSync, readdirSync, statSync } from "node:fs";
import { describe, test } from "node:test";
import { expect } from "chai";
import { expectGolden } from "../../helpers/golden.mjs";
import { gherkin as g, Project, SUPPORT, withResolvers } from "../../helpers/project.mjs";
import { json, startServer } from "../../helpers/server.mjs";
import { steady } from "../../helpers/suite.mjs";

const AWKWARD = { a: "${x}", b: '"""', c: "```", d: "<name>", "<name>": '\\"""', e: "é\r\n" };
const api = await startServer({
  "/comment": json({ id: 7, likes: "12", karma: 3 }),
  "/one": json({ id: 1, name: "one", added: true }),
  "/two": json({ id: 2, name: "two", added: true }),
  "/created": json({ id: 39, passwordHash: "5f4dcc3b", size: 2 }, { status: 201 }),
  "/awkward": json(AWKWARD),
  "/broken": json({ error: "Oops" }, { status: 500 }),
  "/sign-in": json({ ticket: "s3cr3t-ticket", greeting: "Use s3cr3t-ticket", refreshToken: "r3fr3sh" }),
});

const projectWith = (files, support = "") =>
  new Project({ "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });${support}`, ...files });

const scenario = (path, template = "", step = "the response should match:") =>
  `  Scenario: ${path}\n    When I GET "${path}"\n    Then ${step}\n      """\n${template.replace(/^(?=.)/gm, "      ")}${template && "\n"}      """\n`;
const feature = (...scenarios) => `Feature: F\n${scenarios.join("")}`;

const OLD = "{\n  id: 7, // é\n  likes: Wildcard(Integer),\n  gone: 1,\n}";
const NEW = "{\n  id: 7, // é\n  likes: Wildcard(String),\n  karma: 3,\n}";

async function expectSettled(project) {
  const { code, output } = await project.command(["update", "--dry-run"]);
  expect([code, output]).to.eql([0, "Every contract holds. There is nothing to update.\n"]);
}

describe("update", { concurrency: 2 }, () => {
  test("an empty template fails outside update, is recorded by it, and then passes", async () => {
    const project = projectWith({ "features/a.feature": feature(scenario("/comment")) });
    expect((await project.cucumber()).output).to.include("npx cucumber-contracts update");
    expect((await project.command(["update"])).code).to.equal(0);
    expect(project.read("features/a.feature")).to.equal(
      feature(scenario("/comment", '{\n  id: 7,\n  likes: "12",\n  karma: 3,\n}')),
    );
    expect((await project.cucumber()).code).to.equal(0);
  });

  test("a new thing's id and a password's hash are recorded as wildcards", async () => {
    const project = projectWith({ "features/a.feature": feature(scenario("/created")) });
    await project.command(["update"]);
    expect(project.read("features/a.feature")).to.equal(
      feature(scenario("/created", "{\n  id: Wildcard(Integer),\n  passwordHash: Wildcard(String),\n  size: 2,\n}")),
    );
  });

  test("a gone field that overrides a shape's is left, and the shape is named", async () => {
    const project = projectWith({
      "features/a.feature": feature(scenario("/one", '{ ...Note, title: "Milk" }')),
      "features/shapes/Note.json5": "{ title: Wildcard(String), ... }",
    });
    const { code, output } = await project.command(["update"]);
    expect(output).to.include("$.title is gone, but it is spread in from features/shapes/Note.json5");
    expect(code).to.equal(1);
  });

  test("--dry-run prints the changes, says which could break a client, and writes nothing", async () => {
    const text = feature(scenario("/comment", OLD));
    const project = projectWith({ "features/a.feature": text });
    const { code, output } = await project.command(["update", "--dry-run"]);
    expectGolden("command/update-dry-run", output);
    expect([code, project.read("features/a.feature")]).to.eql([1, text]);
  });

  test("every other byte stays, however a file was saved, and under --parallel", async () => {
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    const markdown = (template) =>
      `# Feature: M\n\n## Scenario: S\n\n* When I GET "/comment"\n* Then the response should match:\n\n  \`\`\`js\n${template.replace(/^/gm, "  ")}\n  \`\`\`\n`;
    const plain = (template) => feature(scenario("/comment", template), scenario("/comment", template));
    const files = {
      "features/crlf.feature": (template) => `\ufeff${crlf(plain(template))}`,
      "features/tabs.feature": (template) => plain(template).replaceAll("  ", "\t").trimEnd(),
      "features/prose.feature.md": markdown,
      "features/crlf.feature.md": (template) => crlf(markdown(template)),
      "features/marked.json5": (template) => `\ufeff${crlf(template)}\r\n\r\n`,
      "features/wide.json5": (template) => Buffer.from(`\ufeff${crlf(template)}`, "utf16le"),
      "features/shapes/Own.json5": (template) => template.replace("karma: 3", "karma: Wildcard(Integer)"),
    };
    const usesFile = (name) =>
      `Scenario: S\nWhen I GET "/comment"\nThen the response should match the file "${name}"\n`;
    const project = projectWith({
      ...Object.fromEntries(Object.entries(files).map(([name, write]) => [name, write(OLD)])),
      "features/files.feature": feature(
        usesFile("marked.json5"),
        usesFile("wide.json5"),
        scenario("/comment", "Wildcard(Own)"),
      ),
    });
    chmodSync(project.path("features/tabs.feature"), 0o640);
    const { code, output } = await project.command(["update", "--parallel", "2"]);
    expect(code, output).to.equal(0);
    for (const [name, write] of Object.entries(files)) {
      expect(project.read(name, "latin1"), name).to.equal(Buffer.from(write(NEW)).toString("latin1"));
    }
    expect(statSync(project.path("features/tabs.feature")).mode & 0o777).to.equal(0o640);
    await expectSettled(project);
  });

  test("recorded text stays data", async () => {
    const outline = (text) =>
      `${text.replace("Scenario", "Scenario Outline")}    Examples:\n      | name |\n      | x |\n`;
    const project = projectWith({
      "features/a.feature": feature(
        scenario("/awkward"),
        outline(scenario("/awkward")),
        outline(scenario("/awkward", '{ a: 1, b: \'\\"\\"\\"\', gone: 1 }')),
        scenario("/awkward").replaceAll('"""', "```"),
      ),
      "features/b.feature.md":
        '# Feature: M\n## Scenario: S\n* When I GET "/awkward"\n* Then the response should match:\n```\n```\n',
    });
    const { code, output } = await project.command(["update"]);
    expect(code, output).to.equal(0);
    expect(project.read("features/a.feature")).not.to.include("Wildcard");
    expect((await project.cucumber()).output).to.include("5 scenarios (5 passed)");
  });

  test("secrets are never written or printed, even those that a later step marks", async () => {
    const project = projectWith({
      "features/a.feature": `${feature(scenario("/sign-in"))}    And I save "ticket" as the secret "ticket"\n`,
    });
    const { output } = await project.command(["update"]);
    expect(output + project.read("features/a.feature"))
      .to.include("ticket: Wildcard(String)")
      .and.not.match(/s3cr3t|r3fr3sh/);
    await expectSettled(project);
  });

  test("an outline, a background and later templates are updated when all their runs agree", async () => {
    const text = (added) => g`
      Feature: F
        Background:
          When I GET "/one"
          Then the response should match:
            """
            { id: Save("first"), name: "one"${added} }
            """
        Scenario Outline: O
          When I GET "/<name>"
          Then the full response should match:
            """
            200 OK

            { id: <id>, name: "<name>"${added} }
            """
          And the response at "added" should be Not(@{first})
          Examples:
            | id | name |
            | 1  | one  |
            | 2  | two  |`;
    const project = projectWith({ "features/a.feature": text("") });
    const { code, output } = await project.command(["update"]);
    expect([code, project.read("features/a.feature")], output).to.eql([0, text(", added: true")]);
  });

  test("what cannot be decided safely is left, with the reason", async () => {
    const files = {
      "features/shapes/Shared.json5": "{ id: Wildcard(Integer), name: Wildcard(String) }",
      "features/data.yaml": "id: 1\n",
      "features/unpicked.feature": `@unpicked\n${feature(scenario("/two", "Wildcard(Shared)"))}`,
      "features/a.feature": feature(
        scenario("/one", "Wildcard(Shared)"),
        scenario("/one", "Wildcard(Coded)"),
        scenario("/one", 'File("data.yaml")'),
        scenario("/broken", "{ id: 1 }"),
        scenario("/comment", "{ id: 8 }", "the response should include:"),
        `  @xfail\n${scenario("/comment", "{}")}`,
        `${scenario("/<name>", "{ id: 0, ... }")}    Examples:\n      | name |\n      | one |\n      | two |\n`,
        `${scenario("/one", "{ id: <id>, ... }")}    Examples:\n      | id |\n      | 5 |\n`,
      ),
      "features/background.feature": feature(
        scenario("/one", "{}").replace("Scenario", "Background"),
        '  Scenario: A\n    When I GET "/one"\n  @unpicked\n  Scenario: B\n    When I GET "/one"\n',
      ),
    };
    const project = projectWith(files, 'defineShape("Coded", "{}");');
    const { code, output } = await project.command(["update", "--tags", "not @unpicked"]);
    expectGolden("command/update-left", steady(output));
    expect(code).to.equal(1);
    for (const [name, text] of Object.entries(files)) expect(project.read(name)).to.equal(text);
  });

  test("a file that changes during the run is left alone", async () => {
    const edited = `# edited meanwhile\n${feature(scenario("/editing"))}`;
    const project = projectWith({ "features/a.feature": feature(scenario("/editing")) });
    api.routes["/editing"] = (...args) => {
      project.write({ "features/a.feature": edited });
      json({})(...args);
    };
    const { code, output } = await project.command(["update"]);
    expect(output).to.include("features/a.feature  it changed during the run");
    expect([code, project.read("features/a.feature")]).to.eql([1, edited]);
  });

  for (const signal of ["SIGINT", "SIGKILL"]) {
    test(`a run that ${signal} ends damages nothing`, async () => {
      const text = feature(scenario("/comment", OLD), scenario(`/${signal}`));
      const project = projectWith({ "features/a.feature": text });
      const reached = withResolvers();
      api.routes[`/${signal}`] = reached.resolve;
      const running = project.command(["update"], { env: { TMPDIR: project.root } });
      await reached.promise;
      running.child.kill(signal);
      expect((await running).code).not.to.equal(0);
      expect(project.read("features/a.feature")).to.equal(text);
      expect(readdirSync(project.path("features"))).to.have.members(["a.feature", "support.mjs"]);
    });
  }
});
