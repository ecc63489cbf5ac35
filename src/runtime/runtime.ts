import { AppHost } from "../http/app-server";
import type { Transport } from "../http/transport";
import type { Json } from "../json/value";
import type { Project } from "../project/project";
import { within } from "../project/settings/deadline";
import type { Settings } from "../project/settings/settings";
import type { Secrets } from "../secrets/secrets";
import type { Node } from "../template/bind/tree";
import type { Identity } from "./identity";
import type { Stop } from "./state";
import { stopAll } from "./state";

/** What a worker's session or fixture gave the scenario that started it, for the worker's later scenarios. */
export interface WorkerState {
  secrets: Secrets;
  variables: [name: string, value: Json][];
}

/** What the scenarios of one worker share. */
export class Runtime {
  readonly apps = new AppHost();
  /** By the session's name and the API's address. */
  readonly sessions = new Map<string, WorkerState & { identity: Identity }>();
  readonly fixtures = new Map<string, Promise<WorkerState | "skipped">>();
  readonly recordedShapes = new WeakSet<Node>();
  readonly fixtureStops: Stop[] = [];
  /** By the API's address. */
  readonly isMockAt = new Map<string, Promise<boolean>>();
  private served: { settings: Settings; url: string | undefined } | undefined;

  constructor(
    readonly project: Project,
    readonly transport: Transport,
    /** Called with a warning and its place. The same place may come again. */
    readonly warn: (place: string, message: string) => void = () => {},
  ) {}

  /** Where the `app` setting is being served. */
  get appUrl(): string | undefined {
    return this.served?.url;
  }

  /** The API's address, unless a step gives another. */
  get apiUrl(): string | undefined {
    return this.project.baseUrl ?? this.appUrl;
  }

  get isAppReady(): boolean {
    return this.served !== undefined && this.served.settings === this.project.settings;
  }

  /** Serves the `app` setting, unless it is already up or another address outranks it. */
  async startApp(): Promise<void> {
    const { settings } = this.project;
    const { app, baseUrl, timeout } = settings;
    const url = app && !baseUrl ? await within(timeout, "Starting the app", this.apps.serve(app)) : undefined;
    this.served = { settings, url };
  }

  /** Stops the app and the worker's fixtures, and gives the errors of those that failed to stop. */
  async stop(): Promise<unknown[]> {
    // A fixture's clean-up may need the app.
    const errors = await stopAll(this.fixtureStops);
    this.apps.stop();
    this.served = undefined;
    this.fixtures.clear();
    this.sessions.clear();
    return errors;
  }
}
