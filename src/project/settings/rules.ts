import { isApp } from "../../http/app-server";
import type { TlsSettings } from "../../http/transport";
import { HIGHEST_MAX_DEPTH } from "../../json/parse";
import { parseSegments } from "../../json/path";
import { isObject } from "../../json/value";
import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import { series } from "../../text/words";
import { LONGEST_WAIT } from "./deadline";
import type { OpenApiSettings, Settings } from "./settings";

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): value is string => typeof value === "string";
const isPem = (value: unknown): boolean => isText(value) || Buffer.isBuffer(value);
const isUrl = (value: unknown): boolean => isText(value) && /^https?:\/\//i.test(value) && URL.canParse(value);
const upTo = (most: number) => (value: unknown) => typeof value === "number" && value >= 1 && value <= most;
const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
const FOLDER: Rule = ["a folder's path", isText];
const MILLISECONDS: Rule = ["a number of milliseconds", upTo(LONGEST_WAIT)];
const HOST: Rule = [
  "a host's name or address, without a port",
  (value) => isText(value) && /^(?:[\w.-]+|[\da-f]*:[\da-f]*:[\da-f:]*)$/i.test(value),
];
const PEM: Rule = ["PEM text or a file's path", isPem];

export const SETTING_RULES: Record<keyof Settings, Rule> = {
  baseUrl: ["an address such as http://localhost:3000", isUrl],
  app: ["a request listener, an http.Server, an object with fetch, or lazyApp(…)", isApp],
  server: ["an object with a command", (value) => isObject(value) && isText(value.command)],
  envFile: ["a file's path, or an array of them", (value) => [value].flat().every(isText)],
  strict: BOOLEAN,
  writeExisting: BOOLEAN,
  webhooks: ["an object", isObject],
  definitions: FOLDER,
  headers: ["an object of strings", (value) => isObject(value) && Object.values(value).flat().every(isText)],
  variables: ["an object", isObject],
  envelope: [
    'a field\'s name, or "" for none',
    (value) => value === "" || (isText(value) && !!parseSegments(`.${value}`)),
  ],
  timeout: MILLISECONDS,
  followRedirects: BOOLEAN,
  tls: ["an object", isObject],
  proxy: ["an address such as http://proxy:8080, or false", (value) => value === false || isUrl(value)],
  http2: BOOLEAN,
  socketPath: ["a Unix socket's path", (value) => isText(value) && value !== ""],
  shapes: FOLDER,
  filesRoot: FOLDER,
  openapi: [
    "a file's path, or an object with a file",
    (value) => isText(value) || (isObject(value) && isText(value.file)),
  ],
  redact: ["an array of names", (value) => Array.isArray(value) && value.every(isText)],
  attach: [
    '"always", "failures" or "never"',
    (value) => value === "always" || value === "failures" || value === "never",
  ],
  maxBodyBytes: ["a number of bytes, up to 4 GiB", upTo(2 ** 32)],
  maxDepth: [`a number from 1 to ${HIGHEST_MAX_DEPTH}`, upTo(HIGHEST_MAX_DEPTH)],
  plugins: ["an array of plugins or package names", Array.isArray],
  discoverPlugins: BOOLEAN,
};

const OPENAPI_RULES: Record<keyof OpenApiSettings, Rule> = {
  file: ["a file's path", isText],
  nullable: BOOLEAN,
  statuses: ["an array of numbers such as 401", (value) => Array.isArray(value) && value.every(upTo(599))],
  ignore: ['an array of operations such as "GET /orders/{id}"', (value) => Array.isArray(value) && value.every(isText)],
};

const TLS_RULES: Record<keyof TlsSettings, Rule> = {
  ca: [PEM[0], (value) => [value].flat().every(isPem)],
  cert: PEM,
  key: PEM,
  verify: BOOLEAN,
};

/** For the settings that are objects of further settings. */
export const NESTED_RULES: Record<string, Record<string, Rule>> = {
  tls: TLS_RULES,
  openapi: OPENAPI_RULES,
  server: { command: ["a command", isText], ready: ["a path or a URL", isText], timeout: MILLISECONDS },
  webhooks: { host: HOST, publicHost: HOST },
};

/** `origin` names where the settings were given, for errors. */
export function validate(given: unknown, origin: string): Settings {
  // The inner settings come first, so that a mistyped `server.command` is named, and is not only found missing.
  const inner = Object.entries(NESTED_RULES).flatMap(([name, rules]) => {
    const value = isObject(given) ? given[name] : undefined;
    return isObject(value) ? [[name, checkAgainst(rules, value, origin, `${name}.`)]] : [];
  });
  return { ...checkAgainst(SETTING_RULES, given, origin, ""), ...Object.fromEntries(inner) };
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
