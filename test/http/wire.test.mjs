import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createServer } from "node:net";
import { after, test } from "node:test";
import { createGzip, gzipSync } from "node:zlib";
import { expect } from "chai";
import { ConnectionError, DeadlineError } from "../../dist/http/causes.js";
import { decodeText } from "../../dist/http/charset.js";
import { parseEvents } from "../../dist/http/events.js";
import { linksIn } from "../../dist/http/message.js";
import { encodeParts } from "../../dist/http/multipart.js";
import { createNetworkTransport } from "../../dist/http/network/index.js";
import { joinUrl, originOf } from "../../dist/http/url.js";
import { Cookies, failure, send } from "../helpers/client.mjs";
import { Folder } from "../helpers/project.mjs";
import { closedPort, json, startServer } from "../helpers/server.mjs";

const ok = (headers = "") => `HTTP/1.1 200 OK\r\n${headers}Content-Length: 2\r\n\r\n{}`;
const drop = (socket) => socket.destroy();

/** Gives each answer in turn, as bytes or by a function of the socket. The last repeats. */
async function rawServer(...answers) {
  const heads = [];
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    socket.on("data", (bytes) => {
      heads.push(bytes.toString("latin1"));
      const answer = answers.length > 1 ? answers.shift() : answers[0];
      if (typeof answer === "function") answer(socket);
      else socket.write(answer);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  after(() => sockets.forEach(drop, server.close()));
  return { url: `http://127.0.0.1:${server.address().port}`, heads, sockets };
}
const answerTo = async (raw, options) => (await send((await rawServer(raw)).url, options)).response;

test("a 304 or a 204 with a length has no body, and keeps its connection", async () => {
  for (const status of [304, 204]) {
    const { url, sockets } = await rawServer(`HTTP/1.1 ${status} X\r\nContent-Length: 120\r\n\r\n`, ok());
    expect((await send(url)).response).to.deep.include({ status, body: Buffer.alloc(0) });
    expect((await send(url)).response.status).to.equal(200);
    expect(sockets).to.have.length(1);
  }
});

test("any 1xx before the answer is passed over", async () => {
  const early = [100, 102, 103, 199].map((code) => `HTTP/1.1 ${code} Wait\r\nX-Early: 1\r\n\r\n`).join("");
  expect(await answerTo(early + ok())).to.deep.include({ status: 200, headers: { "content-length": "2" } });
  const upgrade = "HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n";
  expect((await answerTo(upgrade)).status).to.equal(101);
});

test("headers may be large and many, up to a named limit", async () => {
  const big = (size) => ok(`X-Big: ${"a".repeat(size)}\r\n`);
  expect((await answerTo(big(256 * 1024 - 50))).headers["x-big"]).to.have.length(256 * 1024 - 50);
  expect((await answerTo(ok(`${"A: 1\r\n".repeat(3000)}Z: 2\r\n`))).headers.z).to.equal("2");
  expect((await failure(answerTo(big(257 * 1024)))).message).to.include("limit of 256 KiB");
});

test("a header may have the name of a member of every object", async () => {
  const { headers } = await answerTo(ok("__proto__: 1\r\nConstructor: 2\r\n__PROTO__: 3\r\n"));
  expect(Object.entries(headers).slice(0, 2)).to.eql([
    ["__proto__", ["1", "3"]],
    ["constructor", "2"],
  ]);
  expect(Object.getPrototypeOf(headers)).to.equal(Object.prototype);
});

test("originOf agrees with URL", () => {
  for (const address of ["http://a", "HTTPS://A.com:443/x@y?z", "http://u:p%40@[::1]:8/api/", "http://a:81?q=/@"]) {
    const { href, origin } = new URL(address);
    expect([originOf(href), originOf(origin)]).to.eql([origin, origin]);
  }
});

test("a header is UTF-8 or else Latin-1, without the white space around it", async () => {
  expect((await answerTo(ok("A: voilà \t\r\n"))).headers.a).to.equal("voilà");
  expect((await answerTo(Buffer.from(ok("A: café\r\n"), "latin1"))).headers.a).to.equal("café");
  expect((await answerTo(ok().replace("OK", "Très bien"))).statusText).to.equal("Très bien");
  const { url, heads } = await rawServer(ok("Location: /café\r\n").replace("200", "302"), ok());
  const { request } = await send(url, { followRedirects: true, headers: { a: "日本" } });
  expect(request.headers.a).to.equal("日本");
  expect(Buffer.from(heads[1], "latin1").toString()).to.include("GET /caf%C3%A9 ").and.include("a: 日本\r\n");
});

test("what is not HTTP fails, but bytes after a whole response do not", async () => {
  expect((await failure(answerTo("SSH-2.0\r\n"))).message).to.include("not valid HTTP");
  expect((await answerTo(`${ok()}junk`)).body.toString()).to.equal("{}");
});

test("an idempotent request is repeated once, and only on a kept connection", async () => {
  const tries = async (method, ...answers) => {
    const { url, heads } = await rawServer(ok(), ...answers);
    await send(url);
    const outcome = await send(url, { method }).catch((error) => error);
    return [heads.length - 1, outcome instanceof ConnectionError ? "cut" : outcome.response.status];
  };
  for (const method of ["GET", "PUT", "DELETE"]) expect(await tries(method, drop, ok())).to.eql([2, 200]);
  for (const method of ["POST", "PATCH", "PURGE"]) expect(await tries(method, drop, ok())).to.eql([1, "cut"]);
  expect(await tries("GET", drop, drop, ok())).to.eql([2, "cut"]);
  expect(await tries("GET", (socket) => socket.end("HTTP/1.1 2"), ok())).to.eql([1, "cut"]);
  const fresh = await rawServer(drop, ok());
  expect(await failure(send(fresh.url))).to.be.instanceOf(ConnectionError);
  expect(await failure(send(await closedPort()))).to.be.instanceOf(ConnectionError);
});

test("a POST does not take a connection that is already closed", async () => {
  const { url, sockets, heads } = await rawServer(ok());
  for (let round = 0; round < 5; round++) {
    await send(url, { method: "POST" });
    sockets.forEach(drop);
  }
  expect(heads).to.have.length(5);
});

test("the path goes out as typed", async () => {
  const api = await startServer();
  const paths = ["/a/%2e%2e/b", "/a/../b/./c", "//a\\b", "/100%?q=%2e"];
  for (const path of [...paths, "/é {x}#part"]) await send(api.url + path);
  expect(api.received().map(({ url }) => url)).to.eql([...paths, "/%C3%A9%20%7Bx%7D"]);
  expect(joinUrl("http://h/api/v2", "../health/%2e")).to.equal("http://h/api/health/%2e");
});

test("Expect, Transfer-Encoding and Content-Length work, or are refused in our words", async () => {
  const api = await startServer();
  const post = (headers, method = "POST") => send(api.url, { method, headers, body: Buffer.from("abc") });
  for (const headers of [{ expect: "100-continue" }, { "transfer-encoding": "chunked" }, { "content-length": "3" }]) {
    for (const method of ["POST", "DELETE"]) {
      await post(headers, method);
      expect(api.received().at(-1)).to.include({ body: "abc" }).and.have.property("headers").that.includes(headers);
    }
  }
  expect((await failure(post({ "transfer-encoding": "gzip" }))).message).to.include('must end in "chunked"');
  expect((await failure(post({ "content-length": "9" }))).message).to.include("its body has 3 bytes");
});

test("headers about the connection go out as written, once each", async () => {
  const { url, heads } = await rawServer(
    "HTTP/1.1 101 Go\r\nConnection: upgrade\r\nUpgrade: chat\r\n\r\n\x81\x00",
    ok(),
  );
  const headers = { connection: "keep-alive, Upgrade", upgrade: "chat", "keep-alive": "timeout=9" };
  const { response } = await send(url, { headers });
  expect(response).to.deep.include({ status: 101, statusText: "Go", body: Buffer.alloc(0) });
  expect(response.headers).to.eql({ connection: "upgrade", upgrade: "chat" });
  await send(url, { headers: { "content-length": "0", connection: "close" } });
  await send(url);
  expect(heads.map((head) => head.split("\r\n").slice(2, -2))).to.eql([
    ["connection: keep-alive, Upgrade", "upgrade: chat", "keep-alive: timeout=9"],
    ["content-length: 0", "connection: close"],
    ["connection: keep-alive"],
  ]);
});

test("a head may come a byte at a time, and keeps its length and its Latin-1 reason", async () => {
  const bytes = Buffer.from(
    "HTTP/1.1 100 Go\r\n\r\nHTTP/1.1 304 Inchangé\r\nContent-Length: 9\r\nA:\r\n\r\n",
    "latin1",
  );
  const response = await answerTo(async (socket) => {
    socket.setNoDelay();
    for (const byte of bytes)
      await new Promise((resolve) => socket.write(Buffer.of(byte), () => setImmediate(resolve)));
  });
  expect(response).to.deep.include({ status: 304, statusText: "Inchangé", headers: { "content-length": "9", a: "" } });
});

test("a body that looks like a head is left alone", async () => {
  const body = "HTTP/1.1 100 Continue\r\n\r\n";
  const response = await answerTo((socket) =>
    socket.write(`HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n`, () =>
      setImmediate(() => socket.write(body)),
    ),
  );
  expect(response.body.toString()).to.equal(body);
});

test("Transfer-Encoding may be gzip, chunked in both directions", async () => {
  const [body, headers] = [gzipSync("abc"), { "transfer-encoding": "gzip, chunked" }];
  const api = await startServer({ "/": (_, response) => response.writeHead(200, headers).end(body) });
  expect((await send(api.url, { method: "POST", headers, body })).response.body.toString()).to.equal("abc");
  await send(api.url, { method: "POST", headers });
  expect(api.received().map(({ bytes }) => bytes)).to.eql([body, Buffer.alloc(0)]);
  for (const seen of api.received()) expect(seen.headers).to.include(headers).and.not.have.property("content-length");
});

test("a body that is cut is never taken for a whole one", async () => {
  for (const [rest, cut] of [
    ["Content-Length: 9\r\n\r\n12", "end"],
    ["Content-Length: 9\r\nConnection: close\r\n\r\n12", "end"],
    ["Transfer-Encoding: chunked\r\nConnection: close\r\n\r\n2\r\n12\r\n", "end"],
    ["\r\n12", "resetAndDestroy"],
  ]) {
    const answer = (socket) => socket.write(`HTTP/1.1 200 OK\r\n${rest}`, () => setTimeout(() => socket[cut](), 20));
    expect((await failure(answerTo(answer))).message, rest).to.include("cut before the body was complete");
  }
  expect((await answerTo((socket) => socket.end("HTTP/1.0 200 OK\r\n\r\n12"))).body.toString()).to.equal("12");
});

test("a request whose deadline passes before it starts is never sent", async () => {
  const { url, sockets, heads } = await rawServer(() => {});
  // The TLS handshake gets no answer.
  const late = await failure(send(url.replace("http", "https"), { deadline: performance.now() + 200 }));
  expect(late).to.be.instanceOf(DeadlineError).and.include({ message: "there was no answer" });
  for (const socket of sockets) if (!socket.closed) await new Promise((resolve) => socket.on("close", resolve));
  expect(heads.join()).not.to.include("GET");
});

test("a transport closes only its own connections, fails what is under way, and can be used again", async () => {
  const { url, sockets } = await rawServer(ok(), ok(), () => transport.close(), ok());
  const transport = createNetworkTransport();
  await send(url);
  await send(url, { transport });
  expect((await failure(send(url, { transport }))).message).to.include("closed before the response came");
  await send(url);
  expect(sockets).to.have.length(2);
  expect((await send(url, { transport })).response.status).to.equal(200);
});

test("a Unix socket takes the requests to its origin, and no others", {
  skip: process.platform === "win32",
}, async () => {
  const [path, origin, other] = [new Folder().path("api.sock"), await closedPort(), await startServer()];
  const route = { socket: { origin, path } };
  expect((await failure(send(origin, { route }))).message).to.include(`the socket ${path} does not exist`);
  const server = createHttpServer(({ headers, url }, response) => response.end(headers.host + url)).listen(path);
  after(() => server.close().closeAllConnections());
  const { response } = await send(`${origin}/a`, { route, proxy: other.url });
  expect(`http://${response.body}`).to.equal(`${origin}/a`);
  await send(`${other.url}/b`, { route });
  expect(other.received().map(({ url }) => url)).to.eql(["/b"]);
});

test("cookies go back by their escaped path, their Host and their own bytes", async () => {
  const sentBack = async (line, path, first, second = first) => {
    const { url, heads } = await rawServer(Buffer.from(ok(`Set-Cookie: ${line}\r\n`), "latin1"), ok());
    const cookies = new Cookies();
    for (const host of [first, second]) await send(url + path, { cookies, headers: host ? { host } : {} });
    return /cookie: (.*)/.exec(heads[1])?.[1];
  };
  expect(await sentBack("a=1; Path=/my%20app", "/my%20app/x")).to.equal("a=1");
  expect(await sentBack("a=1; Path=/my%20app", "/my/x")).to.equal(undefined);
  expect(await sentBack("a=1; Domain=shop.example.com; Secure", "/", "shop.example.com")).to.equal("a=1");
  expect(await sentBack("a=1", "/", "one.example.com", "two.example.com")).to.equal(undefined);
  for (const pair of ["a=\xe9", "a=\xc3\xa9"]) expect(await sentBack(pair, "/")).to.equal(pair);
});

test("us-ascii refuses other bytes", () => {
  expect(decodeText(Buffer.from("cafe"), "US-ASCII")).to.equal("cafe");
  expect(() => decodeText(Buffer.from("café"), "US-ASCII")).to.throw("not valid US-ASCII");
});

test("an endless stream is cut after exactly the events that are wanted", async () => {
  const endless = (type, text, gzip) => (_, response) => {
    response.writeHead(200, { "content-type": type, ...(gzip && { "content-encoding": "gzip" }) });
    if (!gzip) return response.write(text);
    const zipped = createGzip();
    zipped.pipe(response);
    zipped.write(text, () => zipped.flush());
  };
  const EVENTS = ': hello\n\nevent: tick\nid: 7\ndata: {"n":\ndata: 1}\n\ndata: é\n\ndata: 3\n\ndata: hal';
  const api = await startServer({
    "/lf": endless("text/event-stream", EVENTS),
    "/cr": endless("text/event-stream", EVENTS.replaceAll("\n", "\r")),
    "/crlf": endless("text/event-stream; charset=utf-8", EVENTS.replaceAll("\n", "\r\n")),
    "/gzip": endless("text/event-stream", EVENTS, true),
    "/lines": endless("application/x-ndjson", "1\n\n2\r\n3\n4"),
    "/plain": json([1, 2, 3]),
  });
  const read = async (path, options) => (await send(api.url + path, options)).response.body.toString();
  for (const path of ["/lf", "/cr", "/crlf", "/gzip"]) {
    expect(parseEvents(await read(path, { events: 2 }), 9)).to.eql([
      { event: "tick", id: "7", data: { n: 1 } },
      { event: "message", data: "é" },
    ]);
    const [{ socket }] = api.received(path);
    if (!socket.closed) await new Promise((resolve) => socket.on("close", resolve));
  }
  expect(await read("/lines", { events: 2 })).to.equal("1\n\n2\r\n");
  expect(await read("/plain", { events: 2 })).to.equal("[1,2,3]");
  const late = (options) => failure(read("/lf", { deadline: performance.now() + 500, ...options }));
  const [short, unbounded] = await Promise.all([late({ events: 4 }), late()]);
  expect(short).to.be.instanceOf(DeadlineError).and.include({ message: "only 3 of 4 events came", isStream: false });
  expect(unbounded.isStream).to.equal(true);
});

test("parts keep their order and their types", () => {
  const bytes = Buffer.from("x");
  const parts = [
    { field: "meta", bytes, type: "application/vnd.Acme+json" },
    { field: 'a"b', bytes },
    { field: "file", bytes, type: "image/PNG", fileName: "é.png" },
  ];
  expect(encodeParts(parts, "multipart/mixed; boundary=B").bytes.toString().split("\r\n")).to.eql([
    ...["--B", 'Content-Disposition: form-data; name="meta"', "Content-Type: application/vnd.Acme+json", "", "x"],
    ...["--B", 'Content-Disposition: form-data; name="a%22b"', "", "x"],
    ...["--B", 'Content-Disposition: form-data; name="file"; filename="é.png"', "Content-Type: image/PNG", "", "x"],
    ...["--B--", ""],
  ]);
  expect(() => encodeParts([{ field: "a", bytes, type: "a/b\r\nX: 1" }])).to.throw("line break");
  expect(() => encodeParts([{ field: "a", bytes: Buffer.from("--B") }], "multipart/mixed; boundary=B")).to.throw(
    "holds",
  );
});

test("a Link header is read by relation", () => {
  const link = [
    '</a.js>; crossorigin, </p?a=1,2>; title="x, <y>; rel=up"; REL="Next last"',
    "</b>;rel=prev, </c>; rel=next",
  ];
  expect(Object.fromEntries(linksIn({ link }))).to.eql({ next: "/p?a=1,2", last: "/p?a=1,2", prev: "/b" });
  expect(linksIn({ link: "rel=next" }).size).to.equal(0);
});
