import type { Agent, Dispatcher, EnvHttpProxyAgent } from "undici";

export interface TlsSettings {
  /** The certificates to trust, in PEM. */
  ca?: string | Buffer | (string | Buffer)[];
  /** The client's certificate and its key, in PEM. */
  cert?: string | Buffer;
  key?: string | Buffer;
  verify?: boolean;
}

export interface Route {
  tls: TlsSettings;
  /** Undefined follows the environment, and false goes direct. */
  proxy: string | false | undefined;
  connectTimeout: number;
}

const PROXY_VARIABLES = ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"];

const dispatchers = new Map<string, Dispatcher>();

/** Connections are kept for the whole run, shared by requests that go the same way. */
export function dispatcherFor(route: Route): Dispatcher {
  const key = JSON.stringify(route);
  const dispatcher = dispatchers.get(key) ?? create(route);
  dispatchers.set(key, dispatcher);
  return dispatcher;
}

export async function closeConnections(): Promise<void> {
  const open = [...dispatchers.values()];
  dispatchers.clear();
  await Promise.all(open.map((dispatcher) => dispatcher.destroy()));
}

export function usesProxy({ proxy }: Route): boolean {
  return proxy === undefined ? PROXY_VARIABLES.some((name) => process.env[name]) : proxy !== false;
}

function create(route: Route): Dispatcher {
  const { ca, cert, key, verify = true } = route.tls;
  // The connect timeout only frees a stuck socket. The request's own deadline is what the user sees.
  const timeout = route.connectTimeout + 1000;
  const connect = { ca, cert, key, rejectUnauthorized: verify, timeout };
  const options = { connect, headersTimeout: 0, bodyTimeout: 0 };
  if (!usesProxy(route)) return new (loadAgent())(options);
  const undici = require("undici") as typeof import("undici");
  const proxy = route.proxy || undefined;
  const throughProxy = {
    httpProxy: proxy,
    httpsProxy: proxy,
    requestTls: connect,
    proxyTls: { ca, timeout },
    proxyTunnel: false,
  };
  return new undici.EnvHttpProxyAgent({ ...options, ...throughProxy } as EnvHttpProxyAgent.Options);
}

/** The agent alone loads in a third of the time of all of undici. Its path is not public, hence the fallback. */
function loadAgent(): typeof Agent {
  try {
    return require("undici/lib/dispatcher/agent.js") as typeof Agent;
  } catch {
    return (require("undici") as typeof import("undici")).Agent;
  }
}
