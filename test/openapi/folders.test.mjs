import { cpSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { Folder, Project, SUPPORT } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const api = (path, type) =>
  JSON.stringify({
    openapi: "3.1.0",
    paths: { [path]: { get: { responses: { 200: { content: { "application/json": { schema: ref("Pet") } } } } } } },
    components: { schemas: { Pet: { required: ["id"], properties: { id: ref("Id") } }, Id: { type } } },
  });
const server = await startServer({ "/a": json({ id: 1 }), "/b": json({ id: "one" }) });
const env = { CONTRACTS_BASE_URL: server.url };
const project = new Project({
  "a.json": api("/a", "integer"),
  "b.json": api("/b", "string"),
  "features/shapes/Id.json5": "null",
  "features/support.mjs": SUPPORT,
});
await Promise.all(["a", "b"].map((name) => project.command(["import", `${name}.json`, "--out", `features/${name}`])));

test("the shapes beside a feature are its own, for every command", async () => {
  const [run] = await Promise.all([project.cucumber([], { env }), project.command(["export", "--out", "out.json"])]);
  expect(run.code, run.output).to.equal(0);
  const { Pet, Pet2, Id, Id2 } = JSON.parse(project.read("out.json")).components.schemas;
  expect([Pet.properties.id, Pet2.properties.id]).to.eql([ref("Id"), ref("Id2")]);
  expect([Id.type, Id2.type]).to.eql(["integer", "string"]);

  const before = new Folder({});
  cpSync(project.path("features"), before.path("features"), { recursive: true });
  writeFileSync(project.path("features/b/shapes/Id.json5"), "Wildcard(Boolean)");
  writeFileSync(project.path("features/a/shapes/Unused.json5"), "[Wildcard(Pet), Wildcard(Nothing)]");
  const [compared, checked] = await Promise.all([
    project.command(["compare", before.path("."), "--format", "json"]),
    project.command(["check"]),
  ]);
  expect(JSON.parse(compared.output).changes.map(({ level, endpoint }) => [level, endpoint])).to.eql([
    ["breaking", "GET /b"],
  ]);
  expect(checked.output).to.match(/^features.a.shapes.Unused\.json5:1:.*Nothing.*\n1 mistake in 2 scenarios/s);

  await project.command(["update"], { env });
  expect(["a", "b"].map((folder) => project.read(`features/${folder}/shapes/Pet.json5`))).to.eql([
    "{ id: Wildcard(Id) }\n",
    "{ id: Wildcard(String) }\n",
  ]);
});

test("check reads the file of the openapi setting", async () => {
  const broken = new Project({
    "api.yaml": "openapi: 4",
    "features/a.feature": 'Feature: A\n  Scenario: A\n    When I GET "/a"\n',
    "features/support.mjs": `${SUPPORT}\n(await import("cucumber-contracts/support")).configure({ openapi: "api.yaml" });`,
  });
  const { code, output } = await broken.command(["check"]);
  expect([code, /api\.yaml:1:1: expected Swagger 2\.0/.test(output)], output).to.eql([1, true]);
});
