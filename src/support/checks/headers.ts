import type { HeaderRule } from "../../contract/action";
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
import { fail, failureOf } from "../exchanges/failure";
import type { Checking } from "./checking";
import { settle } from "./compare";

function failForAbsent(checking: Checking, kind: string, name: string, present: string[]): never {
  const advice = didYouMean(name, present) ?? `It has ${series(present, "and") || "none"}.`;
  return fail(`${checking.exchange.summary}, but it has no ${kind} ${name}. ${advice}`);
}

/** The lines of a header that must be there. */
export function responseHeader(checking: Checking, name: string): string[] {
  const { headers } = checking.exchange.response;
  const lines = headerLines(headers, name);
  return lines.length > 0 ? lines : failForAbsent(checking, "header", name, Object.keys(headers));
}

export function headerAsValue(checking: Checking, name: string): Json {
  const lines = responseHeader(checking, name);
  return name.toLowerCase() === "set-cookie" && lines.length > 1 ? lines : lines.join(", ");
}

export function checkNoHeader(checking: Checking, name: string): void {
  const { response, summary } = checking.exchange;
  const [line] = headerLines(response.headers, name);
  if (line === undefined) return;
  fail(
    `${summary}, but it should have no header ${name}, and it has ${quoteString(checking.masks().header(name.toLowerCase(), line))}`,
  );
}

function exactText(checking: Checking, source: Source): Node {
  return fromValue(checking.scope.text(source), {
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

function matchOneOf(checking: Checking, kind: string, name: string, candidates: Json[], template: Node): void {
  const tries = candidates.map((value) => ({ value, outcome: runTemplate(template, value) }));
  const matching = tries.filter(({ outcome }) => outcome.findings.length === 0);
  // One line may satisfy a template, but every line must satisfy a Not.
  const failing = unwrap(template).kind === "not" ? tries.find((each) => !matching.includes(each)) : undefined;
  for (const { value, outcome } of [failing ?? matching[0] ?? tries[0] ?? []].flat()) {
    const subject = { value, name: `its ${kind} ${name}`, pathOf: () => name };
    settle(checking, checking.exchange.summary, subject, outcome);
  }
}

function matchHeader(checking: Checking, name: string, template: Node): void {
  const lines = responseHeader(checking, name);
  const isCookie = name.toLowerCase() === "set-cookie";
  const wantsAllLines = ["array", "each", "unordered"].includes(unwrap(template).kind);
  const texts = isCookie ? lines : [lines.join(", ")];
  matchOneOf(
    checking,
    "header",
    name,
    wantsAllLines ? [lines] : texts.map((text) => asAsked(text, template)),
    template,
  );
}

/** Reports every header that is wrong, not only the first. */
export function headerFailures(checking: Checking, expected: HeaderRule[]): string[] {
  return expected.flatMap(({ name, value, isTemplate }) => {
    const template = isTemplate ? checking.scope.template(value) : exactText(checking, value);
    return failureOf(() => matchHeader(checking, checking.scope.text(name), template)) ?? [];
  });
}

export function failForAll(checking: Checking, failures: string[]): void {
  const lead = `${checking.exchange.summary}, but `;
  const later = (failure: string): string =>
    failure.startsWith(lead) ? `Also, ${failure.slice(lead.length)}` : failure;
  if (failures.length > 0) fail([failures[0], ...failures.slice(1).map(later)].join("\n\n"));
}

export function matchCookie(checking: Checking, name: string, template: Node): void {
  const cookies = checking.exchange.transfer.setCookies.flatMap((line) => parseSetCookie(line) ?? []);
  const cookie =
    cookies.findLast(({ key }) => key === name) ??
    failForAbsent(
      checking,
      "cookie",
      name,
      cookies.map(({ key }) => key),
    );
  matchOneOf(checking, "cookie", name, [asAsked(cookie.value, template)], template);
}
