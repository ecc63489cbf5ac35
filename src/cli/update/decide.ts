import type { GherkinDocument, Pickle } from "../../contract/gherkin";
import type { RunLog } from "../../report/run-log";
import { applyEdits, type Edit } from "../../rewrite/edit";
import { type Change, keyOf, type SourceRevision } from "../../rewrite/revision";
import type { Proposal } from "../../support/updating/proposals";
import { count } from "../../text/words";
import { contractOfAttempt } from "../project";
import { survey } from "../survey";
import { editsInFeature } from "./doc-string";

export interface Usage {
  /** How many scenarios run each step. */
  runs: Map<string, number>;
  /** The steps that read each shape and file. */
  readers: Map<string, Set<string>>;
}

export interface FileUpdate {
  file: string;
  /** The file's text as the run read it. */
  before: string;
  edits: Edit[];
  changes: Change[];
}

export interface Left {
  place: string;
  reason: string;
}

export function usageIn(whole: RunLog): Usage {
  const usage: Usage = { runs: new Map(), readers: new Map() };
  for (const step of whole.attempts.flatMap((attempt) => survey(contractOfAttempt(attempt)))) {
    const place = keyOf(step);
    usage.runs.set(place, (usage.runs.get(place) ?? 0) + 1);
    addReader(usage, place, step.reads);
  }
  return usage;
}

function addReader({ readers }: Usage, step: string, reads: Iterable<string>): void {
  for (const key of reads) readers.set(key, (readers.get(key) ?? new Set<string>()).add(step));
}

/** Keeps the edits that every run of a step agrees on, and that touch no other contract. */
export function decide(proposals: Proposal[], log: RunLog, usage: Usage): { updates: FileUpdate[]; left: Left[] } {
  const byStep = new Map<string, Proposal[]>();
  for (const proposal of proposals) {
    byStep.set(proposal.step, [...(byStep.get(proposal.step) ?? []), proposal]);
    addReader(usage, proposal.step, proposal.reads);
  }
  const updates = new Map<string, FileUpdate>();
  const left: Left[] = [];

  for (const [place, runs] of byStep) {
    for (const reason of new Set(runs.flatMap((run) => run.left))) left.push({ place, reason });
    const revisions = new Map(runs.flatMap((run) => run.revised).map((revision) => [keyOf(revision.source), revision]));
    for (const [key, revision] of revisions) {
      const { file = "", text } = revision.source;
      const before = log.sources.get(file) ?? text;
      const readers = runs.filter((run) => run.reads.includes(key));
      const others = (usage.readers.get(key)?.size ?? 1) - 1;
      const versions = readers.map((run) => editsOf(run, key, log));
      const [edits = []] = versions;
      const unrun = (usage.runs.get(place) ?? 0) - runs.length;
      const refusal = (): string | undefined => {
        if (others > 0)
          return `${nameOf(revision)} is shared with ${count(others, "other contract")}. Change it by hand`;
        if (versions.includes(undefined)) return "the part that differs comes from the Examples. Change it by hand";
        if (new Set(versions.map((each) => applyEdits(before, each ?? []))).size > 1) {
          return `its ${runs.length} runs disagree. Use a wildcard, or a column of Examples`;
        }
        return unrun > 0 ? `it is also in ${count(unrun, "scenario")} that did not get this far` : undefined;
      };
      const reason = refusal();
      if (reason) {
        const words = revision.changes.map(
          (change) => `\n${change.words}${change.mayBreak ? " (could break a client)" : ""}`,
        );
        left.push({ place, reason: `${reason}:${words.join("")}` });
        continue;
      }
      const update = updates.get(file) ?? { file, before, edits: [], changes: [] };
      updates.set(file, update);
      update.edits.push(...edits);
      update.changes.push(...revision.changes);
    }
  }
  return { updates: [...updates.values()], left };
}

function nameOf({ source: { shape, file } }: SourceRevision): string {
  return shape === undefined ? `${file}` : `the shape ${shape} in ${file}`;
}

/** One run's edits to a source, as edits of its file. Undefined if they cannot be placed there. */
function editsOf({ revised, pickleId }: Proposal, key: string, log: RunLog): Edit[] | undefined {
  const revision = revised.find(({ source }) => keyOf(source) === key);
  if (!revision) return [];
  const { file = "", text } = revision.source;
  const feature = log.sources.get(file);
  if (feature !== undefined) {
    return editsInFeature(
      revision,
      feature,
      log.documents.get(file) as GherkinDocument,
      log.pickles.get(pickleId) as Pickle,
    );
  }
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  return revision.edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", lineEnd) }));
}
