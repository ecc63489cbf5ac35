import { type StructuredPatchHunk, structuredPatch } from "diff";
import { writtenStep } from "../../contract/gherkin";
import { applyEdits, editBetween } from "../../template/edit/edit";
import { groupBy } from "../../text/group-by";
import { count, indent, reveal } from "../../text/words";
import { causesOf } from "../report/causes";
import type { RunLog } from "../report/run-log";
import { abridged } from "../report/summary/blocks";
import { problemOf } from "../report/verdict";
import type { FileUpdate, Left } from "./decide";

/** Aligning takes time as the square of the lines that differ. */
const MOST_ALIGNED_LINES = 2000;
const MOST_PLACES = 10;

interface Outcome {
  applied: FileUpdate[];
  left: Left[];
  /** One for each sample. */
  logs: RunLog[];
  suggestsSamples: boolean;
  isDryRun: boolean;
}

/** True if something still needs a person. */
export function printOutcome({ applied, left, logs, suggestsSamples, isDryRun }: Outcome): boolean {
  const failures = [...failuresIn(logs), ...new Set(logs.flatMap(({ errors }) => errors))];
  const changes = applied.flatMap((update) => update.changes);
  const section = (title: string, entries: string[], gap = "\n\n"): void => {
    if (entries.length > 0) console.log(`${title}\n\n${indent(reveal(entries.join(gap)))}\n`);
  };

  for (const update of applied) console.log(`${reveal(diffOf(update))}\n`);
  section(
    "These changes could break a client:",
    applied.flatMap(({ file, risks }) => risks.map(({ line, words }) => `${file}:${line}  ${words}`)),
    "\n",
  );
  section(
    "Left as it is:",
    Array.from(
      groupBy(left, ({ reason }) => reason),
      ([reason, alike]) => {
        const [first, ...others] = alike.map(({ place }) => place);
        return [`${first}  ${reason}`, ...listed("Likewise", others)].join("\n").replaceAll("\n", "\n  ");
      },
    ),
  );
  section("Still failing:", failures);

  const files = count(applied.length, "file");
  const needsPerson = left.length + failures.length > 0;
  if (applied.length === 0)
    console.log(needsPerson ? "Nothing was updated." : "Every contract holds. There is nothing to update.");
  else if (isDryRun) console.log(`${count(changes.length, "change")} would be made in ${files}. Nothing was written.`);
  else console.log(`Made ${count(changes.length, "change")} in ${files}. Read the diff, then run: npx cucumber-js`);
  if (suggestsSamples && applied.length > 0) {
    console.log(
      "To find what varies from run to run, if the requests can be repeated: npx cucumber-contracts update --samples 3",
    );
  }
  return needsPerson;
}

function listed(words: string, places: string[]): string[] {
  return places.length > 0 ? [`${words}: ${abridged(places, MOST_PLACES).join(", ")}`] : [];
}

function diffOf({ file, before = "", edits }: FileUpdate): string {
  const [old = "", now = ""] = [before, applyEdits(before, edits)].map((text) => text.replace(/^\ufeff|\r/g, ""));
  const patch = structuredPatch(file, file, old, now, "", "", { context: 2, maxEditLength: MOST_ALIGNED_LINES });
  const lines = (patch?.hunks ?? [wholeHunk(old, now)]).flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
  return [`--- ${file}`, `+++ ${file}`, ...lines].join("\n");
}

/** Everything from the first line that differs to the last. */
function wholeHunk(old: string, now: string): StructuredPatchHunk {
  const { start, end, text } = editBetween(old, now);
  const [from, to] = [old.lastIndexOf("\n", start - 1) + 1, `${old}\n`.indexOf("\n", end)];
  const [removed, added] = [old.slice(from, to), old.slice(from, start) + text + old.slice(end, to)].map((part) =>
    part.split("\n"),
  ) as [string[], string[]];
  const line = old.slice(0, from).split("\n").length;
  const lines = [...removed.map((each) => `-${each}`), ...added.map((each) => `+${each}`)];
  return { oldStart: line, oldLines: removed.length, newStart: line, newLines: added.length, lines };
}

/** A step that fails in several samples is told once, and so is a cause that several scenarios share. */
function failuresIn(logs: RunLog[]): string[] {
  const failures = new Map<string, string>();
  const untold = new Map<string, string>();
  for (const [index, { attempts }] of logs.entries()) {
    const earlier = new Set(failures.keys());
    const causes = causesOf(attempts);
    const repeats = new Set(causes.flatMap((cause) => cause.attempts));
    for (const { example } of causes) repeats.delete(example.attempt);
    for (const attempt of attempts) {
      const { pickle, document, record } = attempt;
      const problem = problemOf(attempt);
      if (!problem) continue;
      const { pickleStep } = problem.step;
      const place = pickle.uri + (pickleStep ? `:${writtenStep(document, pickleStep).location.line}` : "");
      const title = `${place}  ${record?.name ?? pickle.name}`;
      const failure = `${title}${index > 0 ? ` (when repeated, in sample ${index + 1})` : ""}\n${indent(problem.message)}`;
      if (earlier.has(title)) continue;
      if (repeats.has(attempt)) untold.set(title, place);
      else failures.set(title, failures.has(title) ? `${failures.get(title)}\n\n${failure}` : failure);
    }
  }
  const others = [...untold].flatMap(([title, place]) => (failures.has(title) ? [] : place));
  return [...failures.values(), ...listed("These fail for the reasons above", others)];
}
