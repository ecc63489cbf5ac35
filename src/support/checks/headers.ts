import { parseSetCookie } from "../../http/cookies";
import { headerLines } from "../../http/message";
import { isNumber, JSON_NUMBER, readNumber } from "../../json/number";
import { quoteString } from "../../json/print";
import type { Json } from "../../json/value";
import { runTemplate } from "../../match/run";
import { fromValue } from "../../template/data";
import type { Source } from "../../template/source";
import { allNodes, type Node, unwrap } from "../../template/tree";
import { didYouMean } from "../../text/suggest";
import { series } from "../../text/words";
import { fail, failureOf } from "../failure";
import type { Scenario } from "../scenario";
import { settle } from "./compare";

export function isMatcherCell(cell: Source): boolean {
  return /^(?:Wildcard\b|Text\()/.test(cell.text);
}

function failForAbsent(scenario: Scenario, kind: string, name: string, present: string[]): never {
  const advice = didYouMean(name, present) ?? `It has ${series(present, "and") || "none"}.`;
  return fail(`${scenario.conversation.response().summary}, but it has no ${kind} ${name}. ${advice}`);
}

/** The lines of a header that must be there. */
export function responseHeader(scenario: Scenario, name: string): string[] {
  const { headers } = scenario.conversation.response().response;
  const lines = headerLines(headers, name);
  return lines.length > 0 ? lines : failForAbsent(scenario, "header", name, Object.keys(headers));
}

export function headerAsValue(scenario: Scenario, name: string): Json {
  const lines = responseHeader(scenario, name);
  return name.toLowerCase() === "set-cookie" && lines.length > 1 ? lines : lines.join(", ");
}

export function checkNoHeader(scenario: Scenario, name: string): void {
  const { response, summary } = scenario.conversation.response();
  const [line] = headerLines(response.headers, name);
  if (line === undefined) return;
  fail(
    `${summary}, but it should have no header ${name}, and it has ${quoteString(scenario.masks().header(name.toLowerCase(), line))}`,
  );
}

export function exactText(scenario: Scenario, source: Source): Node {
  return fromValue(scenario.text(source), {
    source,
    syntax: { kind: "literal", value: source.text, start: 0, end: 0 },
  });
}

/** Headers and cookies are text, but digits are read as a number for a template that asks for one. */
function asAsked(text: string, template: Node): Json {
  const isNumeric = (node: Node): boolean =>
    node.kind === "near" ||
    (node.kind === "literal" && isNumber(node.value)) ||
    (node.kind === "type" && ["Number", "Integer"].includes(node.type));
  return JSON_NUMBER.test(text) && [...allNodes(template)].some(isNumeric) ? readNumber(text) : text;
}

function matchOneOf(scenario: Scenario, kind: string, name: string, candidates: Json[], template: Node): void {
  const tries = candidates.map((value) => ({ value, outcome: runTemplate(template, value) }));
  const matching = tries.filter(({ outcome }) => outcome.findings.length === 0);
  // One line may satisfy a template, but every line must satisfy a Not.
  const failing = unwrap(template).kind === "not" ? tries.find((each) => !matching.includes(each)) : undefined;
  for (const { value, outcome } of [failing ?? matching[0] ?? tries[0] ?? []].flat()) {
    const subject = { value, name: `its ${kind} ${name}`, pathOf: () => name };
    settle(scenario, scenario.conversation.response().summary, subject, outcome);
  }
}

export function matchHeader(scenario: Scenario, name: string, template: Node): void {
  const lines = responseHeader(scenario, name);
  const isCookie = name.toLowerCase() === "set-cookie";
  const wantsAllLines = ["array", "each", "unordered"].includes(unwrap(template).kind);
  const texts = isCookie ? lines : [lines.join(", ")];
  matchOneOf(
    scenario,
    "header",
    name,
    wantsAllLines ? [lines] : texts.map((text) => asAsked(text, template)),
    template,
  );
}

/** Reports every header that is wrong, not only the first. */
export function headerFailures(scenario: Scenario, expected: [Source, Source][]): string[] {
  return expected.flatMap(([name, cell]) => {
    const template = isMatcherCell(cell) ? scenario.template(cell) : exactText(scenario, cell);
    return failureOf(() => matchHeader(scenario, scenario.text(name), template)) ?? [];
  });
}

export function failForAll(scenario: Scenario, failures: string[]): void {
  const lead = `${scenario.conversation.response().summary}, but `;
  const later = (failure: string): string =>
    failure.startsWith(lead) ? `Also, ${failure.slice(lead.length)}` : failure;
  if (failures.length > 0) fail([failures[0], ...failures.slice(1).map(later)].join("\n\n"));
}

export function matchCookie(scenario: Scenario, name: string, template: Node): void {
  const cookies = scenario.conversation.response().transfer.setCookies.flatMap((line) => parseSetCookie(line) ?? []);
  const cookie =
    cookies.findLast(({ key }) => key === name) ??
    failForAbsent(
      scenario,
      "cookie",
      name,
      cookies.map(({ key }) => key),
    );
  matchOneOf(scenario, "cookie", name, [asAsked(cookie.value, template)], template);
}
