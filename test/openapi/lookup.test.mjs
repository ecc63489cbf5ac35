// Which part of a description a response is held to. Each case has a response that passes, and one that fails.
import { test } from "node:test";
import { expect } from "chai";
import { Runtime } from "../../dist/runtime/runtime.js";
import { runSteps } from "../../dist/runtime/scenario/calls.js";
import { Scenario } from "../../dist/runtime/scenario/scenario.js";
import { planOf, projectOf } from "../helpers/plans.mjs";

const JSON_TYPE = "application/json";
const needs = (name) => ({ type: "object", required: [name] });
const answers = (content, headers) => ({
  get: {
    responses: {
      200: {
        description: "",
        headers,
        content: Object.fromEntries(Object.entries(content).map(([type, schema]) => [type, { schema }])),
      },
    },
  },
});
const gives = (schema, headers) => answers({ [JSON_TYPE]: schema }, headers);

async function passes(
  { url = "/a", setting, ...description },
  { body = "{}", type = JSON_TYPE, status = 200, ...headers },
) {
  const file = JSON.stringify({ openapi: "3.1.0", info: { title: "", version: "" }, ...description });
  const project = projectOf(
    { "api.json": file },
    { baseUrl: "http://api.test", openapi: { file: "api.json", ...setting } },
  );
  const response = { status, statusText: "", headers: { "content-type": type, ...headers }, body: Buffer.from(body) };
  const runtime = new Runtime(project, async (request) => ({ url: request.url, ...response }));
  const { contract } = planOf(`When I GET "${url}"\nThen the response status should be anything`);
  return runSteps(new Scenario(runtime, {}, undefined, { contract, keepsIdentity: true })).then(
    () => true,
    (error) => error.message,
  );
}

const [A, B] = [{ body: '{"a":1}' }, { body: '{"b":1}' }];
const V2 = `${JSON_TYPE}; version=2`;
const CASES = {
  "a media type's parameter": [
    { paths: { "/a": answers({ [`${JSON_TYPE}; version=1`]: needs("a"), [V2]: needs("b") }) } },
    { ...B, type: V2 },
    { ...A, type: V2 },
  ],
  "a final slash": [{ url: "/a/", paths: { "/a": gives(needs("a")), "/a/": gives(needs("b")) } }, B, A],
  "a query in a path's key": [
    { url: "/a?v=2", paths: { "/a?v=1": gives(needs("a")), "/a?v=2": gives(needs("b")) } },
    B,
    A,
  ],
  "a page under */*": [{ paths: { "/a": answers({ "*/*": needs("a") }) } }, A, { body: "<p>", type: "text/html" }],
  "an empty body under */*": [{ paths: { "/a": answers({ "*/*": needs("a") }) } }, A, { body: "" }],
  "a text body": [
    { paths: { "/a": answers({ "text/plain": { type: "string", enum: ["pong"] } }) } },
    { body: "pong", type: "text/plain" },
    { body: "oops", type: "text/plain" },
  ],
  "a header in JSON": [
    { paths: { "/a": gives({}, { "X-Meta": { content: { [JSON_TYPE]: { schema: needs("a") } } } }) } },
    { "x-meta": A.body },
    { "x-meta": B.body },
  ],
  "each Set-Cookie line": [
    { paths: { "/a": gives({}, { "Set-Cookie": { schema: { type: "string", pattern: "^\\w+=\\d$" } } }) } },
    { "set-cookie": ["a=1", "b=2"] },
    { "set-cookie": ["a=1", "b=x"] },
  ],
  "a server's variable": [
    {
      url: "/v2/a",
      servers: [{ url: "/{version}", variables: { version: { default: "v1", enum: ["v1", "v2"] } } }],
      paths: { "/a": gives(needs("a")) },
    },
    A,
    B,
  ],
  "a $ref from an $id": [
    {
      paths: { "/a": gives({ $ref: "#/components/schemas/Outer" }) },
      components: {
        schemas: {
          Outer: { $id: "https://example.com/outer", $ref: "inner" },
          Inner: { $id: "https://example.com/inner", ...needs("a") },
        },
      },
    },
    A,
    B,
  ],
  "a pattern on emoji": [{ paths: { "/a": gives({ pattern: "^.$" }) } }, { body: '"😀"' }, { body: '"ab"' }],
  "the nullable setting": [
    { setting: { nullable: true }, paths: { "/a": gives({ properties: { a: { type: "integer" } } }) } },
    { body: '{"a":null}' },
    { body: '{"a":"1"}' },
  ],
  "the statuses setting": [
    { setting: { statuses: [401] }, paths: { "/a": gives({}) } },
    { status: 401 },
    { status: 201 },
  ],
};

for (const [name, [description, right, wrong]] of Object.entries(CASES))
  test(name, async () => {
    expect(await passes(description, right)).to.equal(true);
    expect(await passes(description, wrong)).to.match(/^GET \S+ answered/);
  });

test("the ignore setting passes over only the operations that it names", async () => {
  const paths = { "/a": gives(needs("a")), "/b": gives(needs("a")) };
  expect(await passes({ setting: { ignore: ["GET /a"] }, paths }, B)).to.equal(true);
  expect(await passes({ setting: { ignore: ["GET /b"] }, paths }, B)).to.include("api.json");
});
