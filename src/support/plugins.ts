import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { HttpRequest, HttpResponse } from "../http/message";
import { StepError } from "../text/step-error";
import { didYouMean } from "../text/suggest";
import { messageOf } from "../text/words";
import { addSettings, perSettings } from "./settings";

/** A pattern that a string must hold, or a test of any value, perhaps with words for messages: "a product code". */
export type WildcardDefinition = RegExp | WildcardTest | { test: RegExp | WildcardTest; description?: string };
type WildcardTest = (value: unknown) => boolean;

/** Lets templates check bodies of another media type. */
export interface ContentHandler {
  /** `mediaType` is in lower case, without parameters. */
  accepts(mediaType: string): boolean;
  /** Gives the data that templates see. It throws if the text is bad. */
  parse(text: string): unknown;
  /** Turns a request's data into text, when the feature sets this content type. */
  serialize?(value: unknown): string | Uint8Array;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only edits in place returns nothing.
type HookResult<Value> = Value | void | Promise<Value | void>;

export interface Plugin {
  name: string;
  wildcards?: Record<string, WildcardDefinition>;
  contentHandlers?: ContentHandler[];
  /** May change the request, or return another. */
  beforeRequest?(request: HttpRequest): HookResult<HttpRequest>;
  /** May change the response, or return another. */
  afterResponse?(response: HttpResponse, request: HttpRequest): HookResult<HttpResponse>;
}

const PLUGIN_KEYS = ["name", "wildcards", "contentHandlers", "beforeRequest", "afterResponse"];

/** Adds a plugin, after those that are already there. */
export function use(plugin: Plugin): void {
  addSettings({ plugins: [validated(plugin)] });
}

export const plugins = perSettings((current) =>
  current.plugins.map((plugin) => validated(typeof plugin === "string" ? load(plugin) : plugin)),
);

function load(name: string): Plugin {
  try {
    const loaded = createRequire(resolve("package.json"))(name) as Plugin & { default?: Plugin };
    return loaded.default ?? loaded;
  } catch (error) {
    throw new StepError(`The plugin "${name}" could not be loaded: ${messageOf(error).split("\n")[0]}`);
  }
}

function validated(plugin: Plugin): Plugin {
  if (typeof plugin !== "object" || typeof plugin?.name !== "string")
    throw new StepError("A plugin is an object with a name.");
  for (const key of Object.keys(plugin)) {
    // A plugin may keep state of its own, so only a near miss is taken for a mistake.
    const slip = PLUGIN_KEYS.includes(key) ? undefined : didYouMean(key, PLUGIN_KEYS.slice(1));
    if (slip) throw new StepError(`The plugin "${plugin.name}" has the unknown part "${key}". ${slip}`);
  }
  return plugin;
}
