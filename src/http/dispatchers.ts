import { createNetworkTransport } from "./network";

export type { TlsSettings } from "./transport";
export const sharedTransport = createNetworkTransport();
export const closeConnections = sharedTransport.close;
