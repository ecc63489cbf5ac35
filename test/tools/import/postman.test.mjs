import { readdirSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { Project, SUPPORT } from "../../helpers/project.mjs";
import { json, startServer } from "../../helpers/server.mjs";
import { resultsIn, steady } from "../../helpers/suite.mjs";
import {
  auth,
  collection,
  environment,
  imported,
  pairs,
  ROUTES,
  raw,
  request,
  SECRETS,
  SHOP,
  script,
} from "./postman-collection.mjs";

const server = await startServer({ ...ROUTES });

const projectOf = (input, files) =>
  new Project({ "shop.json": JSON.stringify(input, null, 2), "features/support.mjs": SUPPORT, ...files });

const featuresIn = (project) =>
  readdirSync(project.path("features"))
    .filter((name) => name.endsWith(".feature"))
    .map((name) => [name, project.read(`features/${name}`)]);

test("a collection becomes features that pass check, and send what Newman sends", async () => {
  const project = projectOf(SHOP, { "staging.json": JSON.stringify(environment(server.url)), "list.csv": "a,b\n" });
  const { code, output } = await project.command(["import", "shop.json", "--environment", "staging.json"]);
  expect(code, output).to.equal(0);
  const written = sections([["output", steady(output)], ...featuresIn(project)]);
  expectGolden("import/postman-shop", written);
  for (const secret of Object.values(SECRETS)) expect(written).not.to.include(secret);

  const env = { ...SECRETS, CONTRACTS_BASE_URL: `${server.url}/v1` };
  for (const run of await Promise.all([project.command(["check"]), project.cucumber([], { env })]))
    expect(run.code, run.output).to.equal(0);
  const sent = server.received().map(({ method, url, headers, body }) => {
    const own = Object.entries(headers).filter(([name]) => /^(?:authorization|content-type|cookie|x-)/.test(name));
    const text = [`${method} ${url}`, ...own.map((header) => header.join(": ")).sort(), body].join("\n");
    const boundary = /boundary=(.*)/.exec(text)?.[1];
    return (boundary ? text.replaceAll(boundary, "BOUNDARY") : text)
      .replace(/r-[\da-f-]{36}/, "r-UUID")
      .replaceAll("\r", "");
  });
  expectGolden("import/postman-requests", sent.join("\n\n"));

  server.routes["/v1/orders"] = json({ id: 7, item: "coffee" }, { status: 201, headers: { location: "/receipts/7" } });
  const wrong = await project.cucumber(["features/1-orders.feature"], { env });
  expect(wrong.output).to.include('expected "tea", got "coffee"');
});

test("what cannot be translated is pending, listed with its place, and free of secrets", async () => {
  const tests = {
    "A loop": "pm.response.json().items.forEach((item) => pm.expect(item.id).to.exist);",
    "A condition": "if (pm.response.code === 200) {\n  pm.expect(pm.response.json().id).to.eql(1);\n}",
    "An early return": "if (pm.response.code === 404) return;\npm.response.to.have.status(200);",
    "One unknown assertion":
      'pm.test("a", () => {\n  pm.response.to.be.ok;\n  pm.expect(1).to.be.closeTo(1, 1);\n});\npm.response.to.be.success;',
    "No assertion": "pm.expect(pm.response.code === 200);",
    "A changed alias": "var body = pm.response.json();\nbody.ids.sort();\npm.expect(body.ids[0]).to.eql(1);",
    "No JavaScript": "pm.test(",
    "An effect in a log": 'console.log(pm.environment.set("a", 1));',
  };
  const input = collection([
    ...Object.entries(tests).map(([name, text]) => request(name, "GET /a", { tests: text })),
    request("Another request", "GET /a", {
      before:
        'pm.sendRequest({ url: "/t?api_key=hush-1", body: { password: "hush" } }, (_, r) => pm.globals.set("n", r.code));',
    }),
    request("Its variable", "GET /a/{{n}}"),
    request("Digest", "GET /a", { auth: auth("digest", { username: "ada", password: "hushed" }) }),
    request("A lost file", "PUT /a", {
      body: { mode: "file", file: { src: "gone.png" } },
      header: [{ value: "hushes", key: "X-Token" }],
    }),
    {
      name: "Signed",
      event: [script("prerequest", 'pm.request.headers.add({ key: "X-Secret", value: "hush-2" });')],
      item: [request("In a folder", "GET /a")],
    },
    request("A jump", "GET /a", { tests: "postman.setNextRequest(null);" }),
    request("Never reached", "DELETE /a"),
  ]);
  const project = projectOf(input);
  const { code, output } = await project.command(["import", "shop.json"]);
  const written = sections([["output", output], ...featuresIn(project)]);
  expectGolden("import/postman-pending", written);
  expect(code).to.equal(1);
  expect(written).not.to.include("hush");
  const env = { CONTRACTS_BASE_URL: server.url };
  const [checked] = await Promise.all([
    project.command(["check"]),
    project.cucumber(["--format", "message:run.ndjson"], { env }),
  ]);
  expect(checked.code, checked.output).to.equal(0);
  for (const { status, message } of resultsIn(project.read("run.ndjson")).values())
    expect(status === "PENDING" || message.includes("still to be written"), message).to.equal(true);
});

test("--record leaves an empty template only where a body is to come and no example gives one", () => {
  const items = [
    request("Plain", "GET /a"),
    request("Saved", "GET /a", { response: [{ code: 200, body: "Hello" }] }),
    request("Gone", "DELETE /a", { tests: "pm.response.to.have.status(204)" }),
    request("Head", "HEAD /a"),
  ];
  const empties = (options) =>
    imported(collection(items), options).features[0].scenarios.filter(({ lines }) =>
      lines.some(({ template }) => template?.text === ""),
    );
  expect(empties({ record: true }).map(({ name }) => name)).to.eql(["Plain"]);
  expect(empties({})).to.eql([]);
});

test("a variable that crosses folders joins them, and a token keeps requests apart from a cookie", () => {
  const save = { tests: 'pm.globals.set("id", pm.response.json().id)' };
  const folders = [
    { name: "A", item: [request("a", "GET /a"), request("b", "POST /b", save)] },
    { name: "B", item: [request("c", "GET /c"), request("d", "GET /{{id}}"), request("e", "POST /login")] },
    { name: "C", item: [request("f", "GET /f")], auth: auth("bearer", { token: "{{token}}" }) },
  ];
  const names = imported(collection(folders)).features.map(({ name, scenarios }) => [
    name,
    ...scenarios.map((each) => each.name),
  ]);
  expect(names).to.eql([
    ["A and B", "a", 'From "b" to "d"', "e"],
    ["C", "f"],
  ]);
});

test("no address is written, and a variable with no value never reads one of the shell's own", () => {
  const items = [
    request("a", "POST /a/{{user}}", { body: raw('{"back": "{{base}}/done"}', "json") }),
    request("b", "GET /b"),
    { request: "https://ada:pass-1234@pay.example/c" },
  ];
  const { text, address, environment } = imported(
    collection(items, { variable: pairs({ base: "https://shop.example/v2" }) }),
  );
  expect(address).to.equal("https://shop.example/v2");
  expect(environment).to.have.members(["API_USER", "PASSWORD", "PAY_EXAMPLE_URL"]);
  expect(text)
    .to.include('"${api.url}/done"')
    .and.not.match(/\.example|pass-1234/);
});

test("a dynamic variable that no step can make anew is fixed, and the feature says so", () => {
  const { text, untranslated } = imported(
    collection([request("a", "GET /a?t={{$timestamp}}&n={{$randomInt}}&d={{$isoTimestamp}}&c={{$randomCity}}")]),
  );
  expect(text).to.match(
    /# Postman made a new {{\$randomCity}}.*\n.*\?t=\$\{timestamp\}&n=\$\{random.integer\}&d=\$\{now\}&c=Lisbon/,
  );
  expect(untranslated).to.eql([]);
  expect(imported(collection([request("a", "GET /{{$randomBitcoin}}")])).untranslated).to.have.length(1);
});

test("a secret is known by its place, and hidden wherever else it stands", () => {
  const items = [
    request("Echo pw-77-abc", "GET /a?echo=pw-77-abc", { response: [{ code: 200, body: "It was pw-77-abc today" }] }),
    request("b", "GET /b", {
      header: pairs({ "X-Api-Key": "{{mine}}" }),
      auth: auth("basic", { password: "pw-77-abc" }),
    }),
    request("c", "GET /c", { header: pairs({ "X-Api-Key": "{{mine}}" }) }),
  ];
  const { text, environment } = imported(collection(items));
  expect(environment).to.have.members(["MINE", "PASSWORD"]);
  expect(text)
    .to.include("It was ... today")
    .and.not.match(/pw-77|mine2/);
});

test("bad input is refused with its place", () => {
  expect(() => imported(collection([7]))).to.throw(/^shop\.json:1:\d+: expected a request or a folder/);
  expect(() => imported(SHOP, { environment: SHOP })).to.throw("this is not a Postman environment");
  const circle = collection([request("a", "GET /{{a}}")], { variable: pairs({ a: "{{b}}", b: "{{a}}" }) });
  expect(imported(circle).untranslated[0].what).to.equal("{{a}} holds itself");
});
