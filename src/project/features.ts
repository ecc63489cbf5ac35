import { basename, normalize } from "node:path";
import { Writable } from "node:stream";
import type { ISourcesCoordinates } from "@cucumber/cucumber/api";
import { type Feature, readFeature } from "./feature";
import type { Project } from "./project";

/** Which features and scenarios to take, as Cucumber's configuration says it. */
export type FeatureSelection = Partial<ISourcesCoordinates>;

export const FEATURES_IN_FOLDER = "**/*.{feature,feature.md}";

export function withoutLines(path: string): string {
  return path.replace(/(?::\d+)+$/, "");
}

/** Streams that keep Cucumber's API from printing. */
export function silentStreams(): { stdout: Writable; stderr: Writable } {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  return { stdout: nowhere, stderr: nowhere };
}

/** A path from the command line as a pattern for Cucumber, which would pass over a folder's Markdown features. */
export function patternFor({ files }: Project, path: string): string {
  const name = withoutLines(path);
  if (!files.exists(name)) return path;
  const literal = name.replaceAll("\\", "/").replace(/[[\]*?()]/g, "[$&]");
  return files.isFolder(name)
    ? `${literal.replace(/\/+$/, "")}/${FEATURES_IN_FOLDER}`
    : literal + path.slice(name.length);
}

/** The files that Cucumber's patterns name. Its own API lists only those in which it finds a scenario. */
export function findFeatureFiles({ files }: Project, patterns: string[]): string[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const globs = (patterns.length > 0 ? patterns : [`features/${FEATURES_IN_FOLDER}`])
    .map((pattern) => withoutLines(pattern).replaceAll("\\", "/"))
    .map((pattern) => (files.isFolder(pattern) ? `${pattern}/**/*.feature` : pattern));
  // A path that begins with @ is a list of scenarios to run again, and no feature.
  return globs
    .filter((glob) => !basename(glob).startsWith("@"))
    .flatMap((glob) =>
      globSync(glob, { cwd: files.absolute("."), expandDirectories: false })
        .map((file) => files.relative(file))
        .sort(),
    );
}

/**
 * Reads the features that Cucumber would run, in the order of their files. Each has only the contracts that the selection's
 * lines, tags and names choose. A file that cannot be read is among them, with its problems.
 */
export async function loadFeatures(project: Project, selection: FeatureSelection = {}): Promise<Feature[]> {
  const { paths = [], defaultDialect = "en", names = [], tagExpression = "", shard } = selection;
  const isFiltered = Boolean(
    names.length > 0 || tagExpression || shard || paths.some((path) => /:\d+$|(?:^|[\\/])@/.test(path)),
  );
  const chosen = isFiltered
    ? await linesChosen(project, { paths, defaultDialect, names, tagExpression, shard, order: "defined" })
    : undefined;
  const files = new Set([...findFeatureFiles(project, paths), ...(chosen?.keys() ?? [])]);
  return [...files].map((file) => {
    const feature = readFeature(project, file, defaultDialect);
    return chosen
      ? { ...feature, contracts: feature.contracts.filter(({ line }) => chosen.get(file)?.has(line)) }
      : feature;
  });
}

/** By file, the lines of the scenarios and rows of Examples that Cucumber's own filters leave. */
async function linesChosen({ files }: Project, sources: ISourcesCoordinates): Promise<Map<string, Set<number>>> {
  const { loadSources } = require("@cucumber/cucumber/api") as typeof import("@cucumber/cucumber/api");
  const { plan, errors } = await loadSources(sources, { cwd: files.absolute("."), ...silentStreams() });
  const chosen = new Map([...plan, ...errors].map(({ uri }) => [normalize(uri), new Set<number>()]));
  for (const { uri, location } of plan) chosen.get(normalize(uri))?.add(location.line);
  return chosen;
}
