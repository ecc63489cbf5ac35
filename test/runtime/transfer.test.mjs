import { test } from "node:test";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { expect } from "chai";
import { closedPort, json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const BODY = '{"name":"Zoë"}';
const coded = (bytes, coding, status) => reply(bytes, { status, headers: { "content-encoding": coding } });
const READABLE = {
  gzip: coded(gzipSync(BODY), "gzip"),
  deflate: coded(deflateSync(BODY), "deflate"),
  "raw-deflate": coded(deflateRawSync(BODY), "deflate"),
  brotli: coded(brotliCompressSync(BODY), "br"),
  stacked: coded(brotliCompressSync(gzipSync(BODY)), "GZIP, identity, br"),
  "byte-order-mark": reply(`\ufeff${BODY}`),
  "utf-16": reply(Buffer.from(`\ufeff${BODY}`, "utf16le")),
  "latin-1": reply(Buffer.from(BODY, "latin1"), { type: "application/json; charset=ISO-8859-1;" }),
  "quoted-charset": reply(BODY, { type: 'Application/JSON;charset="UTF-8"' }),
  "early-hints": (request, response) => {
    response.writeEarlyHints({ link: "</a.css>; rel=preload" });
    reply(BODY)(request, response);
  },
};
const api = await startServer({
  ...Object.fromEntries(Object.entries(READABLE).map(([name, handler]) => [`/${name}`, handler])),
  "/no-content": coded("", "gzip", 204),
  "/bad-gzip": coded("not gzip", "gzip"),
  "/unknown-coding": coded("x", "lzma"),
  "/bad-utf-8": reply(Buffer.from(BODY, "latin1")),
  "/large": json("x".repeat(200_000)),
  "/bomb": coded(gzipSync(Buffer.alloc(50_000_000)), "gzip"),
  "/six-seconds": (...args) => setTimeout(json({}), 6000, ...args),
  "/silent": () => {},
  "/endless": (_, response) => {
    const timer = setInterval(() => response.write(" "), 20);
    response.on("close", () => clearInterval(timer));
  },
  "/cut": (_, response) => response.writeHead(200, { "content-length": 99 }).write("{}", () => response.destroy()),
  "/cut-chunks": (_, response) => response.write("{}", () => response.destroy()),
  "/hang-up": (_, response) => response.destroy(),
});
const nowhere = await closedPort();
const { passes, fails, finished, checkMessages } = suite("transfer", {
  baseUrl: api.url,
  support: "configure({ maxBodyBytes: 100_000 });",
});

for (const name of Object.keys(READABLE)) {
  passes(`a body is read through ${name}`, `When I GET "/${name}"\nThen the response at "$" should be ${BODY}`);
}
passes("a 204 with a coding", 'When I GET "/no-content"\nThen the response should be empty');
passes("a HEAD with a coding", 'When I HEAD "/gzip"\nThen the response should be empty');
passes("a reply that takes six seconds", 'When I GET "/six-seconds"\nThen the response status should be 200');

for (const [title, path] of [
  ["a body that is not gzip", "/bad-gzip"],
  ["an unknown coding", "/unknown-coding"],
  ["invalid UTF-8", "/bad-utf-8"],
]) {
  const unread = `When I GET "${path}"\nThen the response status should be 200`;
  passes(`${title}, which no step reads`, unread);
  fails(title, `${unread}\nAnd the response text should not contain "Error"`);
}

const SHORT = "Given requests time out after 0.3 seconds\n";
for (const [title, path, before = "", tries = 1] of [
  ["a body past maxBodyBytes", "/large"],
  ["a body past maxBodyBytes once decompressed", "/bomb"],
  ["no answer", "/silent", SHORT],
  ["a body that never ends", "/endless", SHORT],
  ["a connection cut before its length", "/cut"],
  ["a connection cut between chunks", "/cut-chunks"],
  ["a connection closed without an answer", "/hang-up", "", 2],
]) {
  fails(title, `${before}When I GET "/warm-up"\nAnd I GET "${path}?once"`, () =>
    expect(api.received(`${path}?once`)).to.have.length(tries),
  );
  passes(`the scenario after ${title}`, 'When I GET "/fine"\nThen the response at "ok" should be true');
}
fails("a refused connection", `Given the API is at "${nowhere}"\nWhen I GET "/comments"`);
fails("a time limit of nothing", "Given requests time out after 0 seconds");

checkMessages();

test("nothing keeps the process alive after the run", async () => {
  expect((await finished()).output).not.to.match(/ERR_|Unhandled/);
  expect((await finished()).code).to.equal(1);
});
