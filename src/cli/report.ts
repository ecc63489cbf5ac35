import { statSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Action } from "../contract/action";
import { type Book, compileBook } from "../report/book";
import { readMessageFile } from "../report/message-file";
import { renderBook } from "../report/page/page";
import { conclusionOf } from "../report/page/summary";
import { writtenSecretsOf } from "../report/scenario";
import { keyOf } from "../rewrite/revision";
import type { Entry } from "../support/exchanges/journal";
import { ScenarioDefinitions } from "../support/extending/definitions";
import { recordScenario } from "../support/scenario/record";
import { count } from "../text/words";
import { FINDINGS, FINE } from "./command";
import { isSameFile, writeWhole } from "./files";
import { contractOfAttempt, PROFILE_OPTIONS, Project, profileArguments, withoutLines } from "./project";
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
  if (/\.(?:ndjson|feature|md)$/.test(out) || paths.some((path) => isSameFile(path, out)))
    throw new Error(`--out would overwrite ${out}`);

  const book =
    features.length > 0
      ? await bookOfFeatures(profileArguments(values), features, title)
      : compileBook((await Promise.all(paths.map(readMessageFile))).flat(), { title });
  writeWhole(out, [...renderBook(book)].join(""));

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
  const log = await (await Project.load(args, paths)).dryRun();
  const mistakes = new Set<string>();
  for (const attempt of log.attempts) {
    const contract = contractOfAttempt(attempt);
    const definitions = new ScenarioDefinitions(() => contract.file);
    for (const step of survey(contract, definitions)) if (step.mistakes.length > 0) mistakes.add(keyOf(step));
    const entries = new Map(contract.steps.map(({ action }, index) => [index, { sent: sentBy(action) }]));
    attempt.record = recordScenario({ ...contract, definitions, secrets: writtenSecretsOf(contract), entries });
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
  const isKnown = action.kind === "send" && !/^\$\{(?!api\.)/.test(action.url.text);
  return isKnown ? { method: action.method, url: action.url.text } : undefined;
}
