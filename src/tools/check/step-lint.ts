import type { Diagnostic } from "../../contract/diagnostic";
import { diagnosticOf } from "../../contract/diagnostic";
import { mistakeOfOrder } from "../../contract/lint/order";
import type { Part } from "../../contract/parts";
import { partsOf } from "../../contract/parts";
import { fileTemplate } from "../../contract/promise";
import { statusTest } from "../../contract/status";
import { isOneEditFrom } from "../../json/near-names";
import { parseQuery } from "../../json/query";
import type { Plan, PlannedStep } from "../../plan/plan";
import { variableUsesOf } from "../../plan/uses";
import type { PlannedVariables } from "../../plan/variables";
import { isTemplateFile } from "../../project/files";
import type { Project } from "../../project/project";
import { refuseVacuousCheck } from "../../runtime/checks/vacuous";
import { bindWithMistakes } from "../../template/bind/binder";
import { toValue } from "../../template/bind/data";
import type { Node } from "../../template/bind/tree";
import { splitAtVariables, today } from "../../template/bind/variables";
import { unrecorded } from "../../template/edit/unrecorded";
import { TemplateError } from "../../template/syntax/error";
import type { Source } from "../../template/syntax/source";
import { pluralOf } from "../../text/names";

/** The mistakes in a contract's steps that show without a server. */
export function lintSteps({ steps }: Plan, project: Project): Diagnostic[] {
  const actions = steps.map(({ action }) => action);
  return steps.flatMap((step, index) => {
    const found = [...step.diagnostics];
    const attempt = (code: string, read: () => unknown): void => {
      try {
        read();
      } catch (error) {
        found.push(diagnosticOf(code, error, step));
      }
    };
    const misplaced = mistakeOfOrder(actions, index);
    if (misplaced) found.unshift(diagnosticOf("misplaced-step", misplaced, step));
    const library = { definitions: step.resolver.definitions, variables: knownAt(step, project) };
    const bind = (source: Source): Node => {
      const { root, mistakes } = bindWithMistakes(source, library);
      found.push(...mistakes.map((mistake) => diagnosticOf("invalid-argument", mistake, step)));
      return root;
    };
    for (const part of partsOf(step.action)) attempt("invalid-argument", () => readPart(part, step, project, bind));
    if (found.length === 0)
      attempt("vacuous-check", () => refuseVacuousCheck(step.action, library.definitions, project.settings.envelope));
    return [...found, ...mistypedVariables(step)];
  });
}

/** With a value for `today`, arithmetic on it can be checked. */
function knownAt({ resolver }: PlannedStep, { settings }: Project): PlannedVariables {
  const variables = resolver.variables.onlyCertain();
  if (variables.own.has("today") || "today" in settings.variables) return variables;
  return variables.with("today", { kind: "constant", value: today(), isCertain: true });
}

/** What depends on a variable is not checked. */
function readPart(part: Part, { resolver }: PlannedStep, project: Project, bind: (source: Source) => Node): unknown {
  const { source } = part;
  const located = (): string => project.locateFile(source.text, source.file ?? "");
  if (part.role === "template") return bind(source);
  if (part.role === "data") return toValue(bind(source), part.use);
  if (part.role === "session")
    return project.definedScenarios.sessions.has(source.text) || project.sessionInCode(source.text);
  if (part.role === "filter") return project.code.outputFilters.get(source.text);
  if (part.role === "shape" || splitAtVariables(source).length > 1) return;
  if (part.role === "path") return parseQuery(source.text);
  if (part.role === "status" && source.text === "") throw unrecorded(source);
  if (part.role === "status") return statusTest(source);
  if (part.role === "file") return located();
  if (part.role === "templateFile") return bind(fileTemplate(source, resolver.definitions));
  if (part.role === "bodyFile")
    return isTemplateFile(located()) && toValue(bind(project.files.read(located())), "a request body");
  return part.role satisfies "text" | "secret" | "cookie";
}

/** A hook or a project's own step may set any variable, so only a near miss of one that the scenario sets is a mistake. */
function mistypedVariables({ action, resolver: { variables }, ...step }: PlannedStep): Diagnostic[] {
  // A table of variables may use its own earlier rows.
  const own = action.kind === "setVariables" ? action.cells.map(([{ text }]) => text) : [];
  const known = [...variables.keys(), ...own];
  return variableUsesOf(action).flatMap(({ name, source, syntax }) => {
    const isPlural = (other: string): boolean => pluralOf(other) === name || pluralOf(name) === other;
    const meant = known.includes(name)
      ? undefined
      : [...variables.own.keys(), "unique"].find((other) => isOneEditFrom(other, name) && !isPlural(other));
    if (meant === undefined) return [];
    const start = source.text.indexOf(name, syntax.start);
    const error = new TemplateError(
      source,
      { start, end: start + name.length },
      `there is no variable "${name}"`,
      { replacement: meant },
      "unknown-variable",
    );
    return diagnosticOf("unknown-variable", error, step);
  });
}
