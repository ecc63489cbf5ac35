import { existsSync, readFileSync } from "node:fs";
import { StepError } from "../text/step-error";
import { nearest } from "../text/suggest";
import { blocksOf, type GherkinDocument, type Pickle } from "./gherkin";
import { proseLinesOf } from "./prose";
import { loadedVocabulary } from "./vocabulary";

/** A line that is meant as one of our steps, but that Gherkin reads as prose. Its check would silently never run. */
export interface StrayStep {
  line: number;
  column: number;
  message: string;
}

const KEYWORDS = ["Given", "When", "Then", "And", "But"];
const LINE = /^(\s*)(?:(?:[*+-]|\d+[.)]) +)?[*_]*([A-Za-z]+)[*_:]* +(.*[^.,;\s])\s*$/;

export function strayStepOn(text: string, line: number, file: string): StrayStep | undefined {
  const [, margin = "", word = "", rest = ""] = LINE.exec(text) ?? [];
  const keyword = nearest(word, KEYWORDS);
  if (!keyword || !loadedVocabulary.find(rest)) return undefined;
  const start = file.endsWith(".md") ? `* ${keyword}` : keyword;
  return {
    line,
    column: margin.length + 1,
    message: `this line is read as prose, and never runs. A step begins with: ${start}`,
  };
}

export function strayStepsIn(document: GherkinDocument, source: string): StrayStep[] {
  let fence: string | undefined;
  return proseLinesOf(document, source).flatMap(({ text, line }) => {
    const marks = /^\s*("""|`{3,})/.exec(text)?.[1];
    if (marks && (!fence || marks.startsWith(fence))) fence = fence ? undefined : marks;
    return fence ? [] : (strayStepOn(text, line, document.uri ?? "") ?? []);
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
