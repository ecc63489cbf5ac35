import { mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { sync as writeAtomically } from "write-file-atomic";
import { type Book, compileBook } from "../report/book";
import { readMessageFile } from "../report/message-file";
import { renderBook } from "../report/page/page";
import { conclusionOf } from "../report/page/summary";
import type { RunLog } from "../report/run-log";
import { writtenSecretsOf } from "../report/scenario";
import { ScenarioDefinitions } from "../support/definitions";
import { recordScenario } from "../support/scenario-record";
import { count } from "../text/words";
import { FINDINGS, FINE } from "./command";
import { PROFILE_OPTIONS, Project, profileArguments, withoutLines } from "./project";
import { survey } from "./survey";

const OPTIONS = {
  ...PROFILE_OPTIONS,
  out: { type: "string", short: "o", default: "contracts.html" },
  title: { type: "string" },
} as const;

export async function report(args: string[]): Promise<number> {
  const { values, positionals: paths } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { out, title } = values;
  const features = paths.filter(isFeaturePath);
  if (paths.length === 0 || (features.length > 0 && features.length < paths.length)) {
    throw new Error("Name either Cucumber's message files, or feature files and their folders.");
  }
  // A slip such as `--out shard-*.ndjson` would otherwise destroy a run.
  if (/\.(?:ndjson|feature|md)$/.test(out) || paths.includes(out)) throw new Error(`--out would overwrite ${out}`);

  const book =
    features.length > 0
      ? await bookOfFeatures(profileArguments(values), features, title)
      : compileBook((await Promise.all(paths.map(readMessageFile))).flat(), { title });
  mkdirSync(dirname(out), { recursive: true });
  writeAtomically(out, [...renderBook(book)].join(""));

  const { verdict, words } = conclusionOf(book);
  console.log([...book.doubts, `Wrote ${out}. ${words}.`].join("\n"));
  return verdict === "broken" || verdict === "unfinished" || book.doubts.length > 0 ? FINDINGS : FINE;
}

function isFeaturePath(path: string): boolean {
  if (/\.feature(?:\.md)?$/.test(withoutLines(path))) return true;
  const status = statSync(path, { throwIfNoEntry: false });
  if (status) return status.isDirectory();
  throw new Error(`There is no file or folder ${path}`);
}

async function bookOfFeatures(args: string[], paths: string[], title: string | undefined): Promise<Book> {
  const dryRun = async (...more: string[]): Promise<RunLog> => (await Project.load([...args, ...more], paths)).dryRun();
  let log = await dryRun();
  // Feature files that stand alone have no support file to load our steps.
  if (log.definitions.size === 0) log = await dryRun("--require", require.resolve("../steps"));

  const mistakes = new Set<string>();
  for (const attempt of log.attempts) {
    const { pickle, document } = attempt;
    const steps = survey(log, attempt);
    for (const { step, reader } of steps) if (reader.errors.length > 0) mistakes.add(`${step.file}:${step.line}`);
    attempt.record = recordScenario({
      pickle,
      document,
      definitions: steps[0]?.reader.definitions ?? new ScenarioDefinitions(() => pickle.uri),
      secrets: writtenSecretsOf(pickle),
      entries: new Map(steps.map(({ reader: { sent } }, index) => [index, { sent }])),
    });
  }
  const book = compileBook([log], { title, isRun: false });
  if (mistakes.size > 0) {
    book.doubts.push(
      `${count(mistakes.size, "step")} could not be read. For the reasons: npx cucumber-contracts check`,
    );
  }
  return book;
}
