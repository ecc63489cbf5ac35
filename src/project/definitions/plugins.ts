import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import { messageOf } from "../../text/words";
import type { Plugin } from "../settings/plugin";
import type { ResolvedSettings } from "../settings/settings";

const PLUGIN_KEYS = ["name", "wildcards", "contentHandlers", "beforeRequest", "afterResponse"];

/** The plugins that are in use. A package is looked for from the folder `root`. */
export function loadPlugins({ plugins }: ResolvedSettings, root: string): Plugin[] {
  return plugins
    .map((plugin) => checkedPlugin(typeof plugin === "string" ? load(plugin, root) : plugin))
    .filter(({ enabled }) => enabled !== false);
}

/** A package that is only an ES module can be found only as `import` would. */
function locate(name: string, root: string): string {
  const from = resolve(root, "package.json");
  try {
    return createRequire(from).resolve(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_PACKAGE_PATH_NOT_EXPORTED") throw error;
    const resolver = require("import-meta-resolve") as typeof import("import-meta-resolve");
    return fileURLToPath(resolver.resolve(name, pathToFileURL(from).href));
  }
}

function load(name: string, root: string): Plugin {
  try {
    const loaded = require(locate(name, root)) as Plugin & { default?: Plugin };
    return loaded.default ?? loaded;
  } catch (error) {
    throw new StepError(`The plugin "${name}" could not be loaded: ${messageOf(error).split("\n")[0]}`);
  }
}

export function checkedPlugin(plugin: Plugin): Plugin {
  if (typeof plugin !== "object" || typeof plugin?.name !== "string")
    throw new StepError("A plugin is an object with a name.");
  for (const key of Object.keys(plugin)) {
    // A plugin may keep state of its own, so only a near miss is taken for a mistake.
    const advice = PLUGIN_KEYS.includes(key) ? undefined : didYouMean(key, PLUGIN_KEYS.slice(1));
    if (advice) throw new StepError(`The plugin "${plugin.name}" has the unknown part "${key}". ${advice}`);
  }
  return plugin;
}
