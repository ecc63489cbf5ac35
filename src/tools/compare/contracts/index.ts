import { groupBy } from "../../../text/group-by";
import { change } from "../change";
import { createComparer } from "../templates";
import type { Compare } from "../templates/pairs";
import { about, type Outcome } from "./differences";
import { compareExamples } from "./examples";
import type { ComparedExchange, Revision } from "./exchange";
import { exchangesIn } from "./read";
import { pairsWithOtherStatus, statusDifferences } from "./same-request";
import { pairingStatus, statusOf } from "./statuses";

/** Pairs the contracts of two revisions by endpoint, then by request, and then by status. */
export function compareRevisions(before: Revision, after: Revision): Outcome[] {
  const [olds, news, compare] = [exchangesIn(before), exchangesIn(after), createComparer()];
  const ofEndpoints = sideBySide(olds, news, ({ endpoint }) => endpoint).flatMap(([olds, news]) =>
    olds.length === 0 || news.length === 0
      ? unpaired(olds, news, ({ endpoint }) => `The endpoint ${endpoint}`)
      : compareEndpoint(olds, news, compare),
  );
  const doubts = (exchanges: ComparedExchange[], subject: string): Outcome[] =>
    exchanges.map((exchange) => [
      exchange,
      about(
        subject,
        exchange.doubts.map((now) => change("unread", { now })),
      ),
    ]);
  const outcomes = [...ofEndpoints, ...doubts(olds, "The old contract"), ...doubts(news, "The new contract")];
  return outcomes.filter(([{ isChosen }, differences]) => isChosen && differences.length > 0);
}

function compareEndpoint(olds: ComparedExchange[], news: ComparedExchange[], compare: Compare): Outcome[] {
  const statusKey = pairingStatus([...olds, ...news]);
  // A status that no request gets any more is reported as gone.
  const remaining = new Set(news.map(statusKey));
  const moved = pairsWithOtherStatus(olds, news).filter(([old]) => remaining.has(statusKey(old)));
  const reported = new Set(moved.flat());
  const ofStatuses = sideBySide(olds, news, statusKey).flatMap(([olds, news]) =>
    olds.length === 0 || news.length === 0
      ? unpaired(olds, news, (each) => `The status ${statusOf(each)} of ${each.endpoint}`)
      : compareExamples(olds, news, compare),
  );
  return [
    ...moved.map(([old, next]): Outcome => {
      const differences = statusDifferences(old, next, compare);
      return old.isChosen ? [old, differences, next] : [next, differences, old];
    }),
    ...ofStatuses.filter(([exchange]) => !reported.has(exchange)),
  ];
}

function sideBySide(
  olds: ComparedExchange[],
  news: ComparedExchange[],
  keyOf: (exchange: ComparedExchange) => string,
): [ComparedExchange[], ComparedExchange[]][] {
  const [before, after] = [groupBy(olds, keyOf), groupBy(news, keyOf)];
  return Array.from(new Set([...before.keys(), ...after.keys()]), (key) => [
    before.get(key) ?? [],
    after.get(key) ?? [],
  ]);
}

function unpaired(
  gone: ComparedExchange[],
  added: ComparedExchange[],
  nameOf: (exchange: ComparedExchange) => string,
): Outcome[] {
  return [
    ...gone.map((old): Outcome => [old, about(nameOf(old), [change(old.isIndirect ? "unchecked" : "gone")])]),
    ...added.map((next): Outcome => [next, about(nameOf(next), [change("added")])]),
  ];
}
