import { type PickleStep, placeOf } from "../../contract/gherkin";
import { inColumns, placeText } from "../../diff/table";
import { count, indent } from "../../text/words";
import { type Cause, endpointsOf, grouped } from "../causes";
import { masksOf } from "../masks";
import type { Problem } from "../problems";
import type { Attempt, RunLog } from "../run-log";

const MOST_ENDPOINTS = 20;
const WIDTH = 110;

export interface Block {
  heading: string;
  body: string;
}

export type SnippetFor = (step: PickleStep) => string;

/** Differences that affect the very same scenarios stand together, as they do in one message. */
export function blocksOf(causes: Cause[], log: RunLog, snippetFor: SnippetFor): Block[] {
  const problems = causes.flatMap((cause) => cause.problems);
  const withHosts = new Set(problems.flatMap(({ request }) => (request ? [request.host] : []))).size > 1;
  const isAlone = new Set(problems.map(({ attempt }) => attempt)).size === 1;
  const together = grouped(causes, (cause): unknown[] => [
    isPart(cause.example)
      ? cause.attempts
          .map(({ pickle }) => pickle.id)
          .sort()
          .join()
      : cause,
  ]);
  return Array.from(together.values(), (group) => {
    const [cause] = group as [Cause];
    const { example, attempts } = cause;
    const told = isPart(example) && !isAlone ? differencesIn(group) : messageOf(example, log, snippetFor);
    const endpoints = endpointsOf(cause, withHosts);
    const request = example.request && isPart(example) && !isAlone ? `, at ${example.request.title}` : "";
    const scenario = `${attempts.length > 1 ? "For example" : "Scenario"}: ${example.name} (${scenarioPlace(example.attempt)})${request}`;
    return {
      heading:
        count(attempts.length, "scenario") + (endpoints.length > 0 ? `, ${count(endpoints.length, "endpoint")}` : ""),
      body: `${told}\n\n${indent([...listed(endpoints), scenario].join("\n"))}`,
    };
  });
}

export function scenarioPlace({ document, pickle }: Attempt): string {
  return `${pickle.uri}:${placeOf(document, pickle).line}`;
}

function isPart({ difference, remark }: Problem): boolean {
  return difference !== undefined || remark !== undefined;
}

export function differencesIn(causes: Cause[]): string {
  const lines = causes.flatMap(({ example: { difference }, problems }) => {
    const places = new Set(problems.map((problem) => placeText(problem.difference?.file, problem.difference?.line)));
    const place =
      placeText(difference?.file, difference?.line) +
      (places.size > 1 ? ` and ${count(places.size - 1, "other place")}` : "");
    return difference?.lines.map((line, index) => ({ ...line, place: index === 0 ? place : "" })) ?? [];
  });
  const remarks = causes.flatMap(({ example: { remark } }) => (remark ? indent(remark) : []));
  return [inColumns(lines).join("\n"), ...remarks].filter(Boolean).join("\n\n");
}

function messageOf(
  { attempt, step, text, line, kind, message, sentence }: Problem,
  log: RunLog,
  snippetFor: SnippetFor,
): string {
  const hook = log.hooks.get(step.testStep.hookId ?? "");
  const { uri, location } = hook?.sourceReference ?? {};
  const hookName =
    hook?.name === "cucumber-contracts"
      ? "As the scenario began or ended"
      : `A hook${hook?.name ? `, ${hook.name}` : ""} (${uri}:${location?.line})`;
  const where = text === undefined ? hookName : `${text} (${attempt.pickle.uri}:${line})`;
  if (kind === "unrecorded" || step.status === "PENDING") return indent(`${where}\n${sentence}`);
  if (kind !== "undefined") return indent(`${where}\n${message}`);
  const snippet = masksOf(attempt).text(snippetFor(step.pickleStep as PickleStep));
  return indent(`${where}\nThis step is undefined. Correct its wording, or define it:\n\n${indent(snippet)}`);
}

/** As many on a line as fit. */
function listed(endpoints: string[]): string[] {
  const rest = endpoints.length - MOST_ENDPOINTS;
  const lines: string[] = [];
  for (const name of [...endpoints.slice(0, MOST_ENDPOINTS), ...(rest > 0 ? [`and ${rest} more`] : [])]) {
    const line = lines.pop();
    if (line === undefined) lines.push(name);
    else lines.push(...(line.length + name.length < WIDTH ? [`${line}, ${name}`] : [`${line},`, name]));
  }
  return lines;
}
