import type { Contract } from "../../../contract/contract";
import type { Feature } from "../../../project/feature";
import { readFeature } from "../../../project/feature";
import { findFeatureFiles, patternFor, withoutLines } from "../../../project/features";
import { isFeatureFile, isOutside } from "../../../project/files";
import type { Project } from "../../../project/project";
import { Secrets } from "../../../secrets/secrets";
import { learnWrittenSecrets } from "../../../secrets/written-secrets";
import { getOrAdd, groupBy } from "../../../text/group-by";
import { CONFIGURATION_FILES } from "../../workspace/configuration";
import type { Workspace } from "../../workspace/workspace";
import { compareRevisions } from "../contracts";
import type { Finding } from "../findings";
import { findingsOf } from "../findings";
import { OldCode } from "./old-code";
import { oldContext, presentContext, projectAt } from "./revisions";
import type { Snapshot } from "./snapshot";
import { filesIn, snapshotOf } from "./snapshot";

interface Side {
  features: Feature[];
  isChosen(file: string): boolean;
}

/** What has changed in the contracts since `base`, a git revision or a folder. `paths` limit what is reported. */
export function changesSince(base: string, { project, configuredSources }: Workspace, paths: string[] = []): Finding[] {
  const { filesRoot, shapes = "." } = project.settings;
  const snapshot = snapshotOf(base, [filesRoot, shapes, ...configuredSources.paths, ...paths]);
  const [old, code] = [projectAt(snapshot, project), new OldCode(snapshot.root)];
  // Every scenario counts, whatever tags a profile selects, so that none seems gone for having been tagged.
  const read = (from: Project, more: (found: string[]) => string[] = () => []): Side => {
    const find = (patterns: string[]): string[] =>
      findFeatureFiles(
        from,
        patterns.map((path) => patternFor(from, project.files.relative(withoutLines(path)) || ".")),
      );
    const chosen = new Set(paths.length > 0 ? find(paths) : []);
    const found = [...find(configuredSources.paths), ...chosen];
    const files = [...new Set([...found, ...more(found)])].sort();
    return {
      features: files.map((file) => readFeature(from, file, configuredSources.defaultDialect)),
      isChosen: (file) => paths.length === 0 || chosen.has(file),
    };
  };
  const after = read(project);
  const before = read(old, (found) => movedFeatures(old, project, code, found.length === 0 && paths.length === 0));
  if (![before, after].some(({ features, isChosen }) => features.some(({ file }) => isChosen(file))))
    throw new Error(`No feature files were found${paths.length > 0 ? ` at ${paths.join(", ")}` : ""}.`);
  if (before.features.length === 0 && snapshot.isFolder) throw new Error(`There are no feature files in ${base}.`);

  const unread = unreadFiles(before, after, snapshot);
  // What is in a file that one side cannot read is neither gone nor new.
  const contractsOf = ({ features }: Side): Contract[] =>
    features.flatMap(({ file, contracts }) => (unread.has(file) ? [] : contracts));
  return findingsOf(
    compareRevisions(
      { contracts: contractsOf(before), isChosen: before.isChosen, ...oldContext(old, project, code, snapshot) },
      { contracts: contractsOf(after), isChosen: after.isChosen, ...presentContext(project) },
    ),
    secretsAmong([...before.features, ...after.features], project),
    [...unread].filter(([file]) => before.isChosen(file) || after.isChosen(file)),
  );
}

/** BASE's features that today's configuration no longer finds. With `takesAll`, it finds none: BASE may be a folder of features. */
function movedFeatures(old: Project, present: Project, code: OldCode, takesAll: boolean): string[] {
  const all = (): string[] => filesIn(old.files.root).filter(isFeatureFile);
  if (takesAll) return all();
  if (code.areUnchanged(CONFIGURATION_FILES)) return [];
  const patterns = code.stringsGoneFromConfiguration().filter((text) => /^[\w{]/.test(text) && !text.includes(".."));
  const named =
    patterns.length > 0
      ? findFeatureFiles(
          old,
          patterns.map((path) => patternFor(old, path)),
        )
      : [];
  return all().filter((file) => named.includes(file) || !present.files.exists(file));
}

function unreadFiles(before: Side, after: Side, { submodules }: Snapshot): Map<string, string> {
  const unreadable = ({ features }: Side): Feature[] => features.filter(({ problems }) => problems.length > 0);
  const inSubmodules = after.features.filter(({ file }) => submodules.some((folder) => !isOutside(folder, file)));
  return new Map([
    ...[...unreadable(before), ...inSubmodules].map(({ file }) => [file, "its old version cannot be read"] as const),
    ...unreadable(after).map(({ file }) => [file, "it is not valid Gherkin in UTF-8, as check will show"] as const),
  ]);
}

/** The secrets that are written in two features, then or now. */
function secretsAmong(features: Feature[], { settings }: Project): (file: string, otherFile: string) => Secrets {
  const [byFile, known] = [groupBy(features, ({ file }) => file), new Map<string, Secrets>()];
  return (...files) =>
    getOrAdd(known, files.join("\0"), () => {
      const secrets = new Secrets(settings.redact);
      const contracts = [...new Set(files)].flatMap((file) => byFile.get(file) ?? []).flatMap((each) => each.contracts);
      for (const { steps } of contracts) learnWrittenSecrets(steps, secrets);
      return secrets;
    });
}
