import { reveal } from "../../text/words";
import type { GherkinDocument } from "../gherkin";
import { blocksOf, headingsOf } from "../gherkin";
import { droppedRowsIn, tagsInProseOf } from "./markdown";
import { lintOutlines } from "./outlines";
import type { IsStep, LintProblem } from "./problem";
import { scenarioAt } from "./problem";
import { ODD_SPACE, strayStepOn, strayStepsIn, withPlainSpaces } from "./stray-steps";

export { type IsStep, type LintProblem, lintText } from "./problem";

export function lintEncoding(source: string): LintProblem | undefined {
  if (source.includes("\0")) return { line: 1, message: "The file must be saved as UTF-8. It looks like UTF-16." };
  const isOneLine = source.trim().includes("\r") && !source.trim().includes("\n");
  return isOneLine
    ? { line: 1, message: "this file is read as one line. Save it with LF or CRLF line ends." }
    : undefined;
}

/** All the mistakes of one file that Gherkin could parse, in the order of its lines. */
export function lintFeature(document: GherkinDocument, source: string, isStep: IsStep): LintProblem[] {
  const unreadable = lintEncoding(source);
  if (unreadable) return [{ ...unreadable, affects: "all" }];
  const lines = source.replace(/^\ufeff/, "").split(/\r?\n/);
  const isMarkdown = document.uri?.endsWith(".md");
  const hasProse = isMarkdown || headingsOf(document).some(({ description }) => description !== "");
  const swallowing = document.comments.filter(({ text }) => /\r\s*\S/.test(text));
  const oddSteps = blocksOf(document)
    .flatMap(({ steps }) => steps)
    .filter(({ text }) => withPlainSpaces(text) !== text && !isStep(text) && isStep(withPlainSpaces(text)));
  return [
    ...(hasProse ? strayStepsIn(document, source, isStep) : []),
    ...(isMarkdown ? [...droppedRowsIn(document, lines), ...tagsInProseOf(document, lines)] : []),
    ...lintOutlines(document),
    ...oddSteps.map(({ location }) => ({
      ...location,
      message: ODD_SPACE,
      affects: scenarioAt(document, location.line),
    })),
    ...swallowing.map(({ location }) => ({
      ...location,
      message: "this comment ends in a CR, and so hides the next line. Save the file with LF or CRLF line ends.",
      affects: "all",
    })),
  ].sort((left, right) => left.line - right.line);
}

/** Gherkin's error with its likely cause, where one shows. */
export function explainParseError(
  { source: { uri = "", location }, message }: ParseError,
  source: string,
  isStep: IsStep,
): LintProblem {
  const { line = 1, column } = location ?? {};
  const text = source.split("\n")[line - 1] ?? "";
  const language = /^\s*#\s*language:\s*([\w-]+)/m.exec(source)?.[1];
  const cause =
    strayStepOn(text, isStep, { file: uri, language })?.message ??
    (withPlainSpaces(text.trim()) === text.trim() ? message.replace(/^\(\d+:\d+\): /, "") : ODD_SPACE);
  return lintEncoding(source) ?? { line, column, message: reveal(cause) };
}

interface ParseError {
  source: { uri?: string; location?: { line: number; column?: number } };
  message: string;
}
