import { randomUUID } from "node:crypto";
import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { StepError } from "../text/step-error";
import { messageOf } from "../text/words";
import { fromWire } from "./charset";
import type { HttpRequest } from "./message";
import { toHeaderMap } from "./message";
export const MOST_WEBHOOKS = 1000;

export interface ListenerOptions {
  host?: string;
  publicHost?: string;
  /** For all the bodies together. */
  maxBodyBytes: number;
}

/** Answers 200 to each request at its URL, and keeps it. */
export class WebhookListener {
  /** In the order of their arrival. */
  readonly received: HttpRequest[] = [];
  /** How many requests were refused, since a limit was reached. */
  dropped = 0;
  url = "";
  /** Nobody can guess it, so a late delivery for an earlier listener on this port is not taken for ours. */
  private readonly path = `/${randomUUID()}`;
  private readonly server = createServer((request, response) => this.receive(request, response));
  private onArrival: (() => void) | undefined;
  private bytes = 0;

  constructor(private readonly options: ListenerOptions) {}

  async start(): Promise<void> {
    const { host = "127.0.0.1", publicHost = /^(?:0\.0\.0\.0|::)$/.test(host) ? "127.0.0.1" : host } = this.options;
    await once(this.server.listen(0, host), "listening").catch((error) => {
      throw new StepError(`A webhook listener cannot listen on ${host}: ${messageOf(error)}`);
    });
    const { port } = this.server.address() as AddressInfo;
    this.url = `http://${publicHost.includes(":") ? `[${publicHost}]` : publicHost}:${port}${this.path}`;
  }

  /** Ends when the next request has arrived, or the time has passed. */
  nextArrival(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.onArrival = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  async stop(): Promise<void> {
    this.server.close().closeAllConnections();
  }

  private receive(request: IncomingMessage, response: ServerResponse): void {
    const { method = "", url = "", headersDistinct } = request;
    if (!url.startsWith(this.path)) return void response.writeHead(404).end();
    const chunks: Buffer[] = [];
    const isFull = (): boolean => this.bytes > this.options.maxBodyBytes || this.received.length >= MOST_WEBHOOKS;
    request.on("data", (chunk: Buffer) => {
      this.bytes += chunk.length;
      if (!isFull()) chunks.push(chunk);
    });
    request.on("end", () => {
      const lines = Object.entries(headersDistinct).flatMap(([name, all = []]) =>
        all.map((line) => [name, fromWire(line)] as const),
      );
      const status = isFull() ? 503 : 200;
      if (isFull()) this.dropped++;
      else
        this.received.push({
          method,
          url: this.url + url.slice(this.path.length),
          headers: toHeaderMap(lines),
          body: Buffer.concat(chunks),
        });
      response.writeHead(status).end();
      this.onArrival?.();
    });
  }
}
