import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { type AddressInfo, Server } from "node:net";
import { StepError } from "../text/step-error";

interface FetchApp {
  fetch(request: Request): Response | Promise<Response>;
}

type ReadyApp = RequestListener | Server | FetchApp;

/** A Node request listener (Express), an `http.Server`, an object with `fetch` (Hono), or the result of `lazyApp`. */
export type App = ReadyApp | LazyApp;

export class LazyApp {
  constructor(readonly create: () => ReadyApp | Promise<ReadyApp>) {}
}

interface Served {
  url: string;
  stop(): void;
}

const served = new Map<App, Promise<Served>>();

export function isApp(value: unknown): value is App {
  if (typeof value === "function" || value instanceof Server || value instanceof LazyApp) return true;
  return typeof (value as Partial<FetchApp> | null)?.fetch === "function";
}

/** The address at which the app is served, starting it on first use. */
export async function serve(app: App): Promise<string> {
  const starting = served.get(app) ?? start(app);
  served.set(app, starting);
  return (await starting).url;
}

export function stopApps(): void {
  // One that failed to start has already failed its scenario.
  for (const starting of served.values())
    starting.then(
      ({ stop }) => stop(),
      () => {},
    );
  served.clear();
}

async function start(given: App): Promise<Served> {
  const app = given instanceof LazyApp ? await given.create() : given;
  if (!isApp(app)) throw new StepError("The function given to lazyApp must return the app.");
  const server = app instanceof Server ? app : createServer(listenerOf(app));
  const isOurs = !server.listening;
  if (isOurs) await once(server.listen(0, "127.0.0.1"), "listening");
  const { address, port } = server.address() as AddressInfo;
  const host =
    address === "::" || address === "0.0.0.0" ? "127.0.0.1" : address.includes(":") ? `[${address}]` : address;
  return {
    url: `${"setSecureContext" in server ? "https" : "http"}://${host}:${port}`,
    stop() {
      if (!isOurs) return;
      server.close();
      (server as Partial<ReturnType<typeof createServer>>).closeAllConnections?.();
    },
  };
}

function listenerOf(app: RequestListener | FetchApp): RequestListener {
  if (typeof app === "function") {
    if (app.length > 0) return app;
    throw new StepError(
      "The app setting is a function that takes no request. If it makes the app, wrap it in lazyApp(…).",
    );
  }
  const adapter = require("@remix-run/node-fetch-server") as typeof import("@remix-run/node-fetch-server");
  return adapter.createRequestListener((request) => app.fetch(request));
}
