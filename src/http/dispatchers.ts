import type { Dispatcher, EnvHttpProxyAgent } from "undici";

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

const open = new Set<Dispatcher>();
const idle = new Map<string, Dispatcher>();

export interface Loan {
  dispatcher: Dispatcher;
  /** One that failed may still be connecting, so it is not used again. */
  end(succeeded: boolean): void;
}

/**
 * Lends a connection to one request, and keeps it for the next that goes the same way. Steps send one request
 * at a time, for which this is quicker than undici's pool.
 */
export function borrow(origin: string, route: Route): Loan {
  const key = origin + JSON.stringify(route);
  const dispatcher = idle.get(key) ?? create(origin, route);
  idle.delete(key);
  open.add(dispatcher);
  return {
    dispatcher,
    end(succeeded) {
      if (succeeded && !idle.has(key)) idle.set(key, dispatcher);
      else if (open.delete(dispatcher)) setImmediate(() => dispatcher.destroy());
    },
  };
}

export async function closeConnections(): Promise<void> {
  const closing = Array.from(open, (dispatcher) => dispatcher.destroy());
  open.clear();
  idle.clear();
  await Promise.all(closing);
}

export function usesProxy({ proxy }: Route): boolean {
  return proxy === undefined ? PROXY_VARIABLES.some((name) => process.env[name]) : proxy !== false;
}

function create(origin: string, route: Route): Dispatcher {
  const { ca, cert, key, verify = true } = route.tls;
  // The connect timeout only frees a stuck socket. The request's own deadline is what the user sees.
  const timeout = route.connectTimeout + 1000;
  const connect = { ca, cert, key, rejectUnauthorized: verify, timeout };
  const options = { connect, headersTimeout: 0, bodyTimeout: 0 };
  const undici = require("undici") as typeof import("undici");
  if (!usesProxy(route)) return new undici.Client(origin, options);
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
