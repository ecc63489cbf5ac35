import { closeConnections } from "./dispatchers";
import { send } from "./send";
import type { Transport } from "./transport";

export interface NetworkTransport extends Transport {
  /** Closes its connections. A later request opens new ones. */
  close(): Promise<void>;
}

export function createNetworkTransport(): NetworkTransport {
  const transport: Transport = (request, options) => send(request, new URL(request.url), options.route, options);
  return Object.assign(transport, { close: closeConnections });
}
