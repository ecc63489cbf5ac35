import type { Socket } from "node:net";
import { buildConnector, Client, type Dispatcher } from "undici";
import { MAX_HEADER_KIB, noHttp2 } from "../causes";
import type { HttpRequest } from "../message";
import type { TlsSettings } from "../transport";
import { hostOf, pathAsTyped, portOf } from "../url";
import { frame } from "./framing";
import { HeadFilter } from "./head-filter";
import { proxyLogin, proxyRefusal } from "./proxy";

export interface Destination {
  url: URL;
  tls: TlsSettings;
  http2: boolean;
  socketPath?: string;
  proxy?: URL;
}

/** Below the five seconds after which many servers close an idle connection. */
const IDLE_MILLISECONDS = 4000;
/** Servers end a connection after some number of requests, and undici then fails the request that is under way. */
const MAX_HTTP2_REQUESTS = 90;

/** An undici client that carries one request at a time. It connects again if its socket has closed. */
export class Connection {
  /** The current socket, unless it speaks HTTP/2. */
  filter: HeadFilter | undefined;
  /** How many responses the current socket has carried. */
  responses = 0;
  private readonly client: Client;
  private readonly closing = new AbortController();
  /** A proxy is handed a plain HTTP/1.1 request whole. For any other it opens a tunnel. */
  private readonly relay: URL | undefined;
  private abortRequest: ((error: Error) => void) | undefined;

  constructor(private readonly destination: Destination) {
    const { url, http2, proxy } = destination;
    this.relay = url.protocol === "http:" && !http2 ? proxy : undefined;
    this.client = new Client(url.origin, {
      connect: (options, done) =>
        this.connect(options).then(
          (socket) => done(null, socket),
          (error) => done(error, null),
        ),
      maxHeaderSize: MAX_HEADER_KIB * 1024,
      headersTimeout: 0,
      bodyTimeout: 0,
      keepAliveTimeout: IDLE_MILLISECONDS,
      keepAliveMaxTimeout: IDLE_MILLISECONDS,
    });
  }

  get isReusable(): boolean {
    return !this.closing.signal.aborted && !(this.destination.http2 && this.responses >= MAX_HTTP2_REQUESTS);
  }

  /** The handler's `onConnect` is called just before the request is written. */
  dispatch(request: HttpRequest, url: URL, handler: Dispatcher.DispatchHandler): void {
    const { relay } = this;
    const { headers, body, editHead } = frame(
      relay ? { ...request, headers: { ...proxyLogin(relay), ...request.headers } } : request,
      this.destination.http2,
    );
    const path = (relay ? url.origin : "") + pathAsTyped(request.url) + url.search;
    const reset = /\bclose\b/i.test(String(request.headers.connection ?? ""));
    this.client.dispatch(
      { method: request.method, path, headers, body, reset },
      {
        ...handler,
        onConnect: (abort) => {
          this.abortRequest = abort;
          this.filter?.startRequest(editHead);
          handler.onConnect?.(abort);
        },
      },
    );
  }

  close(): void {
    if (this.closing.signal.aborted) return;
    // Over HTTP/2, undici throws if a client is destroyed with a request under way.
    this.abortRequest?.(new Error("the connection was closed before the response came."));
    this.client.destroy(() => {});
    this.closing.abort();
  }

  private async connect(options: buildConnector.Options): Promise<Socket> {
    const { url, tls, http2, socketPath, proxy } = this.destination;
    this.responses = 0;
    this.filter = undefined;
    let socket = proxy && (this.relay ? await this.connectToProxy(proxy) : await this.openTunnel(proxy));
    if (!socket || url.protocol === "https:") {
      const { ca, cert, key, verify: rejectUnauthorized = true } = tls;
      const settings = { ca, cert, key, rejectUnauthorized, socketPath, allowH2: http2 };
      socket = await this.openSocket(settings, { ...options, httpSocket: socket });
    }
    if (!http2) {
      this.filter = new HeadFilter(socket);
      return this.filter as unknown as Socket;
    }
    // This is how undici's own connector marks HTTP/2 without TLS.
    if (url.protocol === "http:") return Object.assign(socket, { alpnProtocol: "h2" });
    if ("alpnProtocol" in socket && socket.alpnProtocol === "h2") return socket;
    throw noHttp2(url.host);
  }

  /** There is no time limit here: the request's deadline closes the connection. */
  private openSocket(settings: buildConnector.BuildOptions, options: buildConnector.Options): Promise<Socket> {
    const connector = buildConnector({ ...settings, timeout: 0, signal: this.closing.signal });
    return new Promise((resolve, reject) =>
      connector(options, (error, socket) => (socket ? resolve(socket) : reject(error))),
    );
  }

  /** A proxy's certificate is checked against its own name, and not against the Host header. */
  private connectToProxy(proxy: URL): Promise<Socket> {
    const { host, protocol, port } = proxy;
    return this.openSocket({ ca: this.destination.tls.ca }, { host, hostname: hostOf(proxy), protocol, port });
  }

  private async openTunnel(proxy: URL): Promise<Socket> {
    const { url } = this.destination;
    const target = `${url.hostname}:${portOf(url)}`;
    const socket = await this.connectToProxy(proxy);
    const client = new Client(proxy.origin, { connect: (_, done) => queueMicrotask(() => done(null, socket)) });
    const headers = { host: target, ...proxyLogin(proxy) };
    const { statusCode } = await client.connect({ path: target, headers });
    if (statusCode !== 200) throw proxyRefusal(proxy, statusCode);
    return socket;
  }
}
