import { existsSync, readFileSync } from "node:fs";
import { supportCodeLibraryBuilder } from "@cucumber/cucumber";
import type { GherkinDocument, Pickle } from "../contract/gherkin";
import { lintFeature } from "../contract/lint/index";
import type { LintProblem } from "../contract/lint/problem";
import { lintText } from "../contract/lint/problem";
import { loading, supportProject } from "./project";

export interface StepDefinition {
  pattern: string | RegExp;
  matchesStepName(text: string): boolean;
}

let definitions: StepDefinition[] | undefined;

/**
 * The project's own step definitions. Only `finalize` tells which steps Cucumber has, since a hook is given none of them.
 * A run calls this only once some prose looks like a step.
 */
export function ownStepDefinitions(): StepDefinition[] {
  try {
    // A project may define the very wording of one of ours again, so each is taken for ours only once.
    const ours = new Set<unknown>(definitions ? [] : loading.expressions);
    definitions ??= supportCodeLibraryBuilder.finalize().stepDefinitions.filter(({ pattern }) => !ours.delete(pattern));
    return definitions;
  } catch {
    // Cucumber has loaded no support code, as when a message file is read.
    return [];
  }
}

/** Whether the project has a step, ours or its own. */
export function isDefinedStep(text: string, project = supportProject): boolean {
  return project.vocabulary.find(text) !== undefined || ownStepDefinitions().some((each) => each.matchesStepName(text));
}

const problemsByFile = new Map<string, LintProblem[]>();

/** The first mistake in a feature that affects this scenario. */
export function lintMessageOf({
  gherkinDocument: document,
  pickle,
}: {
  gherkinDocument: GherkinDocument;
  pickle: Pickle;
}): string | undefined {
  const { uri, astNodeIds } = pickle;
  const problems =
    problemsByFile.get(uri) ?? lintFeature(document, existsSync(uri) ? readFileSync(uri, "utf8") : "", isDefinedStep);
  problemsByFile.set(uri, problems);
  const problem = problems.find(({ affects }) => affects === "all" || affects === astNodeIds[0]);
  return problem && lintText(uri, problem);
}
