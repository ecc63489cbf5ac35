import type { App } from "../../http/app-server";
import type { TlsSettings } from "../../http/transport";
import { DEFAULT_MAX_DEPTH } from "../../json/parse";
import { StepError } from "../../text/step-error";
import type { Plugin } from "./plugin";
import { validate } from "./rules";

export interface Settings {
  /** The API's address. A path in it is kept as a prefix. */
  baseUrl?: string;
  /** An app to serve on a free loopback port, in place of `baseUrl`. */
  app?: App;
  /** A command that starts the API for a run. */
  server?: ServerSettings;
  /** One file of environment variables, or several. The real environment wins. */
  envFile?: string | string[];
  /** Fails the checks that are true as written, but surely not meant. Without it, they pass with a warning. */
  strict?: boolean;
  /** Runs the scenarios that are tagged `@writes:existing`. */
  writeExisting?: boolean;
  /** Where webhook listeners listen, for an API that cannot reach this machine's loopback. */
  webhooks?: WebhookSettings;
  /** A folder of scenarios tagged `@define` or `@session:NAME`, besides `features`. Only `configure` takes it. */
  definitions?: string;
  /** Sent with every request. */
  headers?: Record<string, string | string[]>;
  /** Known in every scenario. */
  variables?: Record<string, unknown>;
  /** Where `should have the following NAME:` looks. `"data"` by default, and `""` for none. */
  envelope?: string;
  /** In milliseconds, for connecting, redirects and the whole body. 30,000 by default. */
  timeout?: number;
  followRedirects?: boolean;
  /** `ca`, `cert` and `key` are PEM text, or the paths of PEM files. */
  tls?: TlsSettings;
  /** A proxy's URL, or false to ignore `HTTP_PROXY` and `HTTPS_PROXY`. */
  proxy?: string | false;
  /** Speaks HTTP/2, and fails if the server cannot. An `app` is always served over HTTP/1.1. */
  http2?: boolean;
  /** Requests to the API's origin go to this Unix socket. `baseUrl` still gives the host and the prefix. */
  socketPath?: string;
  /** The folder of shape files. `features/shapes` by default. */
  shapes?: string;
  /** The folder that features may read files from. The working directory by default. */
  filesRoot?: string;
  /** An OpenAPI or Swagger file that every response is also held to. */
  openapi?: string | OpenApiSettings;
  /** More names of headers and fields whose values are secret. */
  redact?: string[];
  /** Which scenarios attach their requests and responses. `"always"` by default. */
  attach?: "always" | "failures" | "never";
  /** After decompression. 100 MiB by default. */
  maxBodyBytes?: number;
  /** How deeply a response may nest. 512 by default, and 1024 at most. */
  maxDepth?: number;
  /** Plugins, or the names of their packages. */
  plugins?: (Plugin | string)[];
  /** Also uses each dependency in package.json whose name begins with `cucumber-contracts-plugin-`. */
  discoverPlugins?: boolean;
}

export interface ServerSettings {
  command: string;
  /** A path or a URL that answers once the API is up. `"/"` by default. */
  ready?: string;
  /** In milliseconds. 60,000 by default. */
  timeout?: number;
}

export interface WebhookSettings {
  /** The address to listen on. 127.0.0.1 by default. */
  host?: string;
  /** The name by which the API reaches this machine, such as `host.docker.internal`. */
  publicHost?: string;
}

export interface OpenApiSettings {
  file: string;
  /** Lets every field be null. */
  nullable?: boolean;
  /** Statuses that any operation may give, though the file does not list them. */
  statuses?: number[];
  /** Operations whose responses are not checked: each an `operationId`, or a method and a path such as `GET /orders/{id}`. */
  ignore?: string[];
}

const DEFAULTS = {
  headers: {},
  variables: {},
  envelope: "data",
  timeout: 30_000,
  followRedirects: false,
  tls: {},
  filesRoot: ".",
  redact: [],
  attach: "always",
  maxBodyBytes: 100 * 1024 * 1024,
  maxDepth: DEFAULT_MAX_DEPTH,
  plugins: [],
} satisfies Settings;

export type ResolvedSettings = Settings & Required<Pick<Settings, keyof typeof DEFAULTS>>;

/** The layers, from the weakest: `configure`, Cucumber's world parameters, and the environment. */
export function resolveSettings(configured: Settings, worldParameters: unknown): ResolvedSettings {
  const ofProfile = validate(worldParameters ?? {}, "worldParameters.contracts");
  if (ofProfile.definitions !== undefined)
    throw new StepError(
      "worldParameters.contracts: Cucumber needs the setting definitions before a run starts. Give it to configure.",
    );
  return [
    configured,
    ofProfile,
    validate({ baseUrl: process.env.CONTRACTS_BASE_URL || undefined }, "CONTRACTS_BASE_URL"),
  ].reduce<ResolvedSettings>(overlay, DEFAULTS);
}

export function overlay<Base extends Settings>(base: Base, top: Settings): Base {
  const address = top.baseUrl || top.app ? { baseUrl: top.baseUrl, app: top.app } : {};
  const lowerCased = Object.entries(top.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  return {
    ...base,
    ...top,
    ...address,
    headers: { ...base.headers, ...Object.fromEntries(lowerCased) },
    variables: { ...base.variables, ...top.variables },
    tls: { ...base.tls, ...top.tls },
    redact: [...(base.redact ?? []), ...(top.redact ?? [])],
    plugins: [...(base.plugins ?? []), ...(top.plugins ?? [])],
  };
}
