import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { isSupportCode, watchProject } from "../../project/watch";
import { messageOf } from "../../text/words";
import { profileArguments } from "../workspace/configuration";
import { Workspace } from "../workspace/workspace";
import type { StubCatalog } from "./compiling/catalog";
import { catalogOf } from "./compiling/catalog";
import { originsOf } from "./cors";
import { listenerFor, type Serving } from "./listener";
import { Responder } from "./responder";
import { type Lists, listsOf, summaryOf } from "./summary";

export interface MockOptions {
  /** Features, folders or patterns. Those of your Cucumber configuration by default. */
  paths?: string[];
  /** A free one by default. */
  port?: number;
  /** 127.0.0.1 by default. */
  host?: string;
  /** The origins of pages that may call it, besides those on localhost. */
  cors?: string[];
  /** Profiles of your Cucumber configuration, and its file. */
  profile?: string[];
  config?: string;
  /** Waits so many milliseconds before each answer, so that loading states can be seen. */
  delay?: number;
  /** Reloads when a file changes. */
  watch?: boolean;
  /** Is given a line for each request and reload. */
  log?(line: string): void;
}

export interface Mock extends Lists {
  url: string;
  /** Forgets all requests, and gives each collection its first rows again. */
  reset(): void;
  close(): Promise<void>;
}

/** Serves the project's contracts as an API. */
export async function createMock({
  paths = [],
  port = 0,
  host = "127.0.0.1",
  cors = [],
  delay = 0,
  watch,
  log,
  ...rest
}: MockOptions = {}): Promise<Mock> {
  const origins = originsOf([cors].flat());
  const workspace = await Workspace.open(profileArguments(rest), [paths].flat());
  const compile = async (): Promise<StubCatalog> => {
    // A copy of the project reads all its files anew.
    const project = workspace.project.with();
    const contracts = await workspace.contracts(undefined, project);
    if (contracts.length === 0)
      throw new Error("No scenarios were found. To set up a project: npx cucumber-contracts init");
    return catalogOf(contracts, project);
  };
  const catalog = await compile();
  const serving: Serving = { catalog, responder: new Responder(catalog), origins, log, delay };

  const server = createServer(listenerFor(serving)).listen(port, host);
  await once(server, "listening").catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE" ? new Error(`The port ${port} is in use. Choose another.`) : error;
  });
  const mock: Mock = {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    ...listsOf(catalog),
    reset: () => serving.responder.reset(),
    async close() {
      stopWatching?.();
      server.close().closeAllConnections();
      await closed;
    },
  };
  const closed = once(server, "close");

  const reload = async (): Promise<void> => {
    try {
      serving.catalog = await compile();
      serving.responder.use(serving.catalog);
      log?.(`Reloaded.\n\n${summaryOf(Object.assign(mock, listsOf(serving.catalog)))}\n`);
    } catch (error) {
      log?.(
        `Not reloaded, so the last good contracts are still served.\n\n${serving.catalog.secrets.text(messageOf(error))}\n`,
      );
    }
  };
  let reloading = Promise.resolve();
  const onChange = (changed: string[]): void => {
    if (changed.some((file) => !isSupportCode(file))) reloading = reloading.then(reload);
  };
  const stopWatching = watch ? watchProject(workspace.project.files, onChange) : undefined;
  return mock;
}
