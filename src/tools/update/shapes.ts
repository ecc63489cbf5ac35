import { join } from "node:path";
import type { Project } from "../../project/project";
import { editBetween, insertion } from "../../template/edit/edit";
import { sourceKey } from "../../template/edit/revision";
import { shareShapes } from "../../template/edit/shapes/share";
import type { RedactionPolicy } from "../../template/infer/recorder";
import { groupBy } from "../../text/group-by";
import type { RunLog } from "../report/run-log";
import { editsOf, type FileUpdate, type Usage } from "./decide";
import type { Proposal } from "./propose";

/** Adds the use of shapes to the proposals, and gives the files of the new ones. */
export function proposeShapes(
  proposals: Proposal[],
  log: RunLog,
  usage: Usage,
  redaction: RedactionPolicy,
  project: Project,
): FileUpdate[] {
  const steps = [...groupBy(proposals, ({ step }) => step).values()].filter((runs) => isMovable(runs, log, usage));
  const templates = steps.map((runs) => {
    const [{ source, revision }] = runs as [Proposal];
    return { runs, source: revision.edited(source), samples: runs.flatMap(({ samples }) => samples) };
  });
  // A shape that is being revised, or that some scenario hides with its own, may not mean what it does now.
  const definitions = project.definitionsFor("");
  const isSteady = (name: string): boolean =>
    definitions.shape(name) !== undefined &&
    proposals.every(({ revision }) => revision.sources.every(({ source }) => source.shape !== name)) &&
    templates.every(({ samples }) =>
      samples.every(
        ({ library }) => [...(library.definitions?.names() ?? [])].filter((each) => each === name).length < 2,
      ),
    );
  const created = shareShapes(templates, definitions.names().filter(isSteady), definitions, redaction);

  for (const { runs, source: shared } of templates) {
    for (const { source, revision } of runs) {
      if (revision.edited(source).text === shared.text) continue;
      revision.of(source).edits = [editBetween(source.text, shared.text)];
      revision.of(source).changes.push({ words: "it now uses a shape", line: source.line ?? 1 });
    }
  }
  return Array.from(created, ([name, text]) => ({
    file: join(project.definitions.shapesFolder, `${name}.json5`),
    before: undefined,
    edits: [insertion(0, text)],
    changes: [{ words: "it is new", line: 1 }],
    risks: [],
  }));
}

/** Whether all the runs of a step agree on a doc string that can be rewritten as a whole. */
function isMovable(runs: Proposal[], log: RunLog, usage: Usage): boolean {
  const [{ step, source }] = runs as [Proposal];
  const whole = { source, edits: [{ start: 0, end: source.text.length, text: "" }], changes: [] };
  return (
    log.sources.has(source.file ?? "") &&
    runs.flatMap(({ pickleIds }) => pickleIds).length === usage.runs.get(step) &&
    new Set(runs.map((run) => run.revision.edited(run.source).text)).size === 1 &&
    runs.every(
      (run) =>
        run.form === "proven" &&
        run.revision.sources.every((revised) => sourceKey(revised.source) === sourceKey(source)) &&
        editsOf(whole, run, log) !== undefined,
    )
  );
}
