import { placeOf } from "../contract/gherkin";
import { explainParseError, slipsIn } from "../contract/lint/index";
import { slipText } from "../contract/lint/slip";
import { loadedVocabulary } from "../contract/vocabulary";
import { ScenarioDefinitions, shapeFiles, shapeFilesBeside } from "../project/definitions/definitions";
import { fixtureNames, fixtures } from "../project/definitions/fixtures";
import { settings } from "../project/settings/global";
import { isDefinedStep } from "../support/lint";
import { bindTemplate } from "../template/bind/binder";
import { sourceKey } from "../template/edit/revision";
import { TemplateError } from "../template/syntax/error";
import { count, indent, messageOf, reveal } from "../text/words";
import { nearestStep } from "../tools/check/nearest-step";
import { type SurveyedStep, survey } from "../tools/check/survey";
import type { Attempt, RunLog } from "../tools/report/run-log";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";
import { contractOfAttempt, Project, profileArguments } from "./project";

const NO_STEPS = 'No steps are loaded. A support file must import "cucumber-contracts/steps".';

const HELP = {
  summary: "Finds mistakes in the features. It needs no server.",
  operands: "[PATHS…]",
  options: { ...PROFILE_OPTIONS },
} as const;

export const command = defineCommand(HELP, async (values, positionals) => {
  const log = await (await Project.load(profileArguments(values), positionals)).dryRun();
  settings();
  const steps = log.attempts.flatMap((attempt) => {
    const results = attempt.steps.filter(({ pickleStep }) => pickleStep);
    return survey(contractOfAttempt(attempt)).map((step, index) => ({
      ...step,
      ids: results[index]?.testStep.stepDefinitionIds ?? [],
    }));
  });
  const lacksOurSteps =
    loadedVocabulary.wordings.length === 0 &&
    steps.some(({ ids, action }) => ids.length === 0 && (action.kind !== "unknown" || log.definitions.size === 0));
  // The rows of an outline, and the scenarios under a background, would repeat a finding.
  const findings = new Set([
    ...parseErrorsOf(log),
    ...(lacksOurSteps ? [NO_STEPS] : steps.flatMap((step) => mistakesIn(step, step.ids, log))),
    ...log.attempts.flatMap(unknownFixtures),
    ...slipsOf(log),
    ...mistakesInShapes(new Set(steps.flatMap(({ reads }) => [...reads])), [...log.sources.keys()]),
  ]);
  for (const finding of findings) console.log(`${finding}\n`);
  const scope = `${count(log.attempts.length, "scenario")} in ${count(log.sources.size, "file")}`;
  if (log.parseErrors.length > 0)
    console.log(`${count(findings.size, "mistake")}. Steps are checked once every file can be read.`);
  else console.log(`${findings.size === 0 ? "No mistakes" : count(findings.size, "mistake")} in ${scope}.`);
  return findings.size === 0 ? FINE : FINDINGS;
});

export function parseErrorsOf({ parseErrors, sources }: RunLog): string[] {
  return parseErrors.map((error) => {
    const { uri = "" } = error.source;
    return slipText(uri, explainParseError(error, sources.get(uri) ?? "", isDefinedStep));
  });
}

function slipsOf({ documents, sources }: RunLog): string[] {
  return [...documents].flatMap(([uri, document]) =>
    slipsIn(document, sources.get(uri) ?? "", isDefinedStep).map((slip) => slipText(uri, slip)),
  );
}

function placed(error: unknown, place: string): string {
  const hasPlace = error instanceof TemplateError && !error.file?.startsWith("shape ");
  return hasPlace ? error.message : `${place}: ${messageOf(error)}`;
}

function wordingsOf({ definitions }: RunLog): string[] {
  return Array.from(definitions.values(), ({ pattern }) => pattern.source);
}

function mistakesIn(step: SurveyedStep, definitionIds: readonly string[], log: RunLog): string[] {
  const place = `${step.file}:${step.line}:${step.column}`;
  const { text } = step.written;
  const wordings = definitionIds.map((id) => log.definitions.get(id)?.pattern.source);
  if (wordings.length > 1)
    return [`${place}: this step matches several definitions:\n\n${indent(wordings.join("\n"))}`];
  if (wordings.length === 1) return step.mistakes.map((error) => placed(error, place));
  const advice = (): string => {
    const wording = nearestStep(text, wordingsOf(log));
    const quotes = /[“”‘’]/.test(text) ? "\nWrite straight quotes in place of the curly ones." : "";
    return wording ? `The nearest is: ${wording}${quotes}` : "No wording is near it.";
  };
  return [`${place}: there is no step: ${reveal(text)}\n\n${advice()}`];
}

function unknownFixtures({ pickle, document }: Attempt): string[] {
  return fixtureNames(pickle).flatMap((name) => {
    try {
      fixtures.get(name);
      return [];
    } catch (error) {
      return placed(error, `${pickle.uri}:${placeOf(document, pickle).scenario.location.line}:1`);
    }
  });
}

/** A shape file that no step uses has not been read yet. */
function mistakesInShapes(read: Set<string>, features: string[]): string[] {
  const folders = new Map([[shapeFiles(), ""], ...features.map((each) => [shapeFilesBeside(each), each] as const)]);
  const shapes = [...folders].flatMap(([files, feature]) =>
    Array.from(files, ([name, { file }]) => ({ name, file, feature })),
  );
  return shapes.flatMap(({ name, file, feature }) => {
    if (read.has(sourceKey({ file }))) return [];
    try {
      bindTemplate({ text: `Wildcard(${name})`, file }, { definitions: new ScenarioDefinitions(() => feature) });
      return [];
    } catch (error) {
      return placed(error, `${file}:1:1`);
    }
  });
}
