import { randomBytes, randomUUID } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { describe, test } from "node:test";
import { expect } from "chai";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { Project, SUPPORT } from "../../helpers/project.mjs";
import { json, startServer } from "../../helpers/server.mjs";
import { steady } from "../../helpers/suite.mjs";

const hash = () => randomBytes(16).toString("hex");
const text = (status, body) => (_, response) =>
  response.writeHead(status, { "content-type": "text/plain" }).end(body());
const fresh =
  (body, options) =>
  (...args) =>
    json(body(), options)(...args);
const user = (id, name) => ({
  id,
  name,
  active: true,
  since: "2026-01-05T10:30:00Z",
  address: { city: `${name}ton`, country: "NO" },
});

const counts = { visits: 0, once: 0, jobs: 0, queue: 0 };
let note;
const api = await startServer({
  "/stats": fresh(() => ({ visits: ++counts.visits, name: "shop" })),
  "/jobs": fresh(() => ({ count: ++counts.jobs + 100, kind: "vector" })),
  "/queue": text(200, () => `${++counts.queue + 100} jobs are waiting`),
  "/once": (...args) => (counts.once++ ? json({ error: "It exists" }, { status: 409 }) : json({ made: true }))(...args),
  "/notes": (request, response) => {
    note = randomUUID();
    response.setHeader("location", `${api.url}/notes/${note}`);
    json({ id: note, rev: `1-${hash()}` }, { status: 201 })(request, response);
  },
  "/latest": fresh(() => ({ id: note, self: `${api.url}/notes/${note}` })),
  "/missing": text(404, () => `No page <name> """ costs \${x}.\n\nRequest ${hash()} for s3cr3t-ticket\n`),
  "/broken": text(500, () => "Oops"),
  "/nothing": text(204, () => ""),
  "/users/1": json(user(1, "Ada")),
  "/users": json({ users: [user(1, "Ada"), user(2, "Bob")], total: 2 }),
  "/tags/1": json({ label: "new", uses: 3, at: "2026-01-05T10:30:00Z" }),
});

