import { explainParseError, lintFeature, type Slip, slipText } from "../../contract/lint";
import type { IsStep } from "../../contract/lint/problem";
import { failProcess } from "../../support/exit-code";
import { isDefinedStep } from "../../support/lint";
import type { RunLog } from "./run-log";

export interface PlacedSlip extends Slip {
  file: string;
  /** With its place. */
  text: string;
}

const isStepOf =
  ({ project }: RunLog): IsStep =>
  (text) =>
    isDefinedStep(text, project);

const placed = (file: string, slip: Slip): PlacedSlip => ({ ...slip, file, text: slipText(file, slip) });

/** The summary and the book both ask. */
const slipsByLog = new WeakMap<RunLog, PlacedSlip[]>();

/** For a log that is complete. */
export function slipsOf(log: RunLog): PlacedSlip[] {
  const slips =
    slipsByLog.get(log) ??
    [...log.documents].flatMap(([file, document]) =>
      lintFeature(document, log.sources.get(file) ?? "", isStepOf(log)).map((slip) => placed(file, slip)),
    );
  slipsByLog.set(log, slips);
  return slips;
}

export function parseSlipsOf(log: RunLog): PlacedSlip[] {
  return log.parseErrors.map((error) => {
    const { uri = "" } = error.source;
    return placed(uri, explainParseError(error, log.sources.get(uri) ?? "", isStepOf(log)));
  });
}

/** Fails the run if its features have slips, and gives those that no scenario has failed with. */
export function failForSlips(log: RunLog): PlacedSlip[] {
  const slips = [...parseSlipsOf(log), ...slipsOf(log)];
  if (slips.length === 0) return [];
  failProcess();
  const told = new Set(log.attempts.flatMap(({ results }) => results.map((result) => result?.exception?.message)));
  // One cause, such as UTF-16, can give many parse errors.
  return slips.filter(({ text }) => !told.has(text) && told.add(text));
}
