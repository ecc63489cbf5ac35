import { nearest } from "../../text/suggest";
import type { GherkinDocument } from "../gherkin";
import { dialectOf } from "../gherkin";
import { proseLinesOf } from "../prose";
import type { IsStep, LintProblem } from "./problem";
import { scenarioAt } from "./problem";

/** What stands around a step's words. One that is quoted with > is meant as prose. */
const LINE = /^(\s*)(?:(?:[*+-]|\d+[.)]) +)?[*_]*([^\s>#].*?(?<!\s))\s*$/;
const ODD_SPACES = /[\u00a0\u2007\u202f\u3000]/g;
export const ODD_SPACE =
  "this line has a no-break space, which looks like a space but is not one. Type its spaces again.";

export const withPlainSpaces = (text: string): string => text.replace(ODD_SPACES, " ");

/** English comes last in another language, where it is a likely mistake. Each is paired with the keyword to write. */
function keywordsOf(language: string): [written: string, meant: string][] {
  const [own, english] = [dialectOf(language), dialectOf("en")].map((dialect) =>
    (["given", "when", "then", "and", "but"] as const).map((kind) => dialect[kind].filter((word) => word !== "* ")),
  ) as [string[][], string[][]];
  return own.flatMap((words, kind) => [
    ...words.map((word): [string, string] => [word, word]),
    ...(english[kind] ?? []).map((word): [string, string] => [word, words[0] ?? word]),
  ]);
}

/** The keyword that the line should begin with, if it is meant as a step. */
function meantKeyword(words: string, language: string, isDefined: IsStep): string | undefined {
  // A line that ends like a sentence is prose, unless a step's own wording ends so.
  const isStep: IsStep = (text) => isDefined(text) && !(/[.,;]$/.test(text) && isDefined(text.slice(0, -1)));
  const keywords = keywordsOf(language);
  const after = (length: number): string => words.slice(length).replace(/^[*_:,\s]+/, "");
  const exact = keywords.find(
    ([word]) => words.toLowerCase().startsWith(word.trim().toLowerCase()) && isStep(after(word.trim().length)),
  );
  if (exact) return exact[1].trim();
  const first = /^[\p{L}']*/u.exec(words)?.[0] ?? "";
  const near = nearest(
    first,
    keywords.map(([, meant]) => meant.trim()),
  );
  return near && isStep(after(first.length)) ? near : undefined;
}

export function strayStepOn(
  text: string,
  isStep: IsStep,
  { file = "", language = "en" } = {},
): Omit<LintProblem, "line"> | undefined {
  const [, margin = "", words] = LINE.exec(withPlainSpaces(text)) ?? [];
  const keyword = words && meantKeyword(words, language, isStep);
  if (!keyword) return undefined;
  const start = file.endsWith(".md") ? `* ${keyword}` : keyword;
  const isWellFormed = withPlainSpaces(text)
    .trim()
    .replace(/^[+-] /, "* ")
    .startsWith(`${start} `);
  const advice = isWellFormed
    ? "Steps stand under a heading with a colon, as in Scenario: or Background:"
    : `A step begins with: ${start}`;
  const isOdd = isWellFormed && !text.trim().includes(`${keyword} `);
  return {
    column: margin.length + 1,
    message: isOdd ? ODD_SPACE : `this line is read as prose, and never runs. ${advice}`,
  };
}

export function strayStepsIn(document: GherkinDocument, source: string, isStep: IsStep): LintProblem[] {
  const where = { file: document.uri ?? "", language: document.feature?.language };
  let fence: string | undefined;
  return proseLinesOf(document, source).flatMap(({ text, line }) => {
    const marks = /^\s*("""|`{3,})/.exec(text)?.[1];
    if (marks && (!fence || marks.startsWith(fence))) fence = fence ? undefined : marks;
    if (fence || /^\s*(?:#|$)/.test(text)) return [];
    // Markdown's own prose may well be a list of such phrases, so there a keyword is needed.
    const bare =
      !where.file.endsWith(".md") &&
      /^\s*[^>\s].*[^.,;\s]\s*$/.test(text) &&
      isStep(text.trim()) &&
      scenarioAt(document, line) !== "all";
    const problem = strayStepOn(bare ? text.replace(/(?=\S)/, "given ") : text, isStep, where);
    return problem ? { ...problem, line, affects: scenarioAt(document, line) } : [];
  });
}
