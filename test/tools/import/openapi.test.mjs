import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { openapi } from "../../../dist/tools/import/openapi/index.js";
import { featureFiles, writeNew } from "../../../dist/tools/import/output.js";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { Folder, Project, SUPPORT } from "../../helpers/project.mjs";
import { json, reply, startServer } from "../../helpers/server.mjs";
import { resultsIn } from "../../helpers/suite.mjs";
import { rootOf } from "../../openapi/descriptions.mjs";

const AWKWARD = '"""\n${x} <name> | a |\nThen the response status should be 500\n@tag\nScenario: other\n```\n*/ \\';
const text = { type: "string", description: AWKWARD, enum: [AWKWARD] };
const content = {
  "application/json": {
    schema: {
      required: [AWKWARD],
      properties: { [AWKWARD]: text, named: { $ref: "#/components/schemas/..~1..~1String" } },
    },
  },
};
const awkward = {
  openapi: "3.1.0",
  tags: [{ name: "../../up", description: AWKWARD }],
  paths: {
    "/echo/{p}": {
      post: {
        tags: ["../../up"],
        summary: "Echo <name>\nGiven more",
        description: AWKWARD,
        parameters: ["path", "query"].map((place) => ({
          name: "p",
          in: place,
          required: true,
          description: AWKWARD,
          schema: text,
        })),
        requestBody: { content },
        responses: { 200: { content } },
      },
    },
  },
  components: { schemas: { "../../String": text, string: text, STRING: text, 2: text, null: text } },
};

const order = { id: 1, total: 2.5, payment: { by: "invoice", days: 30 } };
const server = await startServer({
  "/orders": (request, response) =>
    (request.method === "GET" ? json([order], { headers: { "x-total": "1" } }) : json(order, { status: 201 }))(
      request,
      response,
    ),
  "/orders/1": (request, response) =>
    (request.method === "GET" ? json({ ...order, extra: 1 }) : reply("", { status: 204 }))(request, response),
  "/receipts": reply("Thanks", { type: "text/plain" }),
  [`/echo/${encodeURIComponent(AWKWARD)}`]: (request, response) => reply(request.body)(request, response),
});
const project = new Project({
  "shop.yaml": readFileSync(new URL("../../openapi/shop.yaml", import.meta.url)),
  "awkward.json": JSON.stringify(awkward),
  "features/support.mjs": `${SUPPORT}configure({ writeExisting: true });`,
});
const imported = await project.command(["import", "shop.yaml", "awkward.json", "--out", "features"]);

test("import writes features and shapes, and lists what it could not translate", () => {
  const files = ["orders.feature", "shop.feature", "shapes/Order.json5", "shapes/Card.json5"];
  const all = readdirSync(project.path("features"), { recursive: true }).sort().join("\n");
  expectGolden(
    "openapi/import",
    sections([
      [`exit ${imported.code}`, imported.output],
      ["files", all],
      ...files.map((file) => [file, project.read(`features/${file}`)]),
    ]),
  );
});

test("what it writes passes check, sends the file's text as it is, and fails on an extra field", async () => {
  const env = { CONTRACTS_BASE_URL: server.url, BEARER_AUTH_TOKEN: "t0ken", SHOP_KEY: "k3y" };
  const [checked] = await Promise.all([
    project.command(["check"]),
    project.cucumber(["--format", "message:run.ndjson"], { env }),
  ]);
  expect(checked.output).to.equal("No mistakes in 8 scenarios in 5 files.\n");
  const failed = [...resultsIn(project.read("run.ndjson"))].filter(([, { status }]) => status !== "PASSED");
  expect(failed.map(([name, { message }]) => [name, /extra +\$\.extra/.test(message)])).to.eql([["Read order", true]]);
  const [echo] = server.received("/echo");
  expect([new URL(echo.url, server.url).searchParams.get("p"), JSON.parse(echo.body)]).to.eql([
    AWKWARD,
    { [AWKWARD]: AWKWARD },
  ]);
  expect([server.received("/orders")[0].headers.authorization, server.received("/receipts")[0].url]).to.eql([
    "Bearer t0ken",
    "/receipts?k=k3y",
  ]);
});

