import type { DifferenceRecord, FailureDetails } from "../../attachment/format";
import type { StepText } from "../../contract/contract";
import { QUOTED } from "../../text/quoted";
import { clip } from "../../text/words";

/** What a problem comes down to, wherever it happened. */
export interface FailureSummary {
  /** A remark is what a message says besides its differences. */
  kind: "difference" | "remark" | "unrecorded" | "undefined" | "other";
  /** Problems that share any of these have one cause. */
  keys: string[];
  /** In plain words. */
  sentence: string;
  difference?: DifferenceRecord;
  remark?: string;
}

interface Failure extends FailureDetails {
  reason: string;
  message: string;
  /** Whether a project's own code threw it. */
  isOwn: boolean;
  isUnrecorded: boolean;
  docString: string | undefined;
}

const ARGUMENT = new RegExp(`${QUOTED}|\\d+`, "g");

/** For a step that could not be run. */
export function summarizeStep(status: string | undefined, { text, docString = "" }: StepText): FailureSummary {
  if (status === "UNDEFINED")
    return { kind: "undefined", keys: [text.replace(ARGUMENT, "_")], sentence: `This step is not defined: ${text}` };
  const sentence = `This step ${status === "AMBIGUOUS" ? "has several definitions" : "is not written yet"}: ${clip((status === "PENDING" && docString) || text, 400)}`;
  return { kind: "other", keys: [sentence], sentence };
}

export function summarizeFailure(failure: Failure): FailureSummary[] {
  const { reason, message, docString, request, status = 0, thrown = "", differences, rest } = failure;
  const unnamed = (text: string): string => (request === undefined ? text : text.replace(request, "A request"));
  if (failure.isUnrecorded)
    return [{ kind: "unrecorded", keys: ["unrecorded"], sentence: "What the API should answer is not recorded yet." }];
  if (differences) {
    const summaries = differences.map(
      (difference): FailureSummary => ({
        kind: "difference",
        keys: difference.keys,
        sentence: difference.sentence,
        difference,
      }),
    );
    const remark = rest?.trim();
    return remark
      ? [...summaries, { kind: "remark", keys: [unnamed(remark)], sentence: leadOf(unnamed(remark)), remark }]
      : summaries;
  }
  const lead = leadOf(unnamed(reason));
  const sentence = lead.replace("A request answered", "The API answered").replace(/:$/, ".");
  if (request === undefined)
    return [
      {
        kind: "other",
        keys: [message],
        sentence: failure.isOwn ? `The check ended with an error: ${sentence}` : sentence,
      },
    ];
  // Below its first line a message has evidence, which varies by request. After a colon it has its very point there.
  const point = status >= 400 ? status : lead.endsWith(":") ? (docString ?? unnamed(message)) : lead;
  return [{ kind: "other", keys: [`${point} ${thrown}`], sentence }];
}

/** A message's first line, without the words that bring in its evidence. */
function leadOf(message: string): string {
  return clip(withoutEvidence(message.trimStart().split("\n", 1)[0] ?? ""), 400);
}

export function withoutEvidence(paragraph: string): string {
  return paragraph.replace(/ It\w* (?:\w+ )*begins:$/, "");
}
