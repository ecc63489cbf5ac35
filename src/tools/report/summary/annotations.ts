import { existsSync } from "node:fs";
import { annotation } from "../../../project/annotation";
import { count } from "../../../text/words";
import type { Cause } from "../causes";
import type { FileProblem } from "../lint";
import { differencesIn } from "./blocks";

export function annotationsOf(causes: Cause[], lintProblems: FileProblem[]): string[] {
  return [
    ...lintProblems.map(({ file, line, message }) => annotation(file, line, "A mistake in a feature", message)),
    ...causes.map((cause) => {
      const { difference, remark, attempt, line, message } = cause.example;
      const title = `Affects ${count(cause.attempts.length, "scenario")}`;
      const words = difference ? differencesIn([cause]) : (remark ?? message);
      // A shape that support code defines has no file.
      return difference?.file && difference.line && existsSync(difference.file)
        ? annotation(difference.file, difference.line, title, words)
        : annotation(attempt.pickle.uri, line, title, words);
    }),
  ];
}
