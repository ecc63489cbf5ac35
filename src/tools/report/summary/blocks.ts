import { type PickleStep, placeOf } from "../../../contract/gherkin";
import { inColumns, placeText } from "../../../template/diff/table";
import { count, indent } from "../../../text/words";
import { type Cause, endpointsOf, isDifference, together } from "../causes";
import { masksOf } from "../masks";
import type { Problem } from "../problems";
import type { Attempt, RunLog } from "../run-log";

const MOST_ENDPOINTS = 20;
const MOST_PATHS = 5;
const WIDTH = 110;

export interface Block {
  heading: string;
  body: string;
}

export type SnippetFor = (step: PickleStep) => string;

/** Where only one scenario went wrong, its message is shown whole. */
export function blocksOf(causes: Cause[], log: RunLog, snippetFor: SnippetFor): Block[] {
  const problems = causes.flatMap((cause) => cause.problems);
  const withHosts = new Set(problems.flatMap(({ request }) => (request ? [request.host] : []))).size > 1;
  const isAlone = new Set(problems.map(({ attempt }) => attempt)).size === 1;
  return together(causes).map((group) => {
    const [{ example, attempts }, endpoints] = [group[0], endpointsOf(group[0], withHosts)];
    const isTable = isDifference(example) && !isAlone;
    const label = attempts.length > 1 ? "For example" : "Scenario";
    const request = isTable && example.request ? `, at ${example.request.title}` : "";
    const scenario = `${label}: ${example.name} (${scenarioPlace(example.attempt)})${request}`;
    const reported = isTable
      ? differencesIn(group)
      : indent(`${stepOf(example, log)}\n${messageOf(example, snippetFor)}`);
    return {
      heading:
        count(attempts.length, "scenario") + (endpoints.length > 0 ? `, ${count(endpoints.length, "endpoint")}` : ""),
      body: `${reported}\n\n${indent([...listed(endpoints), scenario].join("\n"))}`,
    };
  });
}

export function scenarioPlace({ document, pickle }: Attempt): string {
  return `${pickle.uri}:${placeOf(document, pickle).line}`;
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
  return [[...inColumns(lines), ...causes.flatMap(otherPathsOf)].join("\n"), ...remarks].filter(Boolean).join("\n\n");
}

/** Fields of one name are taken for one field, so each place where one stands is named. */
function otherPathsOf({ example, problems }: Cause): string[] {
  const pathOf = ({ difference }: Problem): string => difference?.lines[0]?.path.replace(/\[\d+\]/g, "[*]") ?? "";
  const [first, ...others] = new Set([example, ...problems].map(pathOf));
  return others.length > 0 ? [`  ${first} also stands for ${abridged(others, MOST_PATHS).join(", ")}`] : [];
}

export function abridged(names: string[], most: number): string[] {
  return names.length > most ? [...names.slice(0, most), `and ${names.length - most} more`] : names;
}

function stepOf({ attempt, step, text, line }: Problem, { hooks }: RunLog): string {
  if (text !== undefined) return `${text} (${attempt.pickle.uri}:${line})`;
  const { name, sourceReference: place } = hooks.get(step.testStep.hookId ?? "") ?? {};
  if (name === "cucumber-contracts") return "As the scenario began or ended";
  return `A hook${name ? `, ${name}` : ""} (${place?.uri}:${place?.location?.line})`;
}

function messageOf({ attempt, step, kind, message, sentence }: Problem, snippetFor: SnippetFor): string {
  if (kind === "unrecorded" || step.status === "PENDING") return sentence;
  if (kind !== "undefined") return message;
  const snippet = masksOf(attempt).text(snippetFor(step.pickleStep as PickleStep));
  const advice = "`npx cucumber-contracts check` looks for the step that you meant. Or define it:";
  return `This step is undefined. ${advice}\n\n${indent(snippet)}`;
}

/** As many on a line as fit. */
function listed(endpoints: string[]): string[] {
  const lines: string[] = [];
  for (const name of abridged(endpoints, MOST_ENDPOINTS)) {
    const line = lines.pop();
    if (line === undefined) lines.push(name);
    else lines.push(...(line.length + name.length < WIDTH ? [`${line}, ${name}`] : [`${line},`, name]));
  }
  return lines;
}
