import { setImmediate as nextTurn } from "node:timers/promises";
import type { HttpRequest, HttpResponse } from "../message";
import type { SendOptions, Transport } from "../transport";
import type { Connection, Destination } from "./connection";
import { proxyFor } from "./proxy";
import { StaleConnectionError, send } from "./send";

export interface NetworkTransport extends Transport {
  /** Closes its connections. A later request opens new ones. */
  close(): Promise<void>;
}

const IDEMPOTENT = ["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"];

/** Sends requests with undici, and keeps its connections open between them. */
export function createNetworkTransport(): NetworkTransport {
  const pool = new ConnectionPool();
  const transport: Transport = async (request, options) => {
    const isIdempotent = IDEMPOTENT.includes(request.method);
    // Such a request is never sent twice, so first learn of connections that closed while the process was busy.
    if (!isIdempotent) await nextTurn();
    try {
      return await pool.send(request, options);
    } catch (error) {
      if (!(error instanceof StaleConnectionError) || (error.wasSent && !isIdempotent)) throw error;
      pool.closeIdle();
      return pool.send(request, options);
    }
  };
  return Object.assign(transport, { close: async () => pool.close() });
}

/** Not undici's `Pool`, which hides which connection a request is on. The repeat and `HeadFilter` must know that. */
class ConnectionPool {
  private readonly idle = new Map<string, Connection[]>();
  private readonly busy = new Set<Connection>();

  async send(request: HttpRequest, options: SendOptions): Promise<HttpResponse> {
    const destination = destinationOf(new URL(request.url), options);
    const key = JSON.stringify({ ...destination, url: destination.url.origin });
    const connection = this.idle.get(key)?.pop() ?? open(destination);
    this.busy.add(connection);
    try {
      return await send(request, destination, connection, options);
    } finally {
      this.busy.delete(connection);
      if (connection.isReusable) this.idle.set(key, [...(this.idle.get(key) ?? []), connection]);
      else connection.close();
    }
  }

  closeIdle(): void {
    for (const connection of [...this.idle.values()].flat()) connection.close();
    this.idle.clear();
  }

  close(): void {
    this.closeIdle();
    for (const connection of this.busy) connection.close();
  }
}

function destinationOf(url: URL, { route: { tls, proxy, socket, http2 = false } }: SendOptions): Destination {
  const socketPath = socket?.origin === url.origin ? socket.path : undefined;
  return { url, tls, http2, socketPath, proxy: socketPath ? undefined : proxyFor(url, proxy) };
}

/** Loading undici is slow, so commands that send nothing never do. */
function open(destination: Destination): Connection {
  return new (require("./connection") as typeof import("./connection")).Connection(destination);
}
