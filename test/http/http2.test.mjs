import { once } from "node:events";
import { constants, createSecureServer, createServer } from "node:http2";
import { connect, createServer as createTcpServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { generate } from "selfsigned";
import { ConnectionError, DeadlineError } from "../../dist/http/causes.js";
import { failure, send } from "../helpers/client.mjs";
import { startServer } from "../helpers/server.mjs";

const issued = await generate([{ name: "commonName", value: "localhost" }], { keyType: "ec", algorithm: "sha256" });
const tls = { key: issued.private, cert: issued.cert };
const route = { http2: true, tls: { verify: false } };
const send2 = (url, options) => send(url, { route, ...options });

/** Gives each answer in turn, by a function of the stream. The last repeats. */
async function http2Server(answers, { isSecure = false } = {}) {
  const [requests, sessions, sockets] = [[], [], []];
  const server = isSecure ? createSecureServer(tls) : createServer();
  server.on("connection", (socket) => sockets.push(socket)).on("session", (session) => sessions.push(session));
  server.on("stream", async (stream, headers) => {
    stream.on("error", () => {});
    const chunks = [];
    await once(
      stream.on("data", (chunk) => chunks.push(chunk)),
      "end",
    );
    requests.push({ headers, body: String(await buffer(chunks)) });
    (answers.length > 1 ? answers.shift() : answers[0])(stream, sockets.at(-1));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  after(() => sessions.forEach((session) => void session.destroy(), server.close()));
  return { url: `${isSecure ? "https" : "http"}://127.0.0.1:${server.address().port}`, requests, sessions };
}

const answer = (headers) => (stream) => {
  stream.respond(headers);
  stream.end("{}");
};
const ok = answer({});
const drop = (_, socket) => socket.resetAndDestroy();

for (const isSecure of [false, true]) {
  test(`HTTP/2 ${isSecure ? "with" : "without"} TLS keeps its connection, and gives the standard reason`, async () => {
    const note = Buffer.from("日本").toString("latin1");
    const api = await http2Server([answer({ ":status": 404, note, "set-cookie": ["a=1", "b=2"] })], { isSecure });
    for (const method of ["GET", "POST", "DELETE"]) {
      const body = method === "GET" ? undefined : Buffer.from("abc");
      const { response } = await send2(`${api.url}/a/%2e%2e?q`, { method, body, headers: { note: "日本" } });
      expect(response).to.deep.include({ status: 404, statusText: "Not Found", body: Buffer.from("{}") });
      expect(response.headers).to.deep.include({ note: "日本", "set-cookie": ["a=1", "b=2"] });
      expect(api.requests.at(-1).headers).to.include({ ":method": method, ":path": "/a/%2e%2e?q", note });
      expect(api.requests.at(-1).body).to.equal(String(body ?? ""));
    }
    expect(api.sessions).to.have.length(1);
  });

  test(`a server ${isSecure ? "with" : "without"} TLS that has only HTTP/1.1 is named`, async () => {
    const api = await startServer({}, { tls: isSecure && tls });
    expect((await failure(send2(api.url))).message).to.equal(
      `127.0.0.1:${api.port} does not speak HTTP/2. Turn off the http2 setting.`,
    );
  });

  test(`HTTP/2 ${isSecure ? "with" : "without"} TLS goes through a proxy's tunnel`, async () => {
    const [api, proxy, tunnels] = [await http2Server([ok], { isSecure }), await startServer(), []];
    proxy.server.on("connect", ({ url }, socket) => {
      tunnels.push(url);
      const onward = connect(new URL(api.url).port, "127.0.0.1", () => {
        socket.write("HTTP/1.1 200 OK\r\n\r\n");
        socket.pipe(onward).pipe(socket);
      });
      for (const end of [socket, onward]) end.on("error", () => {});
    });
    expect((await send2(api.url, { proxy: proxy.url })).response.status).to.equal(200);
    expect(tunnels).to.eql([new URL(api.url).host]);
  });
}

const frame = (type, flags, stream, ...bytes) => Buffer.of(0, 0, bytes.length, type, flags, 0, 0, 0, stream, ...bytes);
const SETTINGS = frame(4, 0, 0);
const STATUS_200 = frame(1, 4, 1, 0x88);
const data = (text, flags = 0) => frame(0, flags, 1, ...Buffer.from(text));
const reset = (code) => frame(3, 0, 1, 0, 0, 0, code);
const TRAILERS = frame(1, 5, 1, 0, 1, 0x61, 1, 0x62);

/** Node's server cannot end a stream in each of the ways that others do, so this one writes frames. */
async function bodyAfter(...steps) {
  const server = createTcpServer((socket) => {
    socket.on("error", () => {});
    socket.on("data", async function answer(bytes) {
      // Wait for the request's HEADERS frame.
      if (!bytes.includes(Buffer.of(1, 5, 0, 0, 0, 1))) return;
      socket.off("data", answer);
      for (const step of steps) {
        if (typeof step === "string") socket[step]();
        else socket.write(Buffer.concat(step));
        await sleep(20);
      }
      socket.unref();
    });
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const sending = send2(`http://127.0.0.1:${server.address().port}`);
  return sending.then(
    ({ response }) => String(response.body),
    ({ message }) => message,
  );
}
const START = [SETTINGS, STATUS_200, data("12")];

test("a body is whole when trailers, a reset or a hang-up follow its end", async () => {
  expect(await bodyAfter([...START, data("3"), TRAILERS])).to.equal("123");
  expect(await bodyAfter(START, [data("3"), TRAILERS])).to.equal("123");
  expect(await bodyAfter([...START, data("3", 1), reset(0)], "end")).to.equal("123");
});

for (const [name, cut] of Object.entries({
  "an error": [reset(constants.NGHTTP2_INTERNAL_ERROR)],
  "a cancelled stream": [reset(constants.NGHTTP2_CANCEL)],
  "a GOAWAY": [frame(7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)],
  "a closed connection": "end",
  "a reset connection": "resetAndDestroy",
})) {
  test(`a body that is cut by ${name} is not taken for a whole one`, async () => {
    expect(await bodyAfter(START, cut)).to.include("cut before the body was complete");
  });
}

test("a body that is shorter than its length is not taken for a whole one", async () => {
  const withLength = frame(1, 4, 1, 0x88, 0x0f, 0x0d, 1, 0x39);
  for (const end of [data("3", 1), reset(0)])
    expect(await bodyAfter([SETTINGS, withLength, data("12")], [end])).to.include("cut before the body was complete");
});

test("only an idempotent request is repeated when a kept connection is lost", async () => {
  for (const cut of [drop, (stream) => stream.session.destroy()]) {
    for (const [method, expected] of [
      ["PUT", [3, 200]],
      ["POST", [2, "cut"]],
    ]) {
      const api = await http2Server([ok, cut, ok]);
      await send2(api.url);
      const outcome = await send2(api.url, { method }).catch((error) => error);
      expect([api.requests.length, outcome instanceof ConnectionError ? "cut" : outcome.response?.status]).to.eql(
        expected,
      );
    }
  }
});

test("the deadline and the limit of events hold", async () => {
  const api = await http2Server([
    (stream) => {
      stream.respond({ "content-type": "text/event-stream" });
      stream.write("data: 1\n\ndata: 2\n\n");
    },
  ]);
  expect(String((await send2(api.url, { events: 1 })).response.body)).to.equal("data: 1\n\n");
  expect(await failure(send2(api.url, { deadline: performance.now() + 100 }))).to.be.instanceOf(DeadlineError);
});

test("what HTTP/2 cannot carry is refused before it is sent", async () => {
  const api = await http2Server([ok]);
  for (const name of ["connection", "upgrade", "te"])
    expect((await failure(send2(api.url, { headers: { [name]: "x" } }))).message).to.include(`${name} cannot be sent`);
  expect((await failure(send2(api.url, { body: Buffer.from("a") }))).message).to.include("cannot have a body");
  await send2(api.url, { headers: { te: "trailers" } });
  expect(api.requests).to.have.length(1);
});
