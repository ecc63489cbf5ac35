import type { HeaderRule } from "../../contract/action";
import { parseSetCookie } from "../../http/cookies";
import { headerLines } from "../../http/message";
import { isTypoOf, normalizeName } from "../../json/near-names";
import { JSON_NUMBER, readNumber } from "../../json/number";
import { quoteString } from "../../json/print";
import type { Json } from "../../json/value";
import { fromValue } from "../../template/bind/data";
import { docStringPieces } from "../../template/bind/text-pieces";
import { delegatesOf, type Node, type Origin } from "../../template/bind/tree";
import { type Outcome, runTemplate } from "../../template/match/run";
import { asksForNumber } from "../../template/ops/inspect";
import type { Source } from "../../template/syntax/source";
import { didYouMean } from "../../text/suggest";
import { escapeRegExp, series } from "../../text/words";
import type { Problem } from "../exchanges/failure";
import { failFor, problemsIn } from "../exchanges/failure";
import type { Checking } from "./checking";
import { settle } from "./compare";
import { prohibitionsIn, refuseForbiddenPart } from "./prohibitions";

function failForAbsent(checking: Checking, kind: string, name: string, present: string[]): never {
  const advice = didYouMean(name, present) ?? `It has ${series(present, "and") || "none"}.`;
  return failFor(checking.exchange, `it has no ${kind} ${name}. ${advice}`);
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
  const { response } = checking.exchange;
  const [line] = headerLines(response.headers, name);
  if (line === undefined) {
    const meant = Object.keys(response.headers).find(
      (other) => normalizeName(other) === normalizeName(name) || isTypoOf(other, name.toLowerCase()),
    );
    if (meant) failFor(checking.exchange, `${name} looks mistyped, so this checks nothing. Did you mean ${meant}?`);
    return;
  }
  failFor(
    checking.exchange,
    `it should have no header ${name}, and it has ${quoteString(checking.masks().header(name.toLowerCase(), line))}`,
  );
}

function textTemplate({ scope }: Checking, source: Source, mayHaveGaps: boolean): Node {
  const at: Origin = { source, syntax: { kind: "literal", value: source.text, start: 0, end: 0 } };
  if (mayHaveGaps && source.text.includes("..."))
    return { kind: "text", pieces: docStringPieces(source, scope.variables), at };
  return fromValue(scope.text(source), at);
}

function asAsked(text: string, template: Node): Json {
  return JSON_NUMBER.test(text) && asksForNumber(template) ? readNumber(text) : text;
}

function isForLists(node: Node): boolean {
  const delegates = delegatesOf(node);
  return delegates.length > 0 ? delegates.every(isForLists) : ["array", "each", "unordered"].includes(node.kind);
}

/** One line may satisfy a template, but every line must satisfy what it forbids. */
function matchOneOf(checking: Checking, kind: string, name: string, lines: Json[], template: Node): void {
  const conclude = (value: Json, outcome: Outcome): void =>
    settle(checking, checking.exchange, { value, name: `its ${kind} ${name}`, pathOf: () => name }, outcome);
  for (const rule of lines.length > 1 ? prohibitionsIn(template) : [])
    for (const line of lines) conclude(line, runTemplate(rule, line));
  const tries = lines.map((value) => ({ value, outcome: runTemplate(template, value) }));
  const best = tries.find(({ outcome }) => outcome.findings.length === 0) ?? tries[0];
  if (best) conclude(best.value, best.outcome);
}

function matchHeader(checking: Checking, name: string, template: Node): void {
  const lines = responseHeader(checking, name);
  const texts = name.toLowerCase() === "set-cookie" ? lines : [lines.join(", ")];
  const values = isForLists(template) ? [lines] : texts.map((text) => asAsked(text, template));
  matchOneOf(checking, "header", name, values, template);
  refuseForbiddenPart(checking, `its header ${name}`, template, (part) =>
    lines.some((line) => new RegExp(`(?:^|[,;])\\s*${escapeRegExp(part)}\\s*(?:[,;=]|$)`).test(line)),
  );
}

/** Reports every header that is wrong, not only the first. */
export function headerFailures(checking: Checking, expected: HeaderRule[], mayHaveGaps = false): Problem[] {
  return expected.flatMap(({ name, value, isTemplate }) => {
    const template = isTemplate ? checking.scope.template(value) : textTemplate(checking, value, mayHaveGaps);
    return problemsIn(() => matchHeader(checking, checking.scope.text(name), template));
  });
}

export function failForAll({ exchange }: Checking, problems: Problem[]): void {
  if (problems.length > 0) failFor(exchange, ...problems);
}

export function matchCookie(checking: Checking, name: string, template: Node): void {
  const { transfer } = checking.exchange;
  const cookies = transfer.setCookies.flatMap((line) => parseSetCookie(line) ?? []);
  const named = cookies.filter(({ key }) => key === name);
  // A later line undoes an earlier one only if it is for the same domain and path.
  const standing = new Map(named.map((cookie) => [`${cookie.domain} ${cookie.path}`, cookie]));
  const live = named.findLast((cookie) => [...standing.values()].includes(cookie) && cookie.TTL() > 0);
  const cookie =
    live ??
    named.at(-1) ??
    failForAbsent(
      checking,
      "cookie",
      name,
      cookies.map(({ key }) => key),
    );
  // PHP gives a cookie that it deletes the value "deleted".
  const expectsCleared = template.kind === "literal" && (template.value === "" || template.value === "deleted");
  if (!live && !expectsCleared) {
    const advice = `If that is intended, write: the response header "Set-Cookie" should match /^${escapeRegExp(name)}=.*(Max-Age|Expires)=/i`;
    failFor(checking.exchange, `it deletes the cookie ${name} and does not set it. ${advice}`);
  }
  matchOneOf(checking, "cookie", name, [asAsked(cookie.value, template)], template);
}
