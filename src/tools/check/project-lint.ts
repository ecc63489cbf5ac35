import type { Diagnostic } from "../../contract/diagnostic";
import { diagnosticOf, spanAt } from "../../contract/diagnostic";
import { sessionCallOf } from "../../project/calls";
import type { DefinedScenario } from "../../project/definitions/scenarios";
import { conformanceOf } from "../../project/description";
import type { Feature } from "../../project/feature";
import type { Project } from "../../project/project";
import { bindWithMistakes } from "../../template/bind/binder";
import { indent } from "../../text/words";
import type { LintContext } from "./feature-lint";
import { wordingsMatching } from "./feature-lint";

/** The mistakes that belong to no step: in shape files, in defined scenarios, and in the file of the `openapi` setting. */
export function lintProject(features: Feature[], context: LintContext): Diagnostic[] {
  const { project } = context;
  const found: Diagnostic[] = [];
  try {
    conformanceOf(project);
  } catch (error) {
    found.push(diagnosticOf("invalid-description", error, { file: project.openapi?.file ?? "", line: 1 }));
  }
  const folders = new Map([[project.definitions.shapeFiles(), ""]]);
  for (const { file } of features) folders.set(project.definitions.shapeFilesBeside(file), file);
  for (const [shapes, feature] of folders)
    for (const [name, { file }] of shapes) found.push(...lintShape(name, file, feature, project));
  return [...found, ...lintDefinitions(context)];
}

/** `feature` is one that sees the shape. A name that only a scenario defines is no mistake in a shape that it uses. */
export function lintShape(name: string, file: string, feature: string, project: Project): Diagnostic[] {
  try {
    const { mistakes } = bindWithMistakes(
      { text: `Wildcard(${name})`, file },
      { definitions: project.definitionsFor(feature) },
    );
    return mistakes.map((mistake) => diagnosticOf("invalid-shape", mistake, { file, line: 1 }));
  } catch (error) {
    return [diagnosticOf("invalid-shape", error, { file, line: 1 })];
  }
}

/** Two definitions of one name, and a name that another step has too. */
export function lintDefinitions(context: LintContext): Diagnostic[] {
  const { project } = context;
  const { definedScenarios } = project;
  const attempt = (definition: DefinedScenario, read: () => unknown): Diagnostic[] => {
    try {
      read();
      return [];
    } catch (error) {
      return [diagnosticOf("duplicate-definition", error, definition)];
    }
  };
  const ofSteps = definedScenarios.steps.flatMap((definition) => {
    const wordings = wordingsMatching(definition.name, context);
    const message = `as a step, this name collides with another. It matches:\n\n${indent(wordings.join("\n"))}`;
    const collision = wordings.length > 1 ? [{ code: "colliding-definition", span: spanAt(definition), message }] : [];
    return [...attempt(definition, () => definedScenarios.step(definition.name)), ...collision];
  });
  const ofSessions = [...definedScenarios.sessions].flatMap(([name, all]) =>
    all.flatMap((definition) => attempt(definition, () => sessionCallOf(name, project, []))),
  );
  return [...ofSteps, ...ofSessions];
}
