import { structuredPatch } from "diff";
import { writtenStep } from "../../contract/gherkin";
import type { RunLog } from "../../report/run-log";
import { problemOf } from "../../report/verdict";
import { applyEdits } from "../../rewrite/edit";
import { count, indent, reveal } from "../../text/words";
import type { FileUpdate, Left } from "./decide";

interface Outcome {
  applied: FileUpdate[];
  left: Left[];
  log: RunLog;
  isDryRun: boolean;
}

/** True if something still needs a person. */
export function printOutcome({ applied, left, log, isDryRun }: Outcome): boolean {
  const failures = [...failuresIn(log), ...log.errors];
  const changes = applied.flatMap(({ file, changes }) => changes.map((change) => ({ ...change, file })));
  const breaking = changes.filter((change) => change.mayBreak);
  const section = (title: string, entries: string[], gap = "\n\n"): void => {
    if (entries.length > 0) console.log(`${title}\n\n${indent(reveal(entries.join(gap)))}\n`);
  };

  for (const update of applied) console.log(`${reveal(diffOf(update))}\n`);
  section(
    "These changes could break a client:",
    breaking.map(({ file, line, words }) => `${file}:${line}  ${words}`),
    "\n",
  );
  section(
    "Left as it is:",
    left.map(({ place, reason }) => `${place}  ${reason.replaceAll("\n", "\n  ")}`),
  );
  section("Still failing:", failures);

  const files = count(applied.length, "file");
  const needsPerson = left.length + failures.length > 0;
  if (applied.length === 0)
    console.log(needsPerson ? "Nothing was updated." : "Every contract holds. There is nothing to update.");
  else if (isDryRun) console.log(`${count(changes.length, "change")} would be made in ${files}. Nothing was written.`);
  else console.log(`Made ${count(changes.length, "change")} in ${files}. Read the diff, then run: npx cucumber-js`);
  return needsPerson;
}

function diffOf({ file, before, edits }: FileUpdate): string {
  const plain = (text: string): string => text.replace(/^\ufeff|\r/g, "");
  const { hunks } = structuredPatch(file, file, plain(before), plain(applyEdits(before, edits)), "", "", {
    context: 2,
  });
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
  return [`--- ${file}`, `+++ ${file}`, ...lines].join("\n");
}

function failuresIn(log: RunLog): string[] {
  return log.attempts.flatMap((attempt) => {
    const { pickle, document, record } = attempt;
    const problem = problemOf(attempt);
    if (!problem) return [];
    const { pickleStep } = problem.step;
    const line = pickleStep ? `:${writtenStep(document, pickleStep).location.line}` : "";
    return `${pickle.uri}${line}  ${record?.name ?? pickle.name}\n${indent(problem.message)}`;
  });
}
