import { stripVTControlCharacters } from "node:util";
import type { StepRecord } from "../../attachment/format";
import { stepTextOf } from "../../contract/contract";
import { placeOf, writtenStep } from "../../contract/gherkin";
import { type FailureSummary, summarizeFailure, summarizeStep } from "./failure-summary";
import { masksOf } from "./masks";
import type { Attempt, StepResult } from "./run-log";
import { isUnrecorded, reasonFor, wentWrong } from "./verdict";

/** One thing that went wrong in one scenario. Its texts are masked. */
export interface Problem extends FailureSummary {
  attempt: Attempt;
  step: StepResult;
  /** The scenario's name. */
  name: string;
  /** The step as it is written, with its keyword. Undefined for a hook. */
  text?: string;
  line: number;
  /** The step's whole message, with its stack if a project's own code threw it. */
  message: string;
  canLoosen?: boolean;
  /** The request that is at fault, if one is. */
  request?: Pick<StepRecord, "endpoint" | "host"> & { title: string };
}

export function problemsOf(attempt: Attempt): Problem[] {
  const steps = attempt.hasPassed ? [] : attempt.steps.filter(wentWrong);
  if (steps.length === 0) return [];
  const { pickle, document, record } = attempt;
  const secrets = masksOf(attempt);
  const clean = (text: string): string => secrets.text(stripVTControlCharacters(text));
  const failed = steps.find(({ status }) => status === "FAILED");
  const { endpoint, host } = record?.steps.findLast((step) => step.endpoint) ?? {};

  return steps.flatMap((step) => {
    const { pickleStep } = step;
    const { failure, trouble = {} } = (step === failed && record) || {};
    const written = pickleStep && writtenStep(document, pickleStep);
    const masked = record?.steps.find(({ index }) => pickle.steps[index] === pickleStep)?.masked;
    const stepText = pickleStep && (masked ?? secrets.step(stepTextOf(pickleStep)));
    const reason = clean(reasonFor(step, failure));
    const trace = clean(trouble.trace ?? (failure === undefined ? step.trace : undefined) ?? reason).trimEnd();
    // Our own errors have the feature's line for a stack.
    const isOurs = trace.slice(trace.lastIndexOf("\n")).includes(`${pickle.uri}:`);
    const problem = {
      attempt,
      step,
      name: record?.name ?? clean(pickle.name),
      text: stepText && `${written?.keyword}${stepText.text}`,
      line: written?.location.line ?? placeOf(document, pickle).line,
      message: isOurs ? reason : trace,
      request:
        trouble.request === undefined
          ? undefined
          : { title: trouble.request, endpoint: trouble.endpoint ?? endpoint, host },
      canLoosen: trouble.canLoosen,
    };
    const summaries =
      step.status === "FAILED"
        ? summarizeFailure({
            ...trouble,
            reason,
            message: problem.message,
            isOwn: !isOurs,
            isUnrecorded: isUnrecorded(step),
            docString: stepText?.docString,
          })
        : [summarizeStep(step.status, stepText ?? { text: "A hook" })];
    return summaries.map((summary) => ({ ...problem, ...summary }));
  });
}
