import { contractOf } from "../../contract/contract";
import { dialectOf, parseGherkin } from "../../contract/gherkin";
import type { PlannedStep } from "../../plan/plan";
import { planOf } from "../../plan/planner";
import { templatesOf } from "../../plan/types";
import { isFeatureFile } from "../../project/files";
import { bindWithMistakes } from "../../template/bind/binder";
import { FORMS } from "../../template/bind/forms";
import type { Definitions } from "../../template/bind/library";
import type { Node } from "../../template/bind/tree";
import { unwrap } from "../../template/bind/tree";
import { TYPE_NAMES } from "../../template/bind/type-names";
import { BUILT_IN_VARIABLES } from "../../template/bind/variables";
import { ofType } from "../../template/ops/build";
import { describe, phraseText } from "../../template/print/describe";
import type { Position } from "../../text/position";
import { QUOTED } from "../../text/quoted";
import { escapeRegExp } from "../../text/words";
import type { EditorProject } from "./editor-project";
import { stepCompletions } from "./step-completions";
export interface Completion {
  label: string;
  kind: "step" | "variable" | "shape" | "field" | "form";
  /** What is inserted, with the placeholders of a snippet. The label by default. */
  snippet?: string;
  detail?: string;
}

/** `from` is the column at which the text to replace begins. */
export interface Completions {
  from: number;
  items: Completion[];
}

const FENCE = /^\s*(?:"""|```)/;
const NOTHING: Completions = { from: 1, items: [] };

/** It reads the text before the position, since what is half typed cannot be parsed. */
export function completionsAt(file: string, { line, column }: Position, editor: EditorProject): Completions {
  const lines = editor.textOf(file).split(/\r?\n/).slice(0, line);
  const typed = (lines.pop() ?? "").slice(0, column - 1);
  const fileDefinitions = editor.project.definitionsFor(editor.featureForShapes(file));
  if (!isFeatureFile(file)) return inTemplate([...lines, typed].join("\n"), typed, fileDefinitions);

  const start = stepStartPattern(file, lines, editor.language);
  const fences = lines.flatMap((text, index) => (FENCE.test(text) ? index : []));
  const fence = fences.length % 2 === 1 ? fences.at(-1) : undefined;
  const above =
    fence === undefined && start.test(typed)
      ? lines.length
      : lines.slice(0, fence).findLastIndex((text) => start.test(text));
  if (above < 0) return NOTHING;
  const prefix = start.exec(lines[above] ?? typed)?.[0] ?? "";
  const step = (): PlannedStep | undefined =>
    stepAfter([...lines.slice(0, above), `${prefix}?`].join("\n"), file, editor);

  const variable = /(?<!\$)\$\{([\w.-]*)$/.exec(typed)?.[1];
  if (variable !== undefined) return variablesAt(step(), variable, column);
  const definitions = (): Definitions => step()?.resolver.definitions ?? fileDefinitions;
  if (fence !== undefined) return inTemplate([...lines.slice(fence + 1), typed].join("\n"), typed, definitions());
  if (above < lines.length) return NOTHING;
  const words = typed.slice(prefix.length);
  const takesTemplate = editor.project.vocabulary.find(`${words}x`)?.wording.expression.endsWith("{}");
  return takesTemplate
    ? inTemplate(words, typed, definitions())
    : { from: prefix.length + 1, items: stepCompletions(words, editor.context) };
}

function stepStartPattern(file: string, lines: string[], language: string): RegExp {
  const dialect = dialectOf(/^\s*#\s*language:\s*([\w-]+)/m.exec(lines.join("\n"))?.[1] ?? language);
  const keywords = [dialect.given, dialect.when, dialect.then, dialect.and, dialect.but]
    .flat()
    .sort((left, right) => right.length - left.length);
  return new RegExp(`^\\s*${file.endsWith(".md") ? "[*+-]\\s+" : ""}(?:${keywords.map(escapeRegExp).join("|")})`);
}

/** The last step of a feature that is cut off after it. */
function stepAfter(text: string, file: string, { project, language }: EditorProject): PlannedStep | undefined {
  try {
    const { document, pickles } = parseGherkin(file, text, language);
    const pickle = pickles.at(-1);
    const step = pickle && planOf(contractOf(document, pickle, project.vocabulary), project).steps.at(-1);
    return step?.line === text.split("\n").length ? step : undefined;
  } catch {
    return undefined;
  }
}

function variablesAt(step: PlannedStep | undefined, typed: string, column: number): Completions {
  const [name = "", ...path] = typed.split(".");
  const from = column - (path.at(-1) ?? name).length;
  const variables = step?.resolver.variables;
  if (path.length === 0)
    return {
      from,
      items: [...new Set(variables?.keys() ?? BUILT_IN_VARIABLES)].map((label) => ({ label, kind: "variable" })),
    };
  return {
    from,
    items: variables ? templatesOf(variables.originOf(name), path.slice(0, -1)).flatMap(fieldCompletions) : [],
  };
}

function fieldCompletions(node: Node): Completion[] {
  const fields = node.kind === "object" ? node.fields : [];
  return fields.map(({ key, node }) => ({ label: key, kind: "field", detail: phraseText(describe(node, "reader")) }));
}

/** `before` is the template up to the position, and `typed` its last line. */
function inTemplate(before: string, typed: string, definitions: Definitions): Completions {
  const word = /[\p{L}\p{N}_]*$/u.exec(typed)?.[0] ?? "";
  const from = typed.length + 1 - word.length;
  const code = before.slice(0, before.length - word.length).replace(new RegExp(`${QUOTED}|//.*\\n`, "g"), "");
  const names = [...new Set(definitions.names())].map((label): Completion => ({ label, kind: "shape" }));
  if (/["']|\/\//.test(code.slice(code.lastIndexOf("\n") + 1))) return NOTHING;
  if (code.endsWith("...")) return { from, items: names.filter(({ label }) => definitions.shape(label)) };
  if (/Wildcard\(\s*$/.test(code)) {
    const types = TYPE_NAMES.map(
      (label): Completion => ({ label, kind: "form", detail: phraseText(describe(ofType(label), "reader")) }),
    );
    return { from, items: [...names, ...types] };
  }
  const object = openObjectIn(code);
  if (object !== undefined && /(?:^|,)\s*$/.test(object)) {
    const spread = Array.from(
      object.matchAll(/\.\.\.([\p{L}\p{N}_]+)/gu),
      ([, name]) => bindWithMistakes({ text: `Wildcard(${name})` }, { definitions }).root,
    );
    return { from, items: spread.map(unwrap).flatMap(fieldCompletions) };
  }
  const forms = Array.from(
    FORMS,
    ([label, [detail]]): Completion => ({
      label,
      kind: "form",
      detail,
      snippet: label === "Absent" ? label : `${label}($1)`,
    }),
  );
  return { from, items: [...forms, ...names.map(({ label, kind }) => ({ label: `Wildcard(${label})`, kind }))] };
}

/** What the innermost open bracket holds so far, if it is that of an object. */
function openObjectIn(code: string): string | undefined {
  const open: number[] = [];
  for (const { 0: bracket, index } of code.matchAll(/[{}[\]()]/g))
    "{[(".includes(bracket) ? open.push(index) : open.pop();
  const start = open.at(-1) ?? -1;
  return code[start] === "{" ? code.slice(start + 1) : undefined;
}
