import type { Node } from "../../../template/bind/tree";
import { patternText } from "../../../template/diff/groups";
import { series } from "../../../text/words";
import { type Change, change } from "../change";
import type { Compare } from "../templates/pairs";
import { signatureOf } from "../templates/signature";
import type { ComparedExchange } from "./exchange";
import { asHeaderValues } from "./header-values";
import { codesOf, statusOf } from "./statuses";

/** A change to one aspect of an exchange. */
export interface Difference extends Change {
  subject: string;
  /** The path of that aspect. */
  root: string;
  /** It is about a cookie, whose value is always a secret. */
  isSecret?: boolean;
}

/** The differences that concern one exchange, and the one that it was held against. */
export type Outcome = [ComparedExchange, Difference[], partner?: ComparedExchange];

export function about(subject: string, changes: Change[], root = ""): Difference[] {
  return changes.map((each) => ({ ...each, subject, root }));
}

export function responseDifferences(before: ComparedExchange, after: ComparedExchange, compare: Compare): Difference[] {
  const differences = about("The status", statusChanges(before, after));
  for (const [key, { kind, subject, path, template, lost, isUnread }] of before.aspects) {
    const next = after.aspects.get(key);
    if (isUnread || next?.isUnread) continue;
    const isText = kind === "header" || kind === "cookie";
    const pair: [Node, Node] | undefined = template && next?.template && [template, next.template];
    const changes = pair ? compare(...(isText ? asHeaderValues(...pair) : pair)) : next ? [] : [change(lost)];
    const found =
      kind === "matches"
        ? changes.flatMap((each) => ofMatches(each, path))
        : about(subject, kind === "time" ? changes.map(toReview) : changes, path);
    differences.push(...found.map((each) => ({ ...each, isSecret: kind === "cookie" })));
  }
  for (const [key, { subject, path, isUnread, lost }] of after.aspects) {
    const id = lost === "no-longer-absent" ? "now-absent" : "now-promised";
    if (!before.aspects.has(key) && !isUnread) differences.push(...about(subject, [change(id)], path));
  }
  return differences;
}

/** The template of a path with many matches is for the list of them, which is nowhere in the body. */
function ofMatches(each: Change, query: string): Difference[] {
  const path = query + patternText(typeof each.path[0] === "string" ? each.path : each.path.slice(1));
  return about(`What is at ${path}`, [{ ...each, path: [] }], path);
}

function toReview(each: Change): Change {
  return each.level === "breaking" ? { ...each, level: "review" } : each;
}

function statusChanges(before: ComparedExchange, after: ComparedExchange): Change[] {
  const [was, now] = [statusOf(before), statusOf(after)];
  if (was === now) return [];
  if (codesOf(after).every((code) => codesOf(before).includes(code))) return [change("narrowed", { was, now })];
  return [change(after.status === undefined ? "no-longer-promised" : "widened", { was, now })];
}

export function requestDifferences(
  { sent: before }: ComparedExchange,
  { sent: after }: ComparedExchange,
): Difference[] {
  const news = [...after.keys()].filter((name) => !before.has(name) && name !== "the body");
  const added = news.filter((name) => !after.get(name)?.isBehaviour);
  const needs = news.filter((name) => !added.includes(name)).map((now) => change("needs", { now }));
  const outermost = added.filter(
    (name) => !added.some((other) => name.startsWith(`${other}.`) || name.startsWith(`${other}[`)),
  );
  const retyped = [...after].flatMap(([name, { form: now }]) => {
    const was = before.get(name)?.form;
    return was && now && was !== now ? about(`In the request, ${name}`, [change("sends-other", { was, now })]) : [];
  });
  const more = outermost.length > 0 ? [change("sends-more", { now: series(outermost, "and") })] : [];
  return [...about("The request", more), ...about("A client", needs), ...retyped];
}

export function requestKey({ sent }: ComparedExchange): string {
  return JSON.stringify([...sent].sort());
}

/** The same only for one request after the same earlier ones, which is one state of the API. */
export function historyKey(exchange: ComparedExchange | undefined): string {
  return exchange ? `${historyKey(exchange.previous)}\n${exchange.endpoint}${requestKey(exchange)}` : "";
}

export function responseKey(exchange: ComparedExchange): string {
  const aspects = Array.from(exchange.aspects, ([key, { template }]) => key + (template ? signatureOf(template) : ""));
  return statusOf(exchange) + aspects.sort().join();
}
