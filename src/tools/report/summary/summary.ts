import { stripVTControlCharacters } from "node:util";
import { withoutCommands } from "../../../project/annotation";
import { omitAtExit } from "../../../support/exit-code";
import { groupBy } from "../../../text/group-by";
import { count, indent, reveal, series } from "../../../text/words";
import { type Cause, causesOf } from "../causes";
import { failForLint } from "../lint";
import type { Attempt, RunLog } from "../run-log";
import { verdictOf } from "../verdict";
import { annotationsOf } from "./annotations";
import { blocksOf, type SnippetFor, scenarioPlace } from "./blocks";
import { outcomeOf, type Paint, totalsOf } from "./totals";

const MOST_PLACES = 3;

interface Style {
  paint: Paint;
  snippetFor: SnippetFor;
  annotates: boolean;
}

/** All that follows the signs of progress. */
export function summaryOf(log: RunLog, { paint, snippetFor, annotates }: Style): string {
  const { attempts } = log;
  const [causes, lintProblems] = [causesOf(attempts), failForLint(log)];
  for (const { text } of lintProblems) omitAtExit(text);
  const shown = (text: string): string => (annotates ? withoutCommands(reveal(text)) : reveal(text));
  const blocks = [
    ...lintProblems.map((lintProblem) => ({ heading: "A mistake in a feature", body: indent(lintProblem.text) })),
    ...errorsOutside(log).map((error) => ({ heading: "Outside any scenario", body: indent(error) })),
    ...blocksOf(causes, log, snippetFor),
  ];
  const passed = attempts.filter((attempt) => outcomeOf(attempt) === "passed");
  const closing = [
    totalsOf(attempts, paint),
    ...noteOn(
      passed.filter(({ isRetry }) => isRetry),
      "Passed only on a retry",
    ),
    ...noteOn(
      passed.filter((attempt) => verdictOf(attempt) === "idle"),
      "Passed without checking anything",
    ),
    ...waiversIn(log),
    ...(log.damage ? [paint("failed", log.damage)] : []),
    ...(blocks.length === 0 && log.ending?.success === false
      ? [paint("failed", "The run failed outside any scenario.")]
      : []),
    ...nextCommands(causes, lintProblems.length > 0).map(shown),
  ];
  const sections = [
    ...blocks.map(({ heading, body }, index) => `${paint("failed", `${index + 1}) ${heading}`)}\n\n${shown(body)}`),
    annotates ? annotationsOf(causes, lintProblems).join("\n") : "",
    closing.join("\n"),
  ];
  return `${log.latest ? "\n\n" : ""}${sections.filter(Boolean).join("\n\n")}\n`;
}

function errorsOutside({ errors, ending, damage, undefinedTypes }: RunLog): string[] {
  // Where a hook cuts the run off, Cucumber has printed its error. Each worker runs the same hooks.
  const thrown = new Set([
    ...(damage ? [] : errors),
    ending?.exception?.stackTrace ?? ending?.exception?.message ?? "",
  ]);
  return [
    ...[...thrown].filter(Boolean).map((error) => stripVTControlCharacters(error).trimEnd()),
    ...undefinedTypes.map(({ name, expression }) => `The parameter type {${name}} is undefined, in: ${expression}`),
  ];
}

const WAIVERS: Record<string, string> = {
  nullable: "with a null that the file does not allow",
  statuses: "with a status that the file does not list",
  ignore: "of an ignored operation",
};

function waiversIn({ attempts }: RunLog): string[] {
  const all = attempts.flatMap(({ waived }) => Object.entries(waived));
  const shares = Array.from(
    groupBy(all, ([name]) => name),
    ([name, some]) =>
      `${count(
        some.reduce((sum, [, amount]) => sum + amount, 0),
        "response",
      )} ${WAIVERS[name]}`,
  );
  return shares.length > 0 ? [`The openapi setting let pass: ${series(shares, "and")}`] : [];
}

function noteOn(attempts: Attempt[], words: string): string[] {
  const places = attempts.slice(0, MOST_PLACES).map(scenarioPlace).join(", ");
  const rest = attempts.length > MOST_PLACES ? ` and ${count(attempts.length - MOST_PLACES, "other")}` : "";
  return attempts.length > 0 ? [reveal(`${words}: ${places}${rest}`)] : [];
}

function forShell(word: string): string {
  return /^[\w./:\\-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function nextCommands(causes: Cause[], hasLintProblems: boolean): string[] {
  const examples = causes.map(({ example }) => example);
  const has = (kind: string): boolean => examples.some((example) => example.kind === kind);
  const failed = examples.find(({ kind }) => kind !== "undefined" && kind !== "unrecorded");
  const commands = [
    failed && `To run one of them alone: npx cucumber-js ${forShell(scenarioPlace(failed.attempt))}`,
    examples.some(({ difference }) => difference?.isRevisable) && "If the API is right: npx cucumber-contracts update",
    examples.some(({ canLoosen }) => canLoosen) &&
      "For values that vary by themselves: npx cucumber-contracts update --loosen",
    has("unrecorded") && "To record what the API answers: npx cucumber-contracts update",
    (hasLintProblems || has("undefined")) && "For advice on the features: npx cucumber-contracts check",
  ];
  return commands.filter((command) => typeof command === "string");
}
