import { explainParseError, type LintProblem, lintFeature, lintText } from "../../contract/lint";
import type { IsStep } from "../../contract/lint/problem";
import { failProcess } from "../../support/exit-code";
import { isDefinedStep } from "../../support/lint";
import type { RunLog } from "./run-log";

export interface FileProblem extends LintProblem {
  file: string;
  /** With its place. */
  text: string;
}

const isStepOf =
  ({ project }: RunLog): IsStep =>
  (text) =>
    isDefinedStep(text, project);

const placed = (file: string, problem: LintProblem): FileProblem => ({
  ...problem,
  file,
  text: lintText(file, problem),
});

/** The summary and the book both ask. */
const problemsByLog = new WeakMap<RunLog, FileProblem[]>();

/** For a log that is complete. */
export function lintProblemsOf(log: RunLog): FileProblem[] {
  const problems =
    problemsByLog.get(log) ??
    [...log.documents].flatMap(([file, document]) =>
      lintFeature(document, log.sources.get(file) ?? "", isStepOf(log)).map((problem) => placed(file, problem)),
    );
  problemsByLog.set(log, problems);
  return problems;
}

export function parseProblemsOf(log: RunLog): FileProblem[] {
  return log.parseErrors.map((error) => {
    const { uri = "" } = error.source;
    return placed(uri, explainParseError(error, log.sources.get(uri) ?? "", isStepOf(log)));
  });
}

/** Fails the run if its features have mistakes, and gives those that no scenario has failed with. */
export function failForLint(log: RunLog): FileProblem[] {
  const problems = [...parseProblemsOf(log), ...lintProblemsOf(log)];
  if (problems.length === 0) return [];
  failProcess();
  const reported = new Set(log.attempts.flatMap(({ results }) => results.map((result) => result?.exception?.message)));
  // One cause, such as UTF-16, can give many parse errors.
  return problems.filter(({ text }) => !reported.has(text) && reported.add(text));
}
