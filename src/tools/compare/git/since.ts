import { statSync } from "node:fs";
import { join, normalize, relative, resolve } from "node:path";
import { type ISourcesCoordinates, loadSources } from "@cucumber/cucumber/api";
import { type Project, withoutLines } from "../../../cli/project";
import { type Contract, contractsIn } from "../../../contract/contract";
import { silentStreams as silence } from "../../../project/features";
import { readSource } from "../../../project/settings/files";
import { settings } from "../../../project/settings/global";
import { Secrets } from "../../../secrets/secrets";
import { learnWrittenSecrets } from "../../../secrets/written-secrets";
import { vocabulary } from "../../../steps/vocabulary";
import { groupBy } from "../../../text/group-by";
import { compareRevisions } from "../contracts";
import { type Finding, findingsOf } from "../findings";
import { oldSurroundings, once, presentSurroundings } from "./revisions";
import { filesIn, isOutside, type Snapshot, snapshotOf } from "./snapshot";

interface Features {
  files: string[];
  contracts: Contract[];
  /** The files that cannot be parsed. */
  unread: string[];
  isChosen(file: string): boolean;
}

const EVERY_FEATURE = "**/*.{feature,feature.md}";

/** What has changed in the contracts since `base`, a git revision or a folder. `paths` limit what is told. */
export async function changesSince(base: string, project: Project, paths: string[] = []): Promise<Finding[]> {
  const { sources } = project.configuration;
  const { filesRoot, shapes = "." } = settings();
  const snapshot = snapshotOf(base, [filesRoot, shapes, ...sources.paths, ...paths]);
  try {
    const after = await featuresIn(resolve("."), sources, paths, false);
    const before = await featuresIn(snapshot.root, sources, paths, true);
    if (![before, after].some(({ files, isChosen }) => files.some(isChosen)))
      throw new Error(`No feature files were found${paths.length > 0 ? ` at ${paths.join(", ")}` : ""}.`);
    if (before.files.length === 0 && snapshot.isFolder) throw new Error(`There are no feature files in ${base}.`);
    return changesBetween(before, after, snapshot);
  } finally {
    snapshot.remove();
  }
}

function changesBetween(before: Features, after: Features, snapshot: Snapshot): Finding[] {
  const inSubmodules = after.files.filter((file) => snapshot.submodules.some((folder) => !isOutside(folder, file)));
  const unread = new Map([
    ...[...before.unread, ...inSubmodules].map((file) => [file, "its old version cannot be read"] as const),
    ...after.unread.map((file) => [file, "it is not valid Gherkin in UTF-8, as check will show"] as const),
  ]);
  // What is in a file that one side cannot read is neither gone nor new.
  const readable = (features: Features): Features => ({
    ...features,
    contracts: features.contracts.filter(({ file }) => !unread.has(file)),
  });
  const present = presentSurroundings();
  return findingsOf(
    compareRevisions(
      { ...readable(before), ...oldSurroundings(snapshot, present) },
      { ...readable(after), ...present },
    ),
    secretsAmong([...before.contracts, ...after.contracts]),
    [...unread].filter(([file]) => before.isChosen(file) || after.isChosen(file)),
  );
}

/** The secrets that are written in two features, then or now. Masking those of all features at once would be slow. */
function secretsAmong(contracts: Contract[]): (file: string, otherFile: string) => Secrets {
  const byFile = groupBy(contracts, ({ file }) => file);
  const secretsIn = once((files) => {
    const secrets = new Secrets(settings().redact);
    for (const file of new Set(files.split("\0")))
      for (const { steps } of byFile.get(file) ?? []) learnWrittenSecrets(steps, secrets);
    return secrets;
  });
  return (...files) => secretsIn(files.join("\0"));
}

/** Every scenario counts, whatever tags a profile selects, so that none seems gone for having moved or been tagged. */
async function featuresIn(
  root: string,
  sources: ISourcesCoordinates,
  paths: string[],
  isOld: boolean,
): Promise<Features> {
  const find = async (patterns: string[]): Promise<string[]> => {
    const coordinates = {
      ...sources,
      paths: patterns.map((path) => patternIn(root, path)),
      tagExpression: "",
      names: [],
      shard: undefined,
    };
    const { plan, errors } = await loadSources(coordinates, { cwd: root, ...silence() });
    return [...new Set([...plan, ...errors].map(({ uri }) => normalize(uri)))];
  };
  const chosen = new Set(paths.length > 0 ? await find(paths) : []);
  const usual = await find(sources.paths);
  // BASE may be a folder of features itself, or have had them elsewhere.
  const all =
    isOld && usual.length + chosen.size === 0 && paths.length === 0
      ? filesIn(root).filter((file) => /\.feature(?:\.md)?$/.test(file))
      : [...new Set([...usual, ...chosen])];
  const unread: string[] = [];
  const contracts = all.sort().flatMap((file) => {
    try {
      return contractsIn(file, readSource(join(root, file)).text, vocabulary(), sources.defaultDialect);
    } catch {
      unread.push(file);
      return [];
    }
  });
  return { files: all, contracts, unread, isChosen: (file) => paths.length === 0 || chosen.has(file) };
}

function patternIn(root: string, written: string): string {
  const path = relative(".", withoutLines(written)).replaceAll("\\", "/") || ".";
  return statSync(join(root, path), { throwIfNoEntry: false })?.isDirectory() ? `${path}/${EVERY_FEATURE}` : path;
}
