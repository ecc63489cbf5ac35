import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { CONFIGURATION_FILES, configurationOptions, silence } from "./cucumber-configuration";

const CUCUMBER_JS = /[\\/]@cucumber[\\/]cucumber[\\/]bin[\\/][^\\/]+$/;
const KEEP_NO_ATTACHMENTS = ["progress", "progress-bar", "summary", "junit", "rerun"];

let unreadIn: string | undefined;
let isCucumbersFolder: boolean | undefined;

/**
 * Records take a tenth of a run's time, which is wasted if no format keeps them. Cucumber does not tell support
 * code its formats, so this reads its configuration again. In any doubt, records count as read.
 */
export async function lookForReaders(): Promise<void> {
  const folder = process.cwd();
  unreadIn = (await hasReaders().catch(() => true)) ? undefined : folder;
  isCucumbersFolder = undefined;
}

export function areRecordsUnread(featureFile: string): boolean {
  if (unreadIn === undefined) return false;
  // Support code that left Cucumber's folder has hidden the configuration, and with it the features.
  isCucumbersFolder ??= existsSync(resolve(unreadIn, featureFile));
  return isCucumbersFolder;
}

async function hasReaders(): Promise<boolean> {
  // A parallel worker, or a program that runs Cucumber itself, has arguments of its own.
  const [, script = "", ...args] = process.argv;
  if (!CUCUMBER_JS.test(realpathSync(script))) return true;
  const options = configurationOptions(args);
  const [file, rival] = options.file ? [options.file] : CONFIGURATION_FILES.filter((name) => existsSync(name));
  if (rival || (file && mayRunCode(file))) return true;

  const { loadConfiguration } = require("@cucumber/cucumber/api") as typeof import("@cucumber/cucumber/api");
  const { formats, plugins } = (await loadConfiguration(options, silence())).runConfiguration;
  const keepsThem = (format: string): boolean => !KEEP_NO_ATTACHMENTS.includes(format);
  return (
    Boolean(formats.publish || plugins?.specifiers?.length) ||
    [formats.stdout, ...Object.values(formats.files)].some(keepsThem)
  );
}

/** Node has the module cached, but a function that it exports would be called a second time. */
function mayRunCode(file: string): boolean {
  if (/\.(?:json|ya?ml)$/.test(file)) return false;
  return !/\.[cm]?js$/.test(file) || typeof (require(resolve(file)) as { default?: unknown }).default === "function";
}
