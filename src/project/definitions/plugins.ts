import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import { messageOf } from "../../text/words";
import type { ProjectFiles } from "../files";
import { readManifest } from "../manifest";
import type { Plugin } from "../settings/plugin";
import type { ResolvedSettings } from "../settings/settings";

const PLUGIN_KEYS = ["name", "wildcards", "contentHandlers", "beforeRequest", "afterResponse"];

const PLUGIN_PACKAGE = /^(?:@[^/]+\/)?cucumber-contracts-plugin-/;

/** The plugins that are in use, each once. */
export function loadPlugins({ plugins, discoverPlugins }: ResolvedSettings, files: ProjectFiles): Plugin[] {
  const { dependencies, devDependencies } = discoverPlugins ? readManifest(files) : {};
  const discovered = Object.keys({ ...dependencies, ...devDependencies }).filter((name) => PLUGIN_PACKAGE.test(name));
  const loaded = (plugin: Plugin | string): Plugin =>
    checkedPlugin(typeof plugin === "string" ? load(plugin, files.root) : plugin);
  const named = plugins.map(loaded);
  const others = discovered
    .sort()
    .map(loaded)
    .filter(({ name }) => !named.some((plugin) => plugin.name === name));
  return [...named, ...others].filter(({ enabled }) => enabled !== false);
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
