import { existsSync, readFileSync } from "node:fs";
import { StepError } from "../text/step-error";
import { nearest } from "../text/suggest";
import { blocksOf, type GherkinDocument, type Pickle } from "./gherkin";
import { QUOTED } from "./quoted";

/** A line that is meant as one of our steps, but that Gherkin reads as prose. Its check would silently never run. */
export interface StrayStep {
  line: number;
  column: number;
  message: string;
}

const KEYWORDS = ["Given", "When", "Then", "And", "But"];
const LINE = /^(\s*)(?:(?:[*+-]|\d+[.)]) +)?[*_]*([A-Za-z]+)[*_:]* +(.*[^.,;\s])\s*$/;
/** Close to the real wordings, so that a sentence about the API is not taken for one. */
const WORDINGS = [
  String.raw`I [A-Z]{3,} (?:to )?"…"(?: with(?::| an? \S+ session(?: and:)?))?$`,
  'I (?:send the (?:request:|GraphQL)|follow the (?:Location header$|link at "…")|poll "…" for|save .* as .*"…"$)',
  'the response (?:status should be |(?:at|header|cookie) "…" should |should (?:be empty$|be the same as "…"|arrive within))',
  String.raw`the (?:full )?response (?:text |headers )?should (?:\w+:$|have the following \S+:$|(?:match the file|(?:not )?contain) "…"|match /)`,
];

const LIKE_OURS = new RegExp(`^(?:${WORDINGS.join("|").replaceAll('"…"', QUOTED)})`);

export function strayStepOn(text: string, line: number, file: string): StrayStep | undefined {
  const [, margin = "", word = "", rest = ""] = LINE.exec(text) ?? [];
  const keyword = LIKE_OURS.test(rest) && nearest(word, KEYWORDS);
  if (!keyword) return undefined;
  const start = file.endsWith(".md") ? `* ${keyword}` : keyword;
  return {
    line,
    column: margin.length + 1,
    message: `this line is read as prose, and never runs. A step begins with: ${start}`,
  };
}

export function strayStepsIn(document: GherkinDocument, source: string): StrayStep[] {
  const stepLines = new Set(blocksOf(document).flatMap(({ steps }) => steps.map(({ location }) => location.line)));
  let fence: string | undefined;
  return source.split("\n").flatMap((text, index) => {
    const marks = /^\s*("""|`{3,})/.exec(text)?.[1];
    if (marks && (!fence || marks.startsWith(fence))) fence = fence ? undefined : marks;
    return fence || stepLines.has(index + 1) ? [] : (strayStepOn(text, index + 1, document.uri ?? "") ?? []);
  });
}

const straysByFile = new Map<string, StrayStep[]>();

/** Fails a scenario that has one among its own lines, or in a background. */
export function refuseStraySteps(document: GherkinDocument, { uri, astNodeIds }: Pickle): void {
  let strays = straysByFile.get(uri);
  if (!strays) {
    const hasProse = uri.endsWith(".md") || blocksOf(document).some(({ description }) => description !== "");
    strays = hasProse && existsSync(uri) ? strayStepsIn(document, readFileSync(uri, "utf8")) : [];
    straysByFile.set(uri, strays);
  }
  for (const { line, column, message } of strays) {
    const block = blocksOf(document).findLast(({ location }) => location.line < line);
    if (block && (block.id === astNodeIds[0] || !("examples" in block)))
      throw new StepError(`${uri}:${line}:${column}: ${message}`);
  }
}
