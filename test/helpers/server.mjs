import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { buffer } from "node:stream/consumers";
import { after } from "node:test";

export function reply(body, { status = 200, type = "application/json", headers = {} } = {}) {
  return (_, response) => response.writeHead(status, { ...(type && { "content-type": type }), ...headers }).end(body);
}

export const json = (value, options) => reply(JSON.stringify(value), options);

export const redirect = (location, status = 302, headers = {}) =>
  reply("", { status, type: "", headers: { location, ...headers } });

/** Answers with each handler in turn, and then keeps to the last. */
export function inTurn(...handlers) {
  return (...args) => (handlers.length > 1 ? handlers.shift() : handlers[0])(...args);
}

/** A real server on loopback that keeps every request. A path without a route answers {"ok":true}. */
export async function startServer(routes = {}, { tls, host = "127.0.0.1" } = {}) {
  const requests = [];
  const listener = async (request, response) => {
    const { method, url, headers, headersDistinct } = request;
    const bytes = await buffer(request);
    const seen = { method, url, headers, headersDistinct, bytes, body: bytes.toString(), socket: request.socket };
    requests.push(seen);
    response.sendDate = false;
    (routes[url.split("?")[0]] ?? json({ ok: true }))(seen, response);
  };
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  await once(server.listen(0, host), "listening");
  after(() => server.close().closeAllConnections());
  const { port } = server.address();
  return {
    url: `${tls ? "https" : "http"}://${host.includes(":") ? `[${host}]` : host}:${port}`,
    port,
    routes,
    server,
    received: (prefix = "") => requests.filter(({ url }) => url.startsWith(prefix)),
  };
}

/** An address at which nothing listens. */
export async function closedPort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return `http://127.0.0.1:${port}`;
}
