import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { expect } from "chai";
import jsonServer from "json-server";
import { openapi } from "../../../dist/tools/import/openapi/index.js";
import { featureFiles } from "../../../dist/tools/import/output.js";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { Project, SUPPORT } from "../../helpers/project.mjs";
import { json, startServer } from "../../helpers/server.mjs";
import { resultsIn } from "../../helpers/suite.mjs";
import { rootOf } from "../../openapi/descriptions.mjs";
import { serve } from "../mock/shop.mjs";

const seed = () => ({ authors: [{ id: 1, name: "Ada" }], books: [{ id: 1, authorId: 1 }], rooms: [{ id: "north" }] });
const router = jsonServer.router(seed());
const server = jsonServer
  .create()
  .use(jsonServer.bodyParser, ({ path, method, body, headers }, response, next) => {
    if (!headers.authorization) return response.status(401).end();
    if (path === "/sign-in") return response.json(seed().authors[0]);
    if (method === "POST" && path === "/authors" && !(body.name?.length <= 30)) return response.status(422).end();
    if (body.notify?.startsWith("http")) fetch(body.notify, { method: "POST", body: '{"shelf":3}' }).catch(() => {});
    next();
  })
  .use(router)
  .listen(0, "127.0.0.1");
await once(server, "listening");
after(() => server.close().closeAllConnections());

const files = {
  "library.yaml": readFileSync(new URL("library.yaml", import.meta.url)),
  "features/support.mjs": SUPPORT,
};
const project = new Project(files);
const imported = await project.command(["import", "library.yaml", "--errors", "--open", "--param", "room=north"]);

async function notPassingAt(url) {
  const { stdout } = await project.cucumber(["--format", "message"], {
    env: { CONTRACTS_BASE_URL: url, TOKEN: "t0ken" },
  });
  const results = [...resultsIn(stdout)];
  expect(results.length).to.be.above(15);
  return results.flatMap(([name, { status, message = "" }]) =>
    status === "PASSED" ? [] : `${status} ${name}${message}`,
  );
}

test("each operation starts from what it needs, and the command says what writes", () => {
  const names = ["authors", "books", "rooms", "set-up", "values-for-paths"];
  const texts = names.map((name) => [name, project.read(`features/${name}.feature`)]);
  expectGolden("openapi/import-library", sections([[`exit ${imported.code}`, imported.output], ...texts]));
});

test("the suite passes, changes nothing that was there, and leaves nothing", async () => {
  expect(await notPassingAt(`http://127.0.0.1:${server.address().port}`)).to.eql([
    "SKIPPED Close a room",
    "SKIPPED List scans",
  ]);
  expect(router.db.getState()).to.eql(seed());
});

test("it passes against its own mock, where it may write to anything", async () => {
  const mock = await serve(project);
  try {
    expect((await notPassingAt(mock.url)).map((line) => line.slice(0, 30))).to.eql([
      "FAILED Add a book, and its cal",
      "SKIPPED List scans",
    ]);
  } finally {
    await mock.stop();
  }
});

test("--tag and --methods take a part, and a name that the file lacks is refused", async () => {
  const importing = (...args) => new Project(files).command(["import", "library.yaml", ...args]);
  expect((await importing("--tag", "books", "--methods", "get")).output)
    .to.include("Wrote 2 scenarios")
    .and.include("No operation makes a value for shelfmark")
    .and.not.include("@writes");
  expect((await importing("--tag", "book")).output).to.include("Did you mean books?");
  expect((await importing("--param", "rom=1")).output).to.include('--param names "rom"');
});

/** The features and shapes for one GET, and what was listed. */
function importOf(response, options = {}) {
  const paths = { "/a": { get: { responses: { 200: response } } }, "/ping": { get: { responses: { 204: {} } } } };
  const { features, untranslated } = openapi.translate([rootOf({ "a.json": { openapi: "3.1.0", paths } })], options);
  return [...featureFiles(features).map(({ content }) => content), ...untranslated.map(({ what }) => what)].join("\n");
}
const withField = (v) => ({ content: { "application/json": { schema: { required: ["v"], properties: { v } } } } });

for (const [name, response, expected, options] of [
  ["an enum beside a pattern", withField({ allOf: [{ enum: ["eu-1", "us-1"] }, { pattern: "^eu" }] }), '{ v: "eu-1" }'],
  ["a not of values allows a list", withField({ not: { enum: [""] } }), 'OneOf(Wildcard(Array), Not(""))'],
  [
    "JSON in a text",
    withField({ type: "string", contentMediaType: "application/json", contentSchema: { type: "integer" } }),
    "Json(Wildcard(Integer))",
  ],
  ["digits in a text", withField({ type: "string", format: "int64" }), String.raw`/^-?\d+$/`],
  ["--nullable", withField({ type: "string" }), "Nullable(Wildcard(String))", { nullable: true }],
  ["one of two media types is asked for", { content: { "text/csv": {}, "text/html": {} } }, '"Accept" is "text/csv"'],
  ["a stream is ended", { content: { "text/event-stream": {} } }, "only the first 1 event is read"],
  ["an odd schema costs only its own operation", withField({ allOf: 7 }), "this operation is left to be written"],
])
  test(name, () => expect(importOf(response, options)).to.include(expected).and.include('I GET "/ping"'));

test("a readOnly field is not sent, though it names a thing that was made", async () => {
  const sendsAuthor = async (rule) => {
    const own = new Project({
      "a.yaml": String(files["library.yaml"]).replace("authorId: { type: integer", `$&${rule}`),
    });
    await own.command(["import", "a.yaml"]);
    return own.read("features/books.feature").includes("authorId: ${");
  };
  expect([await sendsAuthor(""), await sendsAuthor(", readOnly: true")]).to.eql([true, false]);
});

test("a clean-up names no parent but the thing's own", async () => {
  const content = { "application/json": { schema: { properties: { id: { type: "integer" } } } } };
  const kind = { name: "kind", in: "path", required: true, schema: { enum: ["draft", "final"] } };
  async function cleanUpsFor(making, removing, parameters = []) {
    const paths = {
      [making]: { post: { summary: "Make", responses: { 201: { content } } } },
      [removing]: { parameters, get: { responses: { 200: { content } } }, delete: { responses: { 204: {} } } },
    };
    const own = new Project({ "a.json": JSON.stringify({ openapi: "3.1.0", paths }), "features/s.mjs": SUPPORT });
    await own.command(["import", "a.json"]);
    const api = await startServer({ [making.replace("{team}", "1")]: json({ id: 7 }, { status: 201 }) });
    const { code, output } = await own.cucumber(["--name", "Make"], { env: { CONTRACTS_BASE_URL: api.url } });
    expect(code, output).to.equal(0);
    return api.received("/").flatMap(({ method, url }) => (method === "DELETE" ? [url] : []));
  }
  expect(await cleanUpsFor("/notes", "/teams/{team}/notes/{id}")).to.eql([]);
  expect(await cleanUpsFor("/teams/{team}/notes", "/teams/{team}/notes/{id}")).to.eql(["/teams/1/notes/7"]);
  expect(await cleanUpsFor("/notes", "/notes/{kind}/{id}", [kind])).to.eql([]);
});
