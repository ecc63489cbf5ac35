import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { after, test } from "node:test";
import { expect } from "chai";
import { RequestLog } from "../../../dist/tools/mock/request-log.js";
import { CHROMIUM, launchChromium } from "../../helpers/chromium.mjs";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { PASSWORD, serve, shop } from "./shop.mjs";

const project = shop();
const mock = await serve(project, ["--cors", "https://shop.example/"]);
after(() => mock.stop());
const TOKEN = { authorization: "Bearer mine" };

async function ask(line, body, headers = {}) {
  const [method, path] = line.split(" ");
  const sent = body && { body: JSON.stringify(body), headers: { "content-type": "application/json", ...headers } };
  const response = await fetch(mock.url + path, { method, headers, ...sent });
  const text = await response.text();
  return { status: response.status, headers: response.headers, text, body: /^[{[]/.test(text) && JSON.parse(text) };
}
const statusOf = async (...request) => (await ask(...request)).status;
const newCart = async (owner = "Bo") => (await ask("POST /carts", { owner, tags: [] })).body;

test("the most specific contract wins", async () => {
  const post = (body, headers = TOKEN) => statusOf("POST /products", body, headers);
  expect(await post({ name: "", price: 10 })).to.equal(422);
  expect(await post({ name: "Cup", price: 3 })).to.equal(201);
  expect(await post({ name: "Pen", price: 10 }, {})).to.equal(401);
  expect(await post({ other: true }, {})).to.equal(401);
  expect(await statusOf("GET /products/999")).to.equal(404);
  expect(await statusOf("GET /products/998", undefined, TOKEN)).to.equal(200);
});

test("a response repeats the caller's values where the contract repeats its own, and nowhere else", async () => {
  const { text, headers } = await ask("POST /products", { name: "Cup", price: 2.5 }, TOKEN);
  expect(text).to.match(/^\{"id":\d+,"name":"Cup","price":2.5,"stock":9007199254740993,"label":"Buy Cup now"\}$/);
  expect(headers.get("x-stock")).to.equal("9007199254740993");
  expect((await ask("GET /products/12")).body).to.eql({ id: 12, sku: "PEN-1", maker: { id: 7 }, link: "/products/12" });
  expect((await ask("GET /products?q=ink&limit=9")).body.query).to.equal("ink");
});

test("X-Contract chooses outright, even a scenario that is listed", async () => {
  const named = (name) => ({ "x-contract": name });
  expect(await statusOf("POST /products", { name: "Pen", price: 10 }, named("A product needs a name"))).to.equal(422);
  expect((await ask("GET /sizes", undefined, named("No sizes"))).body).to.eql([]);
  expect((await ask("GET /sizes", undefined, named(encodeURIComponent("Größe")))).body).to.eql(["S", "M"]);
  expect((await ask("GET /stock", undefined, named("An empty shop"))).body).to.eql({ count: 0 });
});

test("two carts each go through the scenario, at their own pace", async () => {
  const [first, second] = [await newCart("Bo"), await newCart("Cy")];
  const read = (cart) => ask(`GET /carts/${cart.id}`);
  for (const cart of [first, second, first, first]) expect((await read(cart)).body).to.eql(cart);
  expect([first.owner, first.tags, second.owner]).to.eql(["Bo", [], "Cy"]);

  const { id } = (await ask(`POST /carts/${second.id}/items`, { sku: "INK-2", quantity: 5 })).body;
  expect((await read(second)).body.items).to.eql([{ id, sku: "INK-2", quantity: 5, position: 1 }]);
  expect((await read(first)).body.items).to.eql([]);

  expect(await statusOf(`DELETE /carts/${first.id}`)).to.equal(204);
  for (let times = 0; times < 80; times++) expect((await read(second)).status).to.equal(200);
  expect(await read(first)).to.deep.include({ status: 404, body: { error: `No cart ${first.id}` } });
  expect(await statusOf(`POST /carts/${first.id}/items`, { sku: "INK-2", quantity: 5 })).to.equal(404);
});

test("a thing can skip the requests that are about others", async () => {
  await ask("POST /notes", { text: "Yours" });
  const { body } = await ask("POST /notes", { text: "Mine" });
  expect(body).to.eql({ data: { id: body.data.id, text: "Mine" } });
  const statuses = [];
  for (const method of ["GET", "DELETE", "GET"]) statuses.push(await statusOf(`${method} /notes/${body.data.id}`));
  expect(statuses).to.eql([200, 200, 404]);
});

test("what is refused the second time is refused only for the same values", async () => {
  const statuses = [];
  for (const email of ["a@example.com", "b@example.com", "a@example.com"])
    statuses.push(await statusOf("POST /users", { email }));
  expect(statuses).to.eql([200, 200, 409]);
});

test("a reset forgets all, and the same values come again", async () => {
  const afresh = async () => [await statusOf("POST /__contracts/reset"), await newCart(), await newCart()];
  const before = await afresh();
  expect(await afresh()).to.eql(before);
  await ask("POST /__contracts/reset");
  expect(await statusOf(`GET /carts/${before[1].id}`)).to.equal(404);
});

test("the memory forgets what has gone unused longest", () => {
  const memory = new RequestLog();
  for (let time = 0; time < 40; time++) {
    memory.add({ time, call: { method: "POST" }, bytes: 2 ** 20 }, [`cart ${time}`]);
    memory.about(["cart 0"]);
  }
  expect([0, 1, 39].map((number) => memory.has(`cart ${number}`))).to.eql([true, false, true]);
});

test("a request that no contract describes gets 501, with the nearest and the differences", async () => {
  const requests = [
    ["GET /size"],
    ["PUT /sizes"],
    ["GET /sizes?page=2"],
    ["GET /products/abc"],
    ["POST /products", { name: "Cup", colour: "red" }, TOKEN],
    ["POST /graphql", { query: "{ owner { name } }" }],
    ["GET /stock"],
    ["GET /sizes", undefined, { "x-contract": "No size" }],
    ["GET /settings", undefined, { "x-contract": "The settings" }],
  ];
  const shown = [];
  for (const request of requests) {
    const { status, headers, body } = await ask(...request);
    expect([status, headers.get("content-type")], request[0]).to.eql([501, "application/problem+json"]);
    shown.push([request[0], JSON.stringify(body, null, 2)]);
  }
  expectGolden("mock/no-contract", sections(shown));
});

test("it outlasts large bodies, malformed requests and dropped connections", async () => {
  const post = (body) => fetch(`${mock.url}/carts`, { method: "POST", body, duplex: "half" });
  const limit = Buffer.alloc(10 * 2 ** 20, "a");
  expect((await post(limit)).status).to.equal(501);
  expect((await post(Buffer.concat([limit, Buffer.from("a")]))).status).to.equal(413);
  expect((await post(new Blob([limit, "a"]).stream())).status).to.equal(413);
  const head = "HTTP/1.1\r\nHost: localhost\r\n";
  for (const text of [
    "nonsense\r\n\r\n",
    `GET /%E0%A4%A ${head}\r\n`,
    `OPTIONS * ${head}\r\n`,
    `POST /carts ${head}Content-Length: 9\r\n\r\n{`,
  ]) {
    const socket = connect(new URL(mock.url).port, "127.0.0.1").resume();
    await once(socket.end(text), "close");
  }
  expect(await statusOf("GET /sizes")).to.equal(200);
});

test("only pages on this machine, and those that --cors names, may read it", async () => {
  const allowed = async (origin) =>
    (await ask("GET /sizes", undefined, { origin })).headers.get("access-control-allow-origin");
  for (const origin of ["http://localhost:5173", "http://[::1]:8080", "https://shop.example"])
    expect(await allowed(origin)).to.equal(origin);
  for (const origin of ["https://other.example", "http://localhost.other.example", "null"])
    expect(await allowed(origin)).to.equal(null);
});

test("a page in Chromium makes a cart and reads it", { skip: !CHROMIUM && "Chromium was not found" }, async (t) => {
  const site = createServer((_, response) => response.end("A page")).listen(0, "127.0.0.1");
  const browser = await launchChromium();
  t.after(() => Promise.all([browser.close(), site.close()]));
  const page = await browser.newPage();
  await page.goto(`http://localhost:${site.address().port}`);
  const cart = await page.evaluate(async (url) => {
    const options = {
      credentials: "include",
      headers: { "content-type": "application/json", authorization: "Bearer a" },
    };
    const made = await fetch(`${url}/carts`, { ...options, method: "POST", body: '{"owner":"Di","tags":[]}' });
    return (await fetch(url + made.headers.get("location"), options)).json();
  }, mock.url);
  expect(cart.owner).to.equal("Di");
});

test("it reloads when a file changes, and keeps the last good contracts past a mistake", async () => {
  const feature = (template) =>
    `Feature: F\n  Scenario: New\n    When I GET "/new"\n    Then the response at "a" should be ${template}\n`;
  const cart = await newCart();
  project.write({ "features/shapes/A.json5": "1", "features/more/new.feature": feature("Wildcard(A)") });
  await mock.printed(/Reloaded.*GET \/new/s);
  project.write({ "features/shapes/A.json5": "22" });
  await mock.printed(/Reloaded/);
  project.write({ "features/more/new.feature": feature("Wildcard(Strng)") });
  await mock.printed(/Not reloaded.*new\.feature:4:\d+/s);
  expect((await ask("GET /new")).body).to.eql({ a: 22 });
  expect((await ask(`GET /carts/${cart.id}`)).body).to.eql(cart);
});

test("bad arguments and a port in use are misuse", async () => {
  const tries = [
    ["--port", "x"],
    ["--cors", "shop.example"],
    ["--port", new URL(mock.url).port, "features/shop.feature"],
  ];
  const results = await Promise.all(tries.map((args) => project.command(["mock", ...args])));
  expect(results.map(({ code, stderr }) => [code, stderr.match(/takes a number|not an origin|in use/)?.[0]])).to.eql([
    [2, "takes a number"],
    [2, "not an origin"],
    [2, "in use"],
  ]);
});

test("each request is logged with its scenario and no secret, and Ctrl-C ends it", async () => {
  await ask(`GET /${PASSWORD}/written-token?key=mine`);
  await mock.printed(/^GET \/\[secret\]\/\[secret\] 501 \(no contract\)$/m);
  const { code, output } = await mock.stop();
  expect(code).to.equal(0);
  expect(output)
    .to.match(/^The mock is at http:\/\/127\.0\.0\.1:/)
    .and.include("\nPOST /products 422 A product needs a name\n");
  expect(output).not.to.include(PASSWORD);
});
