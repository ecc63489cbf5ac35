import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { readDescription } from "../../dist/openapi/reading/description.js";
import { resolved } from "../../dist/openapi/reading/references.js";
import { Routes } from "../../dist/openapi/routes.js";
import { readDataFile } from "../../dist/project/data-file.js";
import { ProjectFiles } from "../../dist/project/files.js";
import { Project } from "../../dist/project/project.js";
import { expectGolden, sections } from "../helpers/golden.mjs";
import { Folder } from "../helpers/project.mjs";
import { startServer } from "../helpers/server.mjs";
import { steady } from "../helpers/suite.mjs";
import { rootOf } from "./descriptions.mjs";

const server = await startServer();
const folder = new Folder({
  "outside.yaml": "type: string",
  "project/parts/pet.yaml": "properties:\n  tag: { $ref: '../tag.json#/a~1b%20c' }",
  "project/tag.json": '{\n  "a/b c": { "maximum": 9223372036854775807 }\n}',
});
symlinkSync(folder.path("outside.yaml"), folder.path("project/link.yaml"));
process.chdir(folder.path("project"));

const withSchema = (schema) => `openapi: 3.0.3\ncomponents:\n  schemas:\n    Pet: ${schema}\n`;
function read(text, name = "api.yaml") {
  folder.write({ [`project/${name}`]: text });
  return readDescription(readDataFile(new Project({ files: new ProjectFiles(process.cwd()), code: {} }), name));
}

test("a $ref leads through files, and each part keeps its place and its digits", () => {
  const [[, pet]] = read(withSchema("{ $ref: parts/pet.yaml }")).schemas;
  const maximum = resolved(resolved(pet).get("properties").get("tag")).get("maximum");
  expect([maximum.location, maximum.text]).to.eql(["tag.json:2:14", "9223372036854775807"]);
});

test("a $ref finds an $anchor and an $id, and in an example it is data", () => {
  const schema = `{ example: { $ref: nowhere }, allOf: [{ $ref: "#a" }, { $ref: "urn:b" }], $defs: { a: { $anchor: a }, b: { $id: "urn:b" } } }`;
  const [[, pet]] = read(withSchema(schema)).schemas;
  expect(
    pet
      .get("allOf")
      .items()
      .map((part) => resolved(part).key),
  ).to.eql(["a", "b"]);
});

test("one anchor may be used a thousand times, and merged", () => {
  const root = rootOf({ "a.yaml": `a: &a { n: 1, m: 1 }\nb: [${"*a, ".repeat(1000)}]\nc: { m: 2, <<: *a }` });
  expect([root.get("b").items().length, root.get("c").value, root.get("c").get("n").location]).to.eql([
    1000,
    { n: 1, m: 2 },
    "a.yaml:1:9",
  ]);
});

test("a bad file gets its place and cause, and nothing is fetched", () => {
  const laughs = Array.from({ length: 12 }, (_, at) => `x-${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]`);
  const cases = {
    "a remote $ref": [withSchema(`{ $ref: "${server.url}/pet.yaml" }`)],
    "a $ref out of the project": [withSchema("{ $ref: ../outside.yaml }")],
    "a link out of the project": [withSchema("{ $ref: link.yaml }")],
    "a file that is missing": [withSchema("{ $ref: parts/pets.yaml }")],
    "a name that is missing": [withSchema('{ properties: { default: { $ref: "#/components/schemas/Pets" } } }')],
    "a $ref to itself": [withSchema('{ $ref: "#/components/schemas/Pet" }')],
    "aliases that multiply": [`openapi: 3.0.3\nx-0: &a0 [1]\n${laughs.join("\n")}`],
    "an alias within its anchor": ["openapi: 3.0.3\npaths: &a { x: *a }"],
    "bad YAML": ["openapi: 3.0.3\npaths: {\ninfo: 1"],
    "bad JSON": ['{\n  "openapi": "3.0.3",\n}', "api.json"],
    "another version": ["openapi: 4.0.0"],
    "no description": ["name: x"],
    "a list for a map": ["swagger: 2.0\npaths: [1]"],
    "a parameter with no name": ["openapi: 3.1.0\npaths:\n  /a:\n    get:\n      parameters:\n        - in: query"],
  };
  const messages = Object.entries(cases).map(([title, args]) => {
    try {
      return [title, `accepted: ${read(...args)}`];
    } catch (error) {
      return [title, steady(error.message)];
    }
  });
  expectGolden("openapi/bad-files", sections(messages));
  expect(server.received()).to.eql([]);
});

test("a request finds its operation under the server's path or the API's, with fixed text first", () => {
  const paths = Object.fromEntries(
    ["/pets/{id}", "/pets/{id}.csv", "/pets/mine", "/"].map((path) => [path, { get: {} }]),
  );
  const routes = new Routes(
    readDescription(rootOf({ "a.json": { openapi: "3.1.0", servers: [{ url: "https://a.example/v1" }], paths } })),
  );
  const found = (...args) => routes.find("GET", ...args)?.path;
  expect([
    found("/v1/pets/mine"),
    found("/pets/7.csv"),
    found("/x/pets/a%2Fb", "/x"),
    found("/x/v1/pets/7/", "/x"),
    found("/v1"),
  ]).to.eql(["/pets/mine", "/pets/{id}.csv", "/pets/{id}", "/pets/{id}", "/"]);
  expect([found("/v2/pets/7"), found("/pets/7/toys"), found("/pets"), routes.find("PUT", "/pets/7")]).to.eql(
    Array(4).fill(undefined),
  );
});
