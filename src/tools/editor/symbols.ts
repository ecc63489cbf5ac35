import { parse } from "node:path";
import type { Location, Span } from "../../contract/diagnostic";
import { isTemplatePart, partsOf } from "../../contract/parts";
import type { PlannedStep } from "../../plan/plan";
import { variableUsesOf } from "../../plan/uses";
import type { DefinedScenario } from "../../project/definitions/scenarios";
import { isFeatureFile } from "../../project/files";
import type { Project } from "../../project/project";
import type { Definitions } from "../../template/bind/library";
import { parseSyntax } from "../../template/syntax/parser";
import type { Source } from "../../template/syntax/source";
import { positionIn } from "../../template/syntax/source";
import type { Syntax } from "../../template/syntax/syntax";
import { syntaxWithin } from "../../template/syntax/syntax";
import type { Position } from "../../text/position";
import { escapeRegExp } from "../../text/words";
import type { EditorProject } from "./editor-project";
/** One place where a shape, a defined step, a session or a variable is named. */
export interface Occurrence {
  span: Required<Span>;
  /** Where the thing is defined. Occurrences of one thing have the same `key`. */
  definition: Location;
  key: string;
}

const spanOf = (source: Source, start: number, end: number): Required<Span> => ({
  file: source.file ?? "",
  start: positionIn(source, start),
  end: positionIn(source, end),
});

export function contains({ start, end }: Required<Span>, { line, column }: Position): boolean {
  return (
    (line > start.line || (line === start.line && column >= start.column)) &&
    (line < end.line || (line === end.line && column <= end.column))
  );
}

function occurrence(kind: string, name: string, span: Required<Span>, { file, line, column }: Location): Occurrence {
  return { span, definition: { file, line, column }, key: `${kind} ${name} ${file}:${line}` };
}

/** The templates of a file that can be parsed, each with the shapes that it sees. */
export function templatesIn(
  file: string,
  editor: EditorProject,
): { source: Source; syntax: Syntax; definitions: Definitions }[] {
  const { project } = editor;
  const written = isFeatureFile(file)
    ? editor
        .featureOf(file)
        .plans()
        .flatMap(({ steps }) => steps)
        .flatMap(({ action, resolver: { definitions } }) =>
          partsOf(action)
            .filter(isTemplatePart)
            .map(({ source }) => ({ source, definitions })),
        )
    : [{ source: project.files.read(file), definitions: project.definitionsFor(editor.featureForShapes(file)) }];
  return written.flatMap((each) => {
    try {
      return { ...each, syntax: parseSyntax(each.source) };
    } catch {
      return [];
    }
  });
}

export function occurrencesIn(file: string, editor: EditorProject): Occurrence[] {
  const shapes = templatesIn(file, editor).flatMap(({ source, syntax, definitions }) =>
    [...syntaxWithin(syntax)].flatMap((each) => {
      const shape = each.kind === "call" && !each.args ? definitions.shape(each.name) : undefined;
      return shape?.file
        ? occurrence("shape", shape.shape ?? "", spanOf(source, each.start, each.end), {
            file: shape.file,
            line: shape.line ?? 1,
          })
        : [];
    }),
  );
  if (!isFeatureFile(file)) {
    const start = { line: 1, column: 1 };
    // Anywhere else in a shape's file, the shape itself is meant.
    return [
      ...shapes,
      occurrence(
        "shape",
        parse(file).name,
        { file, start, end: { line: editor.textOf(file).split("\n").length + 1, column: 1 } },
        { file, line: 1 },
      ),
    ];
  }
  const steps = editor
    .featureOf(file)
    .plans()
    .flatMap((plan) => occurrencesInSteps(plan.steps, new Map(), editor.project));
  return [...shapes, ...steps.filter(({ span }) => span.file === file), ...headingsIn(file, editor)];
}

/** `setters` has the place where each variable was last set. */
function occurrencesInSteps(steps: PlannedStep[], setters: Map<string, Location>, project: Project): Occurrence[] {
  return steps.flatMap((step) => {
    const { action, file, line, textColumn, written } = step;
    const found = variableUsesOf(action).flatMap(({ name, source, syntax }) => {
      const setter = setters.get(name);
      return setter ? occurrence("variable", name, spanOf(source, syntax.start, syntax.end), setter) : [];
    });
    for (const { role, source } of partsOf(action)) {
      const [session] = (role === "session" && project.definedScenarios.sessions.get(source.text)) || [];
      if (session) found.push(occurrence("session", "", spanOf(source, 0, source.text.length), session));
    }
    for (const { definition, steps } of step.calls) {
      const span = {
        file,
        start: { line, column: textColumn },
        end: { line, column: textColumn + written.text.length },
      };
      if (action.kind === "call") found.push(occurrence("step", "", span, definition));
      occurrencesInSteps(steps, setters, project);
    }
    for (const [name, span] of variablesSetBy(step)) {
      setters.set(name, { file, ...span.start });
      found.push(occurrence("variable", name, span, { file, ...span.start }));
    }
    return found;
  });
}

/** Each name with the place where the step spells it. */
function variablesSetBy({ action, captures }: PlannedStep): [string, Required<Span>][] {
  const isNamed =
    action.kind === "setVariable" ||
    action.kind === "setSecret" ||
    action.kind === "listen" ||
    (captures.length > 0 && action.kind.startsWith("save") && "name" in action);
  const sources = action.kind === "setVariables" ? action.cells.map(([name]) => name) : isNamed ? [action.name] : [];
  if (sources.length > 0) return sources.map((source) => [source.text, spanOf(source, 0, source.text.length)]);
  return captures.flatMap(({ name }) =>
    partsOf(action).flatMap(({ source }): [string, Required<Span>][] => {
      const found = new RegExp(`(?<=Save\\(\\s*["'])${escapeRegExp(name)}(?=["'])`).exec(source.text);
      return found ? [[name, spanOf(source, found.index, found.index + name.length)]] : [];
    }),
  );
}

function headingsIn(file: string, editor: EditorProject): Occurrence[] {
  const { steps, sessions } = editor.project.definedScenarios;
  const of = (kind: string, definitions: DefinedScenario[]): Occurrence[] =>
    definitions
      .filter((each) => each.file === file)
      .map((each) => {
        const { line, column = 1, scenario } = each;
        return occurrence(
          kind,
          "",
          {
            file,
            start: { line, column },
            end: { line, column: column + scenario.keyword.length + 2 + scenario.name.length },
          },
          each,
        );
      });
  return [...of("step", steps), ...of("session", [...sessions.values()].flat())];
}

export function occurrenceAt(file: string, position: Position, editor: EditorProject): Occurrence | undefined {
  return occurrencesIn(file, editor).find(({ span }) => contains(span, position));
}

/** In all the project's features and shapes. Scenarios that share a step give its place once. */
export function referencesTo(
  { key, definition }: Occurrence,
  withDefinition: boolean,
  editor: EditorProject,
): Required<Span>[] {
  const isDefinition = ({ file, start }: Span): boolean =>
    file === definition.file && start.line === definition.line && start.column === (definition.column ?? 1);
  const spans = editor
    .allFiles()
    .flatMap((file) => occurrencesIn(file, editor))
    .filter((each) => each.key === key)
    .map(({ span }) => span);
  return [...new Map(spans.map((span) => [JSON.stringify(span), span])).values()].filter(
    (span) => withDefinition || !isDefinition(span),
  );
}
