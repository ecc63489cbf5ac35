import { statSync } from "node:fs";
import type { Action } from "../contract/action";
import { isAbsolute } from "../http/url";
import { ScenarioDefinitions } from "../project/definitions/definitions";
import { isSameFile, writeFiles } from "../project/write";
import type { Entry } from "../runtime/exchanges/journal";
import { recordScenario } from "../runtime/scenario/record";
import { supportProject } from "../support/project";
import { sourceKey } from "../template/edit/revision";
import { count } from "../text/words";
import { survey } from "../tools/check/survey";
import { changesSince } from "../tools/compare";
import { type Book, compileBook } from "../tools/report/book";
import { writtenSecretsOf } from "../tools/report/masks";
import { readMessageFile } from "../tools/report/message-file";
import { renderBook } from "../tools/report/page/page";
import { conclusionOf } from "../tools/report/page/summary";
import type { RunLog } from "../tools/report/run-log";
import { isFailure } from "../tools/report/verdict";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";
import { contractOfAttempt, Project, profileArguments, withoutLines } from "./project";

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
  // A slip such as `--out shard-*.ndjson` would otherwise destroy a run.
  if (/\.(?:ndjson|feature|md)$/.test(out) || paths.some((path) => isSameFile(path, out)))
    throw new Error(`--out would overwrite ${out}`);

  const profile = profileArguments(values);
  const needsProject = features.length + profile.length > 0 || since !== undefined;
  const project = needsProject ? await Project.load(profile, features) : undefined;
  const book =
    project && features.length > 0
      ? bookOfFeatures(await project.dryRun(), title)
      : compileBook((await Promise.all(paths.map(readMessageFile))).flat(), { title });
  if (project && since !== undefined) book.since = { base: since, findings: changesSince(since, project, features) };
  writeFiles([{ path: out, content: [...renderBook(book)].join("") }]);

  const { verdict, words } = conclusionOf(book);
  console.log([...book.doubts, `Wrote ${out}. ${words}.`].join("\n"));
  return isFailure(verdict) || verdict === "unfinished" || book.doubts.length > 0 ? FINDINGS : FINE;
});

function isFeaturePath(path: string): boolean {
  if (/\.feature(?:\.md)?$/.test(withoutLines(path))) return true;
  const status = statSync(path, { throwIfNoEntry: false });
  if (status) return status.isDirectory();
  throw new Error(`There is no file or folder ${path}`);
}

function bookOfFeatures(log: RunLog, title: string | undefined): Book {
  const mistakes = new Set<string>();
  for (const attempt of log.attempts) {
    const contract = contractOfAttempt(attempt);
    const definitions = new ScenarioDefinitions(() => contract.file);
    for (const step of survey(contract, definitions)) if (step.mistakes.length > 0) mistakes.add(sourceKey(step));
    const entries = new Map(contract.steps.map(({ action }, index) => [index, { sent: sentBy(action) }]));
    const record = recordScenario({
      project: supportProject,
      ...contract,
      definitions,
      secrets: writtenSecretsOf(contract),
      entries,
    });
    attempt.attached = { body: JSON.stringify(record) };
  }
  const book = compileBook([log], { title, isRun: false });
  if (mistakes.size > 0) {
    book.doubts.push(
      `${count(mistakes.size, "step")} could not be read. For the reasons: npx cucumber-contracts check`,
    );
  }
  return book;
}

function sentBy(action: Action): Entry["sent"] {
  if (action.kind !== "send" || /^\$\{(?!api\.)/.test(action.url.text)) return undefined;
  const url = action.url.text;
  return { method: action.method, url, origin: isAbsolute(url) && URL.canParse(url) ? new URL(url).origin : undefined };
}
