import type { GherkinDocument, GherkinScenario, Heading } from "../gherkin";
import { headingsOf } from "../gherkin";

/** Something that Gherkin accepts, but reads in such a way that what a person wrote never runs as they meant it. */
export interface LintProblem {
  line: number;
  column?: number;
  message: string;
  /** The id of the one scenario that it affects, or "all" of the file's. Left out where it affects none that runs. */
  affects?: string;
}

/** Whether a step's text has a definition, ours or the project's. */
export type IsStep = (text: string) => boolean;

export function lintText(file: string, { line, column = 1, message }: LintProblem): string {
  return `${file}:${line}:${column}: ${message}`;
}

/** The scenario among whose lines this one stands. A background's, a rule's or a feature's lines concern all. */
export function scenarioAt(document: GherkinDocument, line: number): string {
  const heading = headingsOf(document)
    .filter((each) => each.location.line <= line && !("tableBody" in each))
    .reduce<Heading | undefined>(
      (last, each) => (last && last.location.line > each.location.line ? last : each),
      undefined,
    );
  return heading && "examples" in heading ? (heading as GherkinScenario).id : "all";
}
