import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf } from "../../text/words";
import { originsOf } from "./cors";
import { courseOf } from "./learning/course";
import { listenerFor, type Serving } from "./listener";
import { Responder } from "./responder";
import { readContracts, stampOf } from "./sources";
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
  /** Reloads when a file changes. */
  watch?: boolean;
  /** Is given a line for each request and reload. */
  log?(line: string): void;
}

export interface Mock extends Lists {
  url: string;
  /** Forgets all that has happened. */
  reset(): void;
  close(): Promise<void>;
}

const WATCH_INTERVAL = 300;

/** Serves the project's contracts as an API. */
export async function createMock({
  paths = [],
  port = 0,
  host = "127.0.0.1",
  cors = [],
  watch,
  log,
  ...rest
}: MockOptions = {}): Promise<Mock> {
  const origins = originsOf([cors].flat());
  // Loading support code beside a Cucumber that is already there would disturb it.
  const isBesideCucumber = Object.keys(require.cache).some((file) => /@cucumber[\\/]cucumber[\\/]/.test(file));
  const { Project, configurationFor, profileArguments } =
    require("../../cli/project") as typeof import("../../cli/project");
  const given = [profileArguments(rest), [paths].flat()] as const;
  const { sources } = isBesideCucumber
    ? await configurationFor(...given)
    : (await Project.load(...given)).configuration;
  let { contracts, folders } = await readContracts(sources);
  let stamp = watch ? stampOf(folders) : "";
  const course = await courseOf(contracts);
  const serving: Serving = { course, responder: new Responder(course), origins, log };

  const server = createServer(listenerFor(serving)).listen(port, host);
  await once(server, "listening").catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE" ? new Error(`The port ${port} is in use. Choose another.`) : error;
  });
  const mock: Mock = {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    ...listsOf(course),
    reset: () => serving.responder.reset(),
    async close() {
      server.close().closeAllConnections();
      await closed;
    },
  };
  const closed = once(server, "close");

  const look = async (): Promise<void> => {
    if (!server.listening) return;
    const before = stamp;
    stamp = stampOf(folders);
    try {
      if (stamp === before) return;
      const reading = await readContracts(sources);
      serving.course = await courseOf(reading.contracts);
      serving.responder.use(serving.course);
      if (String([...reading.folders]) !== String([...folders])) stamp = stampOf(reading.folders);
      ({ folders } = reading);
      log?.(`Reloaded.\n\n${summaryOf(Object.assign(mock, listsOf(serving.course)))}\n`);
    } catch (error) {
      log?.(
        `Not reloaded, so the last good contracts are still served.\n\n${serving.course.secrets.text(messageOf(error))}\n`,
      );
    } finally {
      setTimeout(look, WATCH_INTERVAL).unref();
    }
  };
  if (watch) void look();
  return mock;
}
