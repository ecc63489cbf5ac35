import type { GherkinDocument, Pickle } from "../../contract/gherkin";
import { planOf } from "../../plan/planner";
import { sourcesReadBy } from "../../plan/uses";
import type { Feature } from "../../project/feature";
import type { Project } from "../../project/project";
import type { Edit } from "../../template/edit/edit";
import { type Change, type SourceRevision, sourceKey } from "../../template/edit/revision";
import type { Source } from "../../template/syntax/source";
import { groupBy } from "../../text/group-by";
import { count } from "../../text/words";
import type { RunLog } from "../report/run-log";
import { editsInFeature } from "./doc-string";
import type { Proposal } from "./propose";
import { risksOf } from "./risks";

export interface Usage {
  /** How many scenarios run each step. */
  runs: Map<string, number>;
  /** The steps that read each shape and file. */
  readers: Map<string, Set<string>>;
}

export interface FileUpdate {
  file: string;
  /** The file's text as the run read it. Undefined for a new file. */
  before: string | undefined;
  edits: Edit[];
  changes: Change[];
  /** Those that could break a client. */
  risks: Change[];
}

export interface Left {
  place: string;
  reason: string;
}

export function usageIn(features: Feature[], project: Project): Usage {
  const usage: Usage = { runs: new Map(), readers: new Map() };
  for (const step of features
    .flatMap(({ contracts }) => contracts)
    .flatMap((contract) => planOf(contract, project).steps)) {
    const place = sourceKey(step);
    usage.runs.set(place, (usage.runs.get(place) ?? 0) + 1);
    addReader(usage, place, sourcesReadBy(step));
  }
  return usage;
}

function addReader({ readers }: Usage, step: string, reads: Iterable<string>): void {
  for (const key of reads) readers.set(key, (readers.get(key) ?? new Set<string>()).add(step));
}

/** Keeps the edits that every run of a step agrees on, and that touch no other contract. */
export function decide(proposals: Proposal[], log: RunLog, usage: Usage): { updates: FileUpdate[]; left: Left[] } {
  for (const { step, reads } of proposals) addReader(usage, step, reads);
  const updates = new Map<string, FileUpdate>();
  const left: Left[] = [];

  for (const [place, runs] of groupBy(proposals, ({ step }) => step)) {
    for (const reason of new Set(runs.flatMap((run) => run.revision.left))) left.push({ place, reason });
    const revisions = runs.flatMap((run) => run.revision.sources.map((revised) => ({ run, revised })));
    for (const [key, { run, revised }] of new Map(revisions.map((each) => [sourceKey(each.revised.source), each]))) {
      const { source, changes } = revised;
      const { file = "", text } = source;
      const before = log.sources.get(file) ?? text;
      const others = (usage.readers.get(key)?.size ?? 1) - 1;
      const readers = runs.filter(({ reads }) => reads.has(key));
      const versions = readers.map((reader) => editsOf(reader.revision.of(source), reader, log));
      const [edits = []] = versions;
      const scenarios = runs.flatMap(({ pickleIds }) => pickleIds).length;
      const unrun = (usage.runs.get(place) ?? 0) - scenarios;
      const refusal = (): string | undefined => {
        if (others > 0) return `${nameOf(source)} is shared with ${count(others, "other contract")}. Change it by hand`;
        if (versions.includes(undefined)) return "the part that differs comes from the Examples. Change it by hand";
        if (new Set(versions.map((each) => JSON.stringify(each))).size > 1) {
          return `its ${scenarios} runs disagree. Use a wildcard, a column of Examples, or --loosen`;
        }
        return unrun > 0 ? `it is also in ${count(unrun, "scenario")} that did not get this far` : undefined;
      };
      const [reason, risks] = [refusal(), risksOf(run, source)];
      if (reason) {
        const told = [
          ...changes.map(({ words }) => words),
          ...risks.map(({ words }) => `Could break a client: ${words}`),
        ];
        left.push({ place, reason: `${reason}:\n${told.join("\n")}` });
        continue;
      }
      const update = updates.get(file) ?? { file, before, edits: [], changes: [], risks: [] };
      updates.set(file, update);
      for (const edit of edits) update.edits.push(edit);
      for (const change of changes) update.changes.push(change);
      for (const risk of risks) update.risks.push(risk);
    }
  }
  return { updates: [...updates.values()], left };
}

function nameOf({ shape, file }: Source): string {
  return shape === undefined ? `${file}` : `the shape ${shape} in ${file}`;
}

/** One run's edits to a source, as edits of its file. Undefined if they cannot be placed there. */
export function editsOf(revised: SourceRevision, { pickleIds, form }: Proposal, log: RunLog): Edit[] | undefined {
  const { file = "", text } = revised.source;
  const feature = log.sources.get(file);
  if (feature !== undefined && revised.edits.length > 0) {
    const [document, pickle] = [
      log.documents.get(file) as GherkinDocument,
      log.pickles.get(pickleIds[0] ?? "") as Pickle,
    ];
    return editsInFeature(revised, feature, document, pickle, form === "prose");
  }
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  return revised.edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", lineEnd) }));
}
