import type { HttpRequest, HttpResponse } from "./message";

/**
 * Delivers one request and gives its response. Redirects and cookies are left to `transfer`.
 * Header values and the reason phrase have one character for each byte: see `toWire` and `fromWire`.
 */
export type Transport = (request: HttpRequest, options: SendOptions) => Promise<HttpResponse>;

export interface SendOptions {
  route: ConnectionOptions;
  /** On the clock of `performance.now`. */
  deadline: number;
  maxBodyBytes: number;
  /** Hangs up after this many events of an event stream, or lines of NDJSON. */
  events?: number;
}

/** How to reach the server. */
export interface ConnectionOptions {
  tls: TlsSettings;
  /** Undefined follows the environment, and false goes direct. */
  proxy: string | false | undefined;
  http2?: boolean;
  /** Requests to this origin go to a Unix socket. */
  socket?: { origin: string; path: string };
}

export interface TlsSettings {
  /** The certificates to trust, in PEM. */
  ca?: string | Buffer | (string | Buffer)[];
  /** The client's certificate and its key, in PEM. */
  cert?: string | Buffer;
  key?: string | Buffer;
  verify?: boolean;
}
