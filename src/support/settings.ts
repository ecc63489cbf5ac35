import { type App, isApp } from "../http/app-server";
import type { TlsSettings } from "../http/dispatchers";
import { DEFAULT_MAX_DEPTH, HIGHEST_MAX_DEPTH } from "../json/parse";
import { parseSegments } from "../json/path";
import { isObject } from "../json/value";
import { StepError } from "../text/step-error";
import { didYouMean } from "../text/suggest";
import { series } from "../text/words";
import { LONGEST_WAIT } from "./deadline";
import type { Plugin } from "./plugins";

export interface Settings {
  /** The API's address. A path in it is kept as a prefix. */
  baseUrl?: string;
  /** An app to serve on a free loopback port, in place of `baseUrl`. */
  app?: App;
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
  /** The folder of shape files. `features/shapes` by default. */
  shapes?: string;
  /** The folder that features may read files from. The working directory by default. */
  filesRoot?: string;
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

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): value is string => typeof value === "string";
const isPem = (value: unknown): boolean => isText(value) || Buffer.isBuffer(value);
const isUrl = (value: unknown): boolean => isText(value) && /^https?:\/\//i.test(value) && URL.canParse(value);
const upTo = (most: number) => (value: unknown) => typeof value === "number" && value >= 1 && value <= most;
const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
const FOLDER: Rule = ["a folder's path", isText];
const PEM: Rule = ["PEM text or a file's path", isPem];

export const SETTING_RULES: Record<keyof Settings, Rule> = {
  baseUrl: ["an address such as http://localhost:3000", isUrl],
  app: ["a request listener, an http.Server, an object with fetch, or lazyApp(…)", isApp],
  headers: ["an object of strings", (value) => isObject(value) && Object.values(value).flat().every(isText)],
  variables: ["an object", isObject],
  envelope: [
    'a field\'s name, or "" for none',
    (value) => value === "" || (isText(value) && !!parseSegments(`.${value}`)),
  ],
  timeout: ["a number of milliseconds", upTo(LONGEST_WAIT)],
  followRedirects: BOOLEAN,
  tls: ["an object", isObject],
  proxy: ["an address such as http://proxy:8080, or false", (value) => value === false || isUrl(value)],
  shapes: FOLDER,
  filesRoot: FOLDER,
  redact: ["an array of names", (value) => Array.isArray(value) && value.every(isText)],
  attach: [
    '"always", "failures" or "never"',
    (value) => value === "always" || value === "failures" || value === "never",
  ],
  maxBodyBytes: ["a number of bytes, up to 4 GiB", upTo(2 ** 32)],
  maxDepth: [`a number from 1 to ${HIGHEST_MAX_DEPTH}`, upTo(HIGHEST_MAX_DEPTH)],
  plugins: ["an array of plugins or package names", Array.isArray],
};

export const TLS_RULES: Record<keyof TlsSettings, Rule> = {
  ca: [PEM[0], (value) => [value].flat().every(isPem)],
  cert: PEM,
  key: PEM,
  verify: BOOLEAN,
};

let configured: Settings = {};
let worldParameters: unknown;
let resolved: ResolvedSettings | undefined;

export function addSettings(given: Settings): void {
  configured = overlay(configured, validate(given, "configure"));
  resolved = undefined;
}

export function useWorldParameters(parameters: { contracts?: unknown } | undefined): void {
  worldParameters = parameters?.contracts;
  resolved = undefined;
}

export function settings(): ResolvedSettings {
  resolved ??= [
    configured,
    validate(worldParameters ?? {}, "worldParameters.contracts"),
    validate({ baseUrl: process.env.CONTRACTS_BASE_URL || undefined }, "CONTRACTS_BASE_URL"),
  ].reduce<ResolvedSettings>(overlay, DEFAULTS);
  return resolved;
}

function overlay<Base extends Settings>(base: Base, top: Settings): Base {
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

function validate(given: unknown, origin: string): Settings {
  const valid = checkAgainst(SETTING_RULES, given, origin, "");
  return valid.tls ? { ...valid, tls: checkAgainst(TLS_RULES, valid.tls, origin, "tls.") } : valid;
}

/** Also drops what is undefined, so that `baseUrl: process.env.X` leaves the default alone. */
function checkAgainst(
  rules: Record<string, Rule>,
  given: unknown,
  origin: string,
  prefix: string,
): Record<string, unknown> {
  if (!isObject(given)) throw new StepError(`${origin} takes an object of settings.`);
  for (const [name, value] of Object.entries(given)) {
    const names = Object.keys(rules);
    if (!names.includes(name)) {
      const advice = didYouMean(name, names) ?? `The settings are ${series(names, "and")}.`;
      throw new StepError(`${origin}: there is no setting "${prefix}${name}". ${advice}`);
    }
    const [expected, holds] = rules[name] as Rule;
    if (value !== undefined && !holds(value))
      throw new StepError(`${origin}: the setting ${prefix}${name} must be ${expected}.`);
  }
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

/** Caches something that follows from the settings, until they change. */
export function perSettings<Result>(compute: (current: ResolvedSettings) => Result): () => Result {
  let latest: { under: ResolvedSettings; result: Result } | undefined;
  return () => {
    const under = settings();
    if (latest?.under !== under) latest = { under, result: compute(under) };
    return latest.result;
  };
}
