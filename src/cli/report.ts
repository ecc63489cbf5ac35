import { statSync } from "node:fs";
import { withoutLines } from "../project/features";
import { isFeatureFile } from "../project/files";
import { Project } from "../project/project";
import { isSameFile, writeFiles } from "../project/write";
import { withSteps } from "../steps/vocabulary";
import { changesSince } from "../tools/compare";
import { compileBook } from "../tools/report/book";
import { readMessageFile } from "../tools/report/message-file";
import { renderBook } from "../tools/report/page/page";
import { conclusionOf } from "../tools/report/page/summary";
import { bookOfFeatures } from "../tools/report/unrun";
import { isFailure } from "../tools/report/verdict";
import { profileArguments } from "../tools/workspace/configuration";
import { Workspace } from "../tools/workspace/workspace";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";

const HELP = {
  summary: "Writes the contract book, from Cucumber's message files or from features alone.",
  operands: "FILES…",
  options: {
    out: { type: "string", short: "o", value: "FILE", default: "contracts.html", help: "The file to write" },
    title: { type: "string", value: "TEXT", help: "The book's title" },
    since: { type: "string", value: "BASE", help: "Adds what changed since a git revision or a folder" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, paths) => {
  const { out, title, since } = values;
  const features = paths.filter(isFeaturePath);
  if (paths.length === 0 || (features.length > 0 && features.length < paths.length)) {
    throw new Error("Name either Cucumber's message files, or feature files and their folders.");
  }
  // A mistake such as `--out shard-*.ndjson` would otherwise destroy a run.
  if (/\.(?:ndjson|feature|md)$/.test(out) || paths.some((path) => isSameFile(path, out)))
    throw new Error(`--out would overwrite ${out}`);

  const profile = profileArguments(values);
  const needsProject = features.length + profile.length > 0 || since !== undefined;
  const workspace = needsProject ? await Workspace.open(profile, features) : undefined;
  const project = workspace?.project ?? withSteps(new Project());
  const book =
    workspace && features.length > 0
      ? bookOfFeatures(await workspace.dryRun(), title)
      : compileBook((await Promise.all(paths.map((path) => readMessageFile(path, project)))).flat(), { title });
  if (workspace && since !== undefined)
    book.since = { base: since, findings: changesSince(since, workspace, features) };
  writeFiles([{ path: out, content: [...renderBook(book)].join("") }]);

  const { verdict, words } = conclusionOf(book);
  console.log([...book.doubts, `Wrote ${out}. ${words}.`].join("\n"));
  return isFailure(verdict) || verdict === "unfinished" || book.doubts.length > 0 ? FINDINGS : FINE;
});

function isFeaturePath(path: string): boolean {
  if (isFeatureFile(withoutLines(path))) return true;
  const status = statSync(path, { throwIfNoEntry: false });
  if (status) return status.isDirectory();
  throw new Error(`There is no file or folder ${path}`);
}