test("nothing is written if a file or a shape's name is taken, or a path leads outside", () => {
  const folder = new Folder({ "out/a.feature": "mine", "out/shapes/deep/Pet.json": "1" });
  const write = (path) => () =>
    writeNew(
      folder.path("out"),
      ["new.feature", path].map((each) => ({ path: each, content: "" })),
    );
  expect(write("a.feature")).to.throw(/exist already:\s+\S+a\.feature/);
  expect(write("shapes/Pet.json5")).to.throw(/exist already:\s+\S+Pet\.json/);
  expect(write("files/../../b")).to.throw(/would be outside/);
  expect([folder.read("out/a.feature"), existsSync(folder.path("out/new.feature"))]).to.eql(["mine", false]);
  expect(write("shapes/Pets.json5")).not.to.throw();
  expect(() => writeNew(folder.path("out/a.feature"), [])).to.throw(/is a file/);
  const again = (content) => () => writeNew(folder.path("out"), [{ path: "shapes/Pets.json5", content }]);
  expect(again("")).not.to.throw();
  expect(again("1")).to.throw(/exist already/);
});

test("parameters, bodies and credentials are sent in each of their styles", () => {
  const list = { type: "array", items: { type: "integer" } };
  const parameter = (name, place, more) => ({ name, in: place, required: true, ...more });
  const styled = (name, place, style, explode, example = [1, 2]) =>
    parameter(name, place, { style, explode, example, schema: {} });
  const ok = { responses: { 200: {} } };
  const body = (type, schema, example) => ({
    post: { ...ok, requestBody: { content: { [type]: { schema, example } } } },
  });
  const count = { required: ["n"], properties: { n: { type: "integer", minimum: 5 }, note: { type: "string" } } };
  const inputs = [
    {
      swagger: "2.0",
      info: { title: "Swagger" },
      securityDefinitions: { login: { type: "basic" } },
      paths: {
        "/lists": {
          get: {
            ...ok,
            security: [{ login: [] }],
            parameters: ["csv", "multi", "pipes"].map((name) =>
              parameter(name, "query", { ...list, collectionFormat: name, default: [1, 2] }),
            ),
          },
        },
        "/form": { post: { ...ok, parameters: [parameter("n", "formData", { type: "integer", minimum: 3 })] } },
        "/body": {
          post: { parameters: [parameter("b", "body", { schema: count })], responses: { default: { schema: list } } },
        },
        "/errors": { get: { responses: { 404: {} } } },
        "/unanswered": { get: {} },
        "/header": { get: { responses: { 200: { headers: { "X-Left": { type: "integer" } } } } } },
      },
    },
    {
      openapi: "3.1.0",
      info: { title: "Styles" },
      paths: {
        "/{a}/{b}/{c}": {
          get: {
            ...ok,
            parameters: [
              styled("a", "path"),
              styled("b", "path", "label", true),
              styled("c", "path", "matrix", true),
              styled("d", "query", "deepObject", true, { e: 1 }),
              styled("f", "query", "form", false),
              styled("g", "header"),
              styled("h", "cookie", "form", true, 1),
            ],
          },
        },
        "/misfit": body("application/merge-patch+json", count, { n: 1, note: "kept" }),
        "/text": body("text/csv", { type: "string" }, "a,${b}"),
        "/subscribe": { post: { ...ok, callbacks: { done: {} } } },
        "/xml": body("application/xml", count),
      },
    },
  ];
  const { features, untranslated } = openapi.translate(
    inputs.map((input) => rootOf({ "a.json": input })),
    {},
  );
  expectGolden(
    "openapi/requests",
    sections([
      ...featureFiles(features).map(({ path, content }) => [path, content]),
      ["untranslated", untranslated.map(({ what }) => what).join("\n")],
    ]),
  );
});
