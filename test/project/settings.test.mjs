import { describe } from "node:test";
import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, redirect, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const api = await startServer({
  "/result": json({ result: { order: 1 }, order: 2 }),
  "/old": redirect("/new"),
  "/nested": json([[[1]]]),
  "/large": json("é".repeat(100_000)),
  "/silent": () => {},
});
const parameters = (contracts) => ["--world-parameters", JSON.stringify({ contracts })];
const says = (text) => (result) => expect(result.message).to.include(text);
const sentTo = (path) => () => expect(api.received(path)).to.have.length(1);

describe("with no settings", () => {
  const { passes, fails, checkMessages } = suite("no-settings");
  fails("a path has no address", 'When I GET "/comments"');
  passes("a whole URL needs none", `When I GET "${api.url}/whole"`);
  checkMessages();
});

describe("the first address wins", () => {
  const support = `configure({ baseUrl: "${api.url}/configured" });`;
  const args = parameters({ baseUrl: `${api.url}/parameters` });
  suite("", { support, args }).passes("world parameters over configure", 'When I GET "/1"', sentTo("/parameters/1"));
  const app = 'configure({ app: lazyApp(() => { throw new Error("not needed"); }) });';
  const { passes } = suite("", { support: app, args, env: { CONTRACTS_BASE_URL: `${api.url}/shell` } });
  passes("the environment over those and the app", 'When I GET "/2"', sentTo("/shell/2"));
  passes("a step over all", `Given the API is at "${api.url}/step"\nWhen I GET "/3"`, sentTo("/step/3"));
});

describe("an in-process app", () => {
  const LISTENER = "(request, response) => response.end(JSON.stringify({ url: request.url }))";
  const APPS = {
    "a request listener": LISTENER,
    "an http.Server": `(await import("node:http")).createServer(${LISTENER})`,
    "an object with fetch": "{ fetch: (request) => Response.json({ url: new URL(request.url).pathname }) }",
    "a lazy app": `lazyApp(async () => { if (globalThis.made) throw new Error("twice"); globalThis.made = true; return ${LISTENER}; })`,
  };
  for (const [kind, app] of Object.entries(APPS)) {
    const { passes } = suite("", { support: `configure({ app: ${app} });`, env: { HTTP_PROXY: api.url } });
    for (const path of ["/a", "/b"]) {
      passes(
        `${kind} serves ${path}`,
        `When I GET "${path}"\nThen the response at "url" should be "${path}"`,
        (_, { code }) => expect(code).to.equal(0),
      );
    }
  }
});

describe("what has to be started", () => {
  const app = 'lazyApp(() => { seen.push("app"); return (request, response) => response.end(JSON.stringify(seen)); })';
  const STEPS = 'When I GET "/"\nThen the response at "$" should be';
  suite("", {
    support: `const seen = []; configure({ app: ${app} }); Before(() => { seen.push("hook"); });`,
  }).passes("the app starts before the project's later hooks", `${STEPS} ["app", "hook"]`);
  const { passes, fails } = suite("", {
    support: `import { BeforeAll } from "@cucumber/cucumber"; const seen = []; BeforeAll(() => configure({ app: ${app} }));`,
  });
  passes("an app that is configured late starts at the first step", `${STEPS} ["app"]`);
  fails("a fixture's tag is not ignored where none is defined", '@fixture:db\nWhen I GET "/"', says('no fixture "db"'));
});

describe("connections", () => {
  const { passes } = suite("", {
    baseUrl: api.url,
    support: `Given("two at once", function () { return Promise.all([1, 2].map(() => contract(this).request("GET", "/pair"))); });`,
  });
  const waiting = [];
  api.routes["/pair"] = (_, response) => waiting.push(response) === 2 && waiting.map((each) => each.end("{}"));
  passes("requests can overlap", "Given two at once");
  passes("one scenario uses a connection", 'When I GET "/reused"\nAnd I GET "/reused"');
  passes("and the next has the same", 'When I GET "/reused"', () =>
    expect(new Set(api.received("/reused").map(({ socket }) => socket)).size).to.equal(1),
  );
});

describe("settings that change the defaults", () => {
  const { passes, fails } = suite("", {
    baseUrl: api.url,
    support: `configure({ headers: { "X-A": "1", "X-B": "1" }, variables: { a: 1, b: 1 }, envelope: "result",
      timeout: 1500, followRedirects: true, maxDepth: 2, shapes: "types", filesRoot: "features", attach: "failures" });`,
    args: parameters({ headers: { "x-b": "2" }, variables: { b: 2 } }),
    files: { "types/One.json": "1", "outside.json": "{}" },
  });
  passes("headers and variables are merged", g`When I GET "/merged?@{a}&@{b}"`, () =>
    expect(api.received("/merged?1&2")[0].headers).to.include({ "x-a": "1", "x-b": "2" }),
  );
  const ENVELOPE = 'When I GET "/result"\nThen the response should have the following order:\n"""\nWildcard(One)\n"""';
  passes("envelope and shapes", ENVELOPE, ({ attachments }) => expect(attachments).to.be.empty);
  passes("followRedirects", 'When I GET "/old"', sentTo("/new"));
  fails(
    "a step turns redirects off again",
    'Given redirects are not followed\nWhen I GET "/old?off"\nThen the response status should be 200',
    says("302 Found"),
  );
  fails("timeout", 'When I GET "/silent"', says("within 1.5 seconds"));
  fails(
    "maxDepth",
    'When I GET "/nested"\nThen the response at "$" should exist',
    says("more than 2 levels deep (the maxDepth"),
  );
  fails("filesRoot", 'Given the request body is the file "../../outside.json"', says("filesRoot"));
  fails(
    "an attached body is cut at 64 KiB",
    'When I GET "/large"\nThen the response should be empty',
    ({ attachments }) => {
      const { body, size } = JSON.parse(attachments[0]).steps[0].exchange.response;
      expect([Buffer.byteLength(body), size]).to.eql([65_535, 200_002]);
    },
  );

  const bare = suite("", { baseUrl: api.url, support: 'configure({ envelope: "", attach: "never" });' });
  bare.fails(
    "no envelope, and nothing attached",
    ENVELOPE.replace("Wildcard(One)", "1"),
    ({ message, attachments }) => {
      expect(message).to.include("$.order   expected 1, got the number 2");
      expect(attachments).to.be.empty;
    },
  );
});

describe("a bad setting", () => {
  const refuses = (title, options, text) => suite("", options).fails(title, `When I GET "${api.url}"`, says(text));
  refuses("an unknown name", { args: parameters({ baseURL: api.url }) }, 'no setting "baseURL". Did you mean baseUrl?');
  refuses("a wrong type", { args: parameters({ timeout: "5s" }) }, "timeout must be a number of milliseconds");
  refuses("an address without a scheme", { env: { CONTRACTS_BASE_URL: "localhost:3000" } }, "CONTRACTS_BASE_URL");
  refuses(
    "a plugin that is not installed",
    { args: parameters({ plugins: ["nothing"] }) },
    '"nothing" could not be loaded',
  );
});
