import * as http from "node:http";
import type { RequestOptions } from "node:https";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { MAX_HEADER_KIB } from "./causes";
import type { HttpRequest } from "./message";
import { proxyLogin, proxyRefusal } from "./proxy";
import type { Route } from "./transport";
import { hostOf, pathAsTyped, portOf } from "./url";

export type { TlsSettings } from "./transport";

/** Below the five seconds after which many servers close an idle connection. */
const IDLE_MILLISECONDS = 4000;

const agents = new Map<string, http.Agent>();

const moduleFor = ({ protocol }: URL): Pick<typeof import("node:https"), "request"> & { Agent: typeof http.Agent } =>
  protocol === "https:" ? require("node:https") : http;

/** Starts a request, on a kept connection if there is one that goes the same way. */
export function dispatch(request: HttpRequest, url: URL, route: Route, proxy: URL | undefined): http.ClientRequest {
  // A proxy is handed a plain request whole, and tunnels one with TLS.
  const relay = url.protocol === "http:" ? proxy : undefined;
  const peer = relay ?? url;
  const key = `${url.origin} ${proxy} ${JSON.stringify(route)}`;
  const agent = agents.get(key) ?? createAgent(peer, route, relay ? undefined : proxy, relay !== undefined);
  agents.set(key, agent);
  const outgoing = moduleFor(peer).request({
    agent,
    host: hostOf(peer),
    port: portOf(peer),
    method: request.method,
    path: (relay ? url.origin : "") + pathAsTyped(request.url) + url.search,
    headers: { host: url.host, ...(relay && proxyLogin(relay)), ...request.headers },
    maxHeaderSize: MAX_HEADER_KIB * 1024,
  });
  // Node would silently drop the headers past a count.
  outgoing.maxHeadersCount = 0;
  return outgoing;
}

/** Closes the kept connections, or only those of them that the server has ended. */
export function dropIdle(which: "all" | "ended"): void {
  for (const { freeSockets } of agents.values()) {
    for (const socket of Object.values(freeSockets).flat())
      if (which === "all" || socket?.readableEnded) socket?.destroy();
  }
}

export async function closeConnections(): Promise<void> {
  for (const agent of agents.values()) agent.destroy();
  agents.clear();
}

function createAgent(peer: URL, route: Route, tunnel: URL | undefined, isProxy: boolean): http.Agent {
  const { ca, cert, key, verify = true } = route.tls;
  const tls = isProxy ? trustIn(peer, route) : { ca, cert, key, rejectUnauthorized: verify };
  const agent = new (moduleFor(peer).Agent)({ ...tls, keepAlive: true, timeout: IDLE_MILLISECONDS });
  if (!tunnel) return agent;
  const secure = agent.createConnection.bind(agent);
  agent.createConnection = (options, done) => {
    openTunnel(tunnel, peer, route)
      .then((socket) => secure({ ...options, socket } as RequestOptions) as Duplex)
      .then((socket) => done?.(null, socket), done as (error: Error) => void);
    return undefined;
  };
  return agent;
}

/** A proxy's certificate is checked against its own name, and not against the Host header. */
function trustIn(proxy: URL, { tls }: Route): Pick<RequestOptions, "ca" | "servername"> {
  return { ca: tls.ca, servername: /^[\d.]+$|:/.test(proxy.hostname) ? "" : proxy.hostname };
}

function openTunnel(proxy: URL, target: URL, route: Route): Promise<Socket> {
  const path = `${target.hostname}:${portOf(target)}`;
  return new Promise((resolve, reject) => {
    const asking = moduleFor(proxy).request({
      ...trustIn(proxy, route),
      agent: false,
      host: hostOf(proxy),
      port: portOf(proxy),
      method: "CONNECT",
      path,
      headers: { host: path, connection: "keep-alive", ...proxyLogin(proxy) },
      timeout: route.connectTimeout + 1000,
    });
    asking.on("connect", ({ statusCode }, socket) => {
      if (statusCode === 200) return resolve(socket.setTimeout(0));
      socket.destroy();
      reject(proxyRefusal(proxy, statusCode));
    });
    asking.on("timeout", () => asking.destroy());
    asking.on("error", reject).end();
  });
}
