import { blocksOf, examplesIn, type GherkinDocument, placeOf } from "../../contract/gherkin";
import { plansOf } from "../../plan/planner";
import { conformanceOf } from "../../project/description";
import { RUN_HEADER } from "../../runtime/exchanges/http-session";
import { count, messageOf } from "../../text/words";
import type { Finding } from "../compare";
import type { Coverage } from "../openapi/coverage";
import { type Cause, causesOf } from "./causes";
import { lintProblemsOf } from "./lint";
import { proseOf } from "./prose";
import type { BookEndpoint } from "./reference/endpoints";
import { EndpointIndex } from "./reference/endpoints";
import { usesOf } from "./reference/uses";
import type { Attempt, RunLog } from "./run-log";
import { type BookScenario, type BookShape, bookScenario } from "./scenario";
import { isFailure, type Verdict, verdictOf, wentWrong, worstOf } from "./verdict";

/** What the contract book says, apart from how it looks. */
export interface Book {
  title: string;
  /** False for a book that was made from feature files alone. */
  isRun: boolean;
  startedAt: Date | undefined;
  apis: string[];
  /** Our mock answered, so the run says nothing of the real API. */
  isMock: boolean;
  hasSeveralHosts: boolean;
  /** Why the scenarios' verdicts are not the whole story. */
  doubts: string[];
  /** How many scenarios of these features a filter or an absent shard left out. */
  leftOut: number;
  causes: Cause[];
  /** How the contracts differ from those of a revision or a folder. */
  since?: { base: string; findings: Finding[] };
  /** Of the file that the `openapi` setting names. */
  coverage: Coverage | undefined;
  features: BookFeature[];
  endpoints: BookEndpoint[];
  shapes: BookShape[];
}

export interface BookFeature {
  name: string;
  parts: (BookScenario | { kind: "rule" | "prose"; line: number; text: string })[];
  scenarios: BookScenario[];
  /** By the line that it follows. */
  prose: Map<number, string>;
}

interface Gathered {
  document: GherkinDocument;
  source: string | undefined;
  /** By line. */
  results: Map<number, { attempt: Attempt; verdict: Verdict }>;
}

/** Merges runs, such as the shards of one. Where a scenario ran twice, its worse result stands. */
export function compileBook(logs: RunLog[], { title = "API contracts", isRun = true } = {}): Book {
  const files = new Map<string, Gathered>();
  const doubts = new Set(logs.flatMap((log) => doubtsAbout(log, isRun)));
  for (const log of logs) {
    for (const attempt of log.attempts) {
      const { document, pickle } = attempt;
      const source = log.sources.get(pickle.uri);
      const file: Gathered = files.get(pickle.uri) ?? { document, source, results: new Map() };
      files.set(pickle.uri, file);
      if (file.source !== source && file.source?.replaceAll("\r", "") !== source?.replaceAll("\r", "")) {
        doubts.add(`The runs had different versions of ${pickle.uri}.`);
      }
      const [{ line }, verdict] = [placeOf(document, pickle), isRun ? verdictOf(attempt) : "unrun"];
      const earlier = file.results.get(line)?.verdict ?? "holds";
      if (worstOf([verdict, earlier]) === verdict) file.results.set(line, { attempt, verdict });
    }
  }
  let isMock = false;
  const [apis, shapes] = [new Set<string>(), new Map<string, BookShape>()];
  const index = new EndpointIndex();
  const features = inOrderOf(logs, files).map(({ document, source, results }) => {
    const scenarios = [...results]
      .sort(([left], [right]) => left - right)
      .map(([, { attempt, verdict }]) => {
        const { record } = attempt;
        if (record?.api) apis.add(record.api);
        isMock ||=
          record?.steps.some(({ exchange }) => exchange?.response.headers.some(([name]) => name === RUN_HEADER)) ===
          true;
        const scenario = bookScenario(attempt, record, verdict, shapes);
        index.add(scenario, usesOf(scenario, record));
        return scenario;
      });
    return bookFeature(document, proseOf(document, source), scenarios);
  });
  const scenarios = features.flatMap((feature) => feature.scenarios);
  const endpoints = index.finish();
  const coverage = coverageUnderSettings(scenarios, doubts);
  const starts = logs.flatMap((log) => log.startedAt?.getTime() ?? []);
  return {
    title,
    isRun,
    startedAt: starts.length > 0 ? new Date(Math.min(...starts)) : undefined,
    apis: [...apis],
    isMock,
    hasSeveralHosts: new Set(endpoints.map(({ host }) => host)).size > 1,
    doubts: [...doubts],
    leftOut: new Set(logs.flatMap((log) => placesLeftOut(log, files))).size,
    causes: causesOf(scenarios.flatMap(({ attempt, verdict }) => (isFailure(verdict) ? attempt : []))),
    coverage,
    features,
    endpoints,
    shapes: [...shapes.values()].sort((left, right) => left.name.localeCompare(right.name, "en")),
  };
}

