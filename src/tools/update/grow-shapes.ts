import type { Json, JsonObject } from "../../json/value";
import { isObject } from "../../json/value";
import { isTemplateFile, ProjectFiles } from "../../project/files";
import type { Project } from "../../project/project";
import type { Observation } from "../../runtime/updating/observations";
import { bindTemplate } from "../../template/bind/binder";
import type { Field, NodeOf } from "../../template/bind/tree";
import { applyEdits } from "../../template/edit/edit";
import { editList, ListChange } from "../../template/edit/lists";
import { sourceKey } from "../../template/edit/revision";
import { isGenerated } from "../../template/infer/generated";
import { unknown } from "../../template/infer/known";
import { TOP } from "../../template/infer/names";
import { Recorder } from "../../template/infer/recorder";
import { compile } from "../../template/match/compile";
import type { Matcher } from "../../template/match/matcher";
import { onParts } from "../../template/match/matcher";
import { isEmptyTemplate, parseSyntax } from "../../template/syntax/parser";
import type { Source } from "../../template/syntax/source";
import { getOrAdd, groupBy } from "../../text/group-by";
import type { FileUpdate, Usage } from "./decide";
import { redactionPolicyFor, sampleOf } from "./propose";

/** An object of a response that met a shape, or a template that spreads it. */
interface Use {
  value: JsonObject;
  /** The keys that the template there names. */
  named: Set<string>;
}

/** Adds to each shape file the fields that every use of the shape has gained. Every step that reads it must have run. */
export function growShapes(observations: Observation[], usage: Usage, project: Project): FileUpdate[] {
  const uses = new Map<string, { source: Source; all: Use[]; steps: Set<string> }>();
  for (const observation of observations) {
    const { source, step, isText, unexpected, head } = observation;
    if (isText || head || unexpected || isEmptyTemplate(source)) continue;
    const visit = (matcher: Matcher, value: Json): void => {
      const { node } = matcher;
      if (node.kind === "object" && isObject(value)) {
        const use = { value, named: new Set(node.fields.map(({ key }) => key)) };
        for (const shape of shapesWrittenIn(node)) {
          const entry = getOrAdd(uses, sourceKey(shape), () => ({
            source: shape,
            all: [] as Use[],
            steps: new Set<string>(),
          }));
          entry.all.push(use);
          entry.steps.add(step);
        }
      }
      matcher.inspect?.(value, onParts(visit));
    };
    const { value, library } = sampleOf(observation, new Set(), project);
    visit(compile(bindTemplate(source, library)), value);
  }

  const [recorder, ran] = [
    new Recorder(redactionPolicyFor(observations)),
    new Set(observations.map(({ step }) => step)),
  ];
  return [...uses].flatMap(([key, { source, all }]): FileUpdate | [] => {
    const [{ file = "", text }, syntax] = [source, parseSyntax(source)];
    const isWhole = isTemplateFile(file) && [...(usage.readers.get(key) ?? [])].every((step) => ran.has(step));
    if (!isWhole || syntax.kind !== "object" || syntax.members.some(({ kind }) => kind === "gap")) return [];
    const isGained = (name: string): boolean =>
      !isGenerated(name, "") &&
      all.every(({ value }) => Object.hasOwn(value, name)) &&
      all.some(({ named }) => !named.has(name));
    const gained = recorder.fieldsOf(
      all.map(({ value }) => unknown(value)),
      ({ value }) => Object.keys(value).filter(isGained),
    );
    const change = new ListChange();
    for (const [name, field] of gained)
      if (name !== "") change.add(syntax.members.at(-1), recorder.field(name, field, all.length, "kind", TOP));
    const changes = [...gained.keys()].filter(Boolean).map((name) => ({ words: `${name} was added`, line: 1 }));
    const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
    const edits = changes.length > 0 ? editList(source, syntax, syntax.members, change) : [];
    return edits.length > 0
      ? {
          file,
          before: text,
          edits: edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", lineEnd) })),
          changes,
          risks: [],
        }
      : [];
  });
}

/** The shapes whose outermost object this is, or is spread into it. */
function shapesWrittenIn({ fields }: NodeOf<"object">): Source[] {
  const written = fields
    .flatMap((field) => [field.written, field.overrides?.written])
    .filter((each) => each?.source.shape !== undefined);
  const isOutermost = ({ source, syntax }: NonNullable<Field["written"]>): boolean => {
    const root = parseSyntax(source);
    return root.kind === "object" && root.members.some(({ start }) => start === syntax.start);
  };
  const bySource = groupBy(written as NonNullable<Field["written"]>[], ({ source }) => source);
  return [...bySource].flatMap(([source, [first]]) => (first && isOutermost(first) ? source : []));
}

/** The project as it will be once these files are written. */
export function withUpdates(project: Project, updates: FileUpdate[]): Project {
  if (updates.length === 0) return project;
  const texts = updates.map(
    ({ file, before = "", edits }) => [project.files.absolute(file), applyEdits(before, edits)] as const,
  );
  return project.with({ files: new ProjectFiles(project.files.root, new Map(texts)) });
}
