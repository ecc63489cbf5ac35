import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from "node:http";
import { type AddressInfo, Server } from "node:net";
import { StepError } from "../text/step-error";

interface FetchApp {
  fetch(request: Request, env?: object): Response | Promise<Response>;
}

type ErrorHandler = (error: Error, context: unknown) => Response | Promise<Response>;

/** Hono turns what its routes throw into a response. */
interface CatchingApp {
  errorHandler: ErrorHandler;
  onError(handler: ErrorHandler): unknown;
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

/** How a served app reaches its host. */
interface Host {
  onError(error: unknown): undefined;
  /** What to put on this request. */
  propertiesFor(response: ServerResponse): object | undefined;
}

type ErrorListener = Host["onError"];

export function isApp(value: unknown): value is App {
  if (typeof value === "function" || value instanceof Server || value instanceof LazyApp) return true;
  return typeof (value as Partial<FetchApp> | null)?.fetch === "function";
}

/** Serves apps of this process on loopback, and keeps the errors that they throw. */
export class AppHost {
  private readonly served = new Map<App, Promise<Served>>();
  private thrown: Error | undefined;
  /** For the request that is under way. They are handed over in this process, and never sent. */
  properties: object | undefined;
  private current: ServerResponse | undefined;

  /** The address at which the app is served, starting it on first use. */
  async serve(app: App): Promise<string> {
    const starting =
      this.served.get(app) ??
      start(app, {
        onError: (error) => {
          this.thrown ??= error instanceof Error ? error : new Error(String(error));
        },
        propertiesFor: (response) => {
          // A request that the app sends to itself, while it serves ours, is another client's.
          const isNested =
            this.properties &&
            this.current &&
            this.current !== response &&
            !this.current.writableEnded &&
            !this.current.destroyed;
          if (!isNested) this.current = response;
          return isNested ? undefined : this.properties;
        },
      });
    this.served.set(app, starting);
    return (await starting).url;
  }

  /** The first error that an app has thrown while serving a request, since this was last called. */
  takeError(): Error | undefined {
    const error = this.thrown;
    this.thrown = undefined;
    return error;
  }

  stop(): void {
    // An app that failed to start has already failed its scenario.
    for (const starting of this.served.values())
      starting.then(
        ({ stop }) => stop(),
        () => {},
      );
    this.served.clear();
  }
}

async function start(given: App, host: Host): Promise<Served> {
  const app = given instanceof LazyApp ? await given.create() : given;
  if (!isApp(app)) throw new StepError("The function given to lazyApp must return the app.");
  const server = app instanceof Server ? app : createServer(listenerOf(app, host));
  const unguard = guardListeners(
    server,
    typeof app === "function" || app instanceof Server ? host : { ...host, propertiesFor: () => undefined },
  );
  const isOurs = !server.listening;
  if (isOurs) await once(server.listen(0, "127.0.0.1"), "listening");
  const { address, port } = server.address() as AddressInfo;
  const hostname =
    address === "::" || address === "0.0.0.0" ? "127.0.0.1" : address.includes(":") ? `[${address}]` : address;
  return {
    url: new URL(`${"setSecureContext" in server ? "https" : "http"}://${hostname}:${port}`).origin,
    stop() {
      unguard();
      if (!isOurs) return;
      server.close();
      (server as Partial<ReturnType<typeof createServer>>).closeAllConnections?.();
    },
  };
}

function listenerOf(app: RequestListener | FetchApp, { onError, propertiesFor }: Host): RequestListener {
  if (typeof app === "function") {
    if (app.length > 0) return app;
    throw new StepError(
      "The app setting is a function that takes no request. If it makes the app, wrap it in lazyApp(…).",
    );
  }
  watchErrors(app as Partial<CatchingApp>, onError);
  const adapter = require("@remix-run/node-fetch-server") as typeof import("@remix-run/node-fetch-server");
  return (incoming, response) => {
    const env = propertiesFor(response);
    return adapter.createRequestListener((request) => (env ? app.fetch(request, env) : app.fetch(request)), {
      onError,
    })(incoming, response);
  };
}

/** The app's own handler still answers. An error that it turns into a 4xx was thrown on purpose. */
function watchErrors(app: Partial<CatchingApp>, note: ErrorListener): void {
  const { errorHandler } = app;
  if (typeof errorHandler !== "function") return;
  app.onError?.(async (error, context) => {
    const response = await errorHandler.call(app, error, context);
    if (response.status >= 500) note(error);
    return response;
  });
}

/** Returns the function that puts the server's own listeners back. */
function guardListeners(server: Server, host: Host): () => void {
  const own = server.listeners("request") as RequestListener[];
  const install = (listeners: RequestListener[]): void => {
    server.removeAllListeners("request");
    for (const listener of listeners) server.on("request", listener);
  };
  install(own.map((listener) => guarded(listener, host)));
  return () => install(own);
}

function guarded(listener: RequestListener, { onError: note, propertiesFor }: Host): RequestListener {
  // Express catches what its routes throw, and shows it only to a handler of four parameters.
  if ("use" in listener && "handle" in listener && typeof listener.use === "function") {
    listener.use((error: unknown, _request: unknown, _response: unknown, next: (error: unknown) => void) => {
      note(error);
      next(error);
    });
  }
  return async function (this: Server, request: IncomingMessage, response: ServerResponse) {
    try {
      // Assignment would fail for a name that the framework has as a getter, such as `ip`.
      Object.defineProperties(request, Object.getOwnPropertyDescriptors(propertiesFor(response) ?? {}));
      await listener.call(this, request, response);
    } catch (error) {
      note(error);
      if (!response.headersSent) {
        for (const name of response.getHeaderNames()) response.removeHeader(name);
        response.writeHead(500, { "content-type": "text/plain" }).end("Internal Server Error");
      } else if (!response.writableEnded) response.destroy();
    }
  };
}