export function scenariosOf({ features }: Book): BookScenario[] {
  return features.flatMap((feature) => feature.scenarios);
}

function coverageUnderSettings(scenarios: BookScenario[], doubts: Set<string>): Coverage | undefined {
  try {
    const project = scenarios[0]?.attempt.project;
    const rules = project && conformanceOf(project);
    return (
      rules &&
      (require("../openapi/coverage") as typeof import("../openapi/coverage")).coverageOf(
        rules.description,
        plansOf(
          scenarios.map(({ attempt }) => attempt.contract),
          project,
        ),
      )
    );
  } catch (error) {
    doubts.add(messageOf(error));
    return undefined;
  }
}

function doubtsAbout(log: RunLog, isRun: boolean): string[] {
  const doubts = [
    ...(log.damage ? [log.damage] : []),
    ...log.parseErrors.map(({ source }) => `${source.uri} has a mistake in its Gherkin, and could not be read.`),
    ...lintProblemsOf(log).map(({ text }) => `A mistake keeps part of a contract from being checked. ${text}`),
    ...(log.errors.length > 0 ? [`${count(new Set(log.errors).size, "hook")} failed outside any scenario.`] : []),
  ];
  const isExplained =
    !isRun || log.ending?.success || doubts.length > 0 || log.attempts.some(({ steps }) => steps.some(wentWrong));
  return isExplained ? doubts : ["The run failed outside any scenario."];
}

function placesLeftOut({ pickles, documents }: RunLog, files: Map<string, Gathered>): string[] {
  return [...pickles.values()].flatMap((pickle) => {
    const document = documents.get(pickle.uri);
    const line = document && placeOf(document, pickle).line;
    return files.get(pickle.uri)?.results.has(line ?? 0) ? [] : `${pickle.uri}:${line}`;
  });
}

/** The order in which Cucumber read the files, which shards and `--order random` leave alone. */
function inOrderOf(logs: RunLog[], files: Map<string, Gathered>): Gathered[] {
  return [...new Set(logs.flatMap((log) => [...log.documents.keys()]))].flatMap((uri) => files.get(uri) ?? []);
}

function bookFeature(document: GherkinDocument, prose: Map<number, string>, scenarios: BookScenario[]): BookFeature {
  const rules = document.feature?.children.flatMap(({ rule }) => rule ?? []) ?? [];
  // A scenario shows the prose under its heading and between its steps. The rest stands among the scenarios.
  const inScenarios = new Set(
    blocksOf(document)
      .flatMap((block) => ("examples" in block ? [block, ...block.steps.slice(0, -1)] : []))
      .map(({ location }) => location.line),
  );
  const lastRowAfter = new Map(
    (document.uri?.endsWith(".md") ? examplesIn(document) : []).map(({ location, tableBody }) => [
      location.line,
      tableBody.at(-1)?.location.line,
    ]),
  );
  const parts: BookFeature["parts"] = [
    ...scenarios,
    ...rules.map(({ location, name }) => ({ kind: "rule" as const, line: location.line, text: name })),
    ...[...prose]
      .filter(([line, text]) => text !== "" && !inScenarios.has(line))
      .map(([line, text]) => ({ kind: "prose" as const, line: lastRowAfter.get(line) ?? line, text })),
  ];
  return {
    name: document.feature?.name.replace(/^#+\s*/, "") || (document.uri ?? ""),
    parts: parts.sort((left, right) => left.line - right.line),
    scenarios,
    prose,
  };
}