const projectWith = (files) =>
  new Project({ "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`, ...files });
const check = (step, template = "") => `    Then ${step}\n      """\n${template && `      ${template}\n`}      """\n`;
const get = (path, template, step = "the response should match:") =>
  `    When I GET "${path}"\n${check(step, template)}`;
const feature = (...scenarios) =>
  `Feature: F\n${scenarios.map((steps, index) => `  Scenario: ${index + 1}\n${steps}`).join("")}`;
const [TEXT, FULL] = ["the response text should match:", "the full response should match:"];

describe("recording", { concurrency: 2 }, () => {
  test("--samples widens what differed, in texts and full responses too, and tells what cannot be repeated", async () => {
    const secret = '    Given the secret "ticket" is "s3cr3t-ticket"\n';
    const project = projectWith({
      "features/a.feature": feature(
        get("/stats"),
        `${get("/notes", "", FULL)}    And I save "id" as "note"\n${get("/latest")}`,
        `${secret}${get("/missing", "", TEXT)}    And the response status should be 404\n`,
        `${secret}${get("/missing", "", FULL)}    Examples:\n      | name |\n      | x |\n`,
        get("/nothing", "", FULL),
        `    When I GET "/once"\n    Then the response status should be 200\n${check("the response should match:")}`,
        get("/broken", "", FULL),
      ),
    });
    const before = await project.cucumber(["--name", "[1-5]"]);
    expect([before.code, before.output.match(/ is empty: not recorded yet/g).length]).to.eql([1, 5]);
    const { code, stdout, stderr } = await project.command(["update", "--samples=3"]);
    expectGolden("command/recorded-run", steady(stderr + stdout));
    expect(code).to.equal(1);
    expect((await project.cucumber(["--name", "[1-5]"])).output).to.include("5 scenarios (5 passed)");
  });

  test("a failure suggests --loosen, which then settles it, for the scenarios of a background together", async () => {
    const written = (count, queue) =>
      `Feature: F\n  Background:\n${get("/jobs", `{ count: ${count}, kind: "vector" }`)}  Scenario: A\n${get("/queue", `${queue} jobs are waiting`, TEXT)}  Scenario: B\n    When I GET "/jobs"\n`;
    const project = projectWith({ "features/a.feature": written(1, 1) });
    expect((await project.cucumber()).output).to.include("update --loosen");
    const { code, output } = await project.command(["update", "--loosen"]);
    expect([code, project.read("features/a.feature")], output).to.eql([0, written("Wildcard(Integer)", "...")]);
    expect(output).to.include("The field count was exactly 1, and can now be a whole number.");
  });

  test("another exact value, a new choice and a lost format are listed as risks", async () => {
    const project = projectWith({
      "features/a.feature": feature(
        get("/jobs", '{ kind: "scalar", ... }'),
        get("/users", '{ users: Each({ name: "Ada", ... }), ... }'),
        get("/tags/1", "{ label: Wildcard(DateTime, { loose: true }), uses: Base64(Wildcard), at: Jwt({ ... }) }"),
      ),
    });
    expect((await project.command(["update", "-d"])).output)
      .to.match(
        /:18 {2}The field label was a date .*any text\.\n.*The field uses was .*Base64.*\n.*The field at can now also/,
      )
      .and.include('features/a.feature:6  The field kind was exactly "scalar", and is now exactly "vector".')
      .and.include('features/a.feature:12  The field users[*].name can now also be "Bob".');
  });

  test("a value that the scenario spells out is not taken for generated", async () => {
    const project = projectWith({
      "features/a.feature": feature(get("/tags/1?at=2026-01-05T10:30:00Z"), get("/tags/1")),
    });
    await project.command(["update"]);
    const times = project.read("features/a.feature").match(/(?<=at: ).*(?=,)/g);
    expect(times).to.eql(['"2026-01-05T10:30:00Z"', "Wildcard(DateTime)"]);
  });

  test("a cause that several scenarios share is told once", async () => {
    const gone = get("/jobs", "{ ...Job }");
    const project = projectWith({
      "features/shapes/Job.json5": "{ count: Wildcard, kind: Wildcard, gone: 1 }",
      "features/a.feature": feature(gone, gone, ...Array(3).fill(get("/broken"))),
    });
    const { output } = await project.command(["update", "--loosen"]);
    expect([/without --loosen|by hand/g, /answered 500/g].map((told) => output.match(told).length)).to.eql([1, 1]);
    expect(output).to.include("Likewise: ").and.include("These fail for the reasons above: ");
  });

  test("--shapes names what recurs, uses what fits, and weakens nothing", async () => {
    const project = projectWith({
      "features/a.feature": feature(
        get("/users/1"),
        get("/users"),
        get("/users/1", JSON.stringify(user(1, "Ada"))),
        get("/tags/1"),
        get("/tags/1", "{ label: Wildcard(String), uses: Wildcard(Integer), at: Wildcard(DateTime) }"),
      ),
      "features/shapes/Tag.json5":
        "{ label: Wildcard(String), uses: Wildcard(Integer, { min: 0 }), at: Wildcard(DateTime) }",
    });
    const { code, output } = await project.command(["update", "--shapes"]);
    expect([code, output.includes("could break")], output).to.eql([0, false]);
    const files = ["a.feature", ...readdirSync(project.path("features/shapes")).map((name) => `shapes/${name}`)];
    expectGolden("command/recorded-shapes", sections(files.map((name) => [name, project.read(`features/${name}`)])));
    expect((await project.command(["update", "--shapes"])).output).to.equal(
      "Every contract holds. There is nothing to update.\n",
    );
  });

  test("-d joined to another flag writes nothing, and only the named feature is updated", async () => {
    const empty = feature(get("/tags/1"));
    const project = projectWith({
      "cucumber.json": JSON.stringify({ default: { paths: ["features"] }, ci: { paths: ["features"] } }),
      "features/a.feature": empty,
      "features/b.feature": empty,
    });
    const isEmpty = () => ["a", "b"].map((name) => project.read(`features/${name}.feature`) === empty);
    await project.command(["update", "--shapes", "-dp", "ci"]);
    expect([isEmpty(), existsSync(project.path("features/shapes"))]).to.eql([[true, true], false]);
    await project.command(["update", "features/a.feature"]);
    expect(isEmpty()).to.eql([false, true]);
  });

  test("--samples needs a number", async () => {
    const { code, output } = await projectWith({}).command(["update", "--samples", "features"]);
    expect([code, output]).to.eql([2, "--samples needs a whole number from 1 to 100, as in: --samples 3\n"]);
  });
});
