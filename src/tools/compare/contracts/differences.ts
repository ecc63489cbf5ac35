import { patternText } from "../../../template/diff/groups";
import { series } from "../../../text/words";
import { type Change, change } from "../change";
import { compareTemplates } from "../templates";
import { signatureOf } from "../templates/signature";
import type { Exchange } from "./exchange";
import { codesOf, statusOf } from "./statuses";

/** A change to one aspect of an exchange. */
export interface Difference extends Change {
  subject: string;
  /** The path of that aspect. */
  root: string;
}

/** The differences that concern one exchange, and the one that it was held against. */
export type Outcome = [Exchange, Difference[], partner?: Exchange];

export function about(subject: string, changes: Change[], root = ""): Difference[] {
  return changes.map((each) => ({ ...each, subject, root }));
}

export function responseDifferences(before: Exchange, after: Exchange): Difference[] {
  const differences = about("The status", statusChanges(before, after));
  for (const [key, { subject, path, template, lost, isMinor, isUnread }] of before.aspects) {
    const next = after.aspects.get(key);
    if (isUnread || next?.isUnread) continue;
    const changes = next
      ? ((template && next.template && compareTemplates(template, next.template)) ?? [])
      : [change(lost)];
    if (key.startsWith("at ")) differences.push(...changes.flatMap((each) => ofMatches(each, path)));
    else differences.push(...about(subject, isMinor ? changes.map(toReview) : changes, path));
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

function statusChanges(before: Exchange, after: Exchange): Change[] {
  const [was, now] = [statusOf(before), statusOf(after)];
  if (was === now) return [];
  if (codesOf(after).every((code) => codesOf(before).includes(code))) return [change("narrowed", { was, now })];
  return [change(after.status === undefined ? "no-longer-promised" : "widened", { was, now })];
}

export function requestDifferences({ sent: before }: Exchange, { sent: after }: Exchange): Difference[] {
  const added = [...after.keys()].filter((name) => !before.has(name));
  const outermost = added.filter(
    (name) => !added.some((other) => name.startsWith(`${other}.`) || name.startsWith(`${other}[`)),
  );
  const retyped = [...after].flatMap(([name, { form: now }]) => {
    const was = before.get(name)?.form;
    return was && now && was !== now ? about(`In the request, ${name}`, [change("sends-other", { was, now })]) : [];
  });
  const more = outermost.length > 0 ? [change("sends-more", { now: series(outermost, "and") })] : [];
  return [...about("The request", more), ...retyped];
}

export function requestKey({ sent }: Exchange): string {
  return JSON.stringify([...sent].sort());
}

/** The same for requests that differ only in their values. */
export function requestForm({ sent }: Exchange): string {
  return [...sent.keys()].sort().join();
}

export function responseKey(exchange: Exchange): string {
  const aspects = Array.from(exchange.aspects, ([key, { template }]) => key + (template ? signatureOf(template) : ""));
  return statusOf(exchange) + aspects.sort().join();
}
