import { groupBy } from "../../../text/group-by";
import { change } from "../change";
import { about, type Outcome } from "./differences";
import { compareExamples } from "./examples";
import type { Exchange, Revision } from "./exchange";
import { exchangesIn } from "./read";
import { pairingStatus, statusOf } from "./statuses";

/** Pairs the contracts of two revisions by endpoint and status. */
export function compareRevisions(before: Revision, after: Revision): Outcome[] {
  const [olds = [], news = []] = [before, after].map((revision) =>
    revision.contracts.flatMap((contract) => exchangesIn(contract, revision)),
  );
  const ofEndpoints = sideBySide(olds, news, ({ endpoint }) => endpoint).flatMap(([olds, news]) => {
    if (olds.length === 0 || news.length === 0)
      return unpaired(olds, news, ({ endpoint }) => `The endpoint ${endpoint}`);
    return sideBySide(olds, news, pairingStatus([...olds, ...news])).flatMap(([olds, news]) =>
      olds.length === 0 || news.length === 0
        ? unpaired(olds, news, (each) => `The status ${statusOf(each)} of ${each.endpoint}`)
        : compareExamples(olds, news),
    );
  });
  const doubts = (exchanges: Exchange[], subject: string): Outcome[] =>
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

function sideBySide(
  olds: Exchange[],
  news: Exchange[],
  keyOf: (exchange: Exchange) => string,
): [Exchange[], Exchange[]][] {
  const [before, after] = [groupBy(olds, keyOf), groupBy(news, keyOf)];
  return Array.from(new Set([...before.keys(), ...after.keys()]), (key) => [
    before.get(key) ?? [],
    after.get(key) ?? [],
  ]);
}

function unpaired(gone: Exchange[], added: Exchange[], nameOf: (exchange: Exchange) => string): Outcome[] {
  return [
    ...gone.map((old): Outcome => [old, about(nameOf(old), [change(old.isIndirect ? "unchecked" : "gone")])]),
    ...added.map((next): Outcome => [next, about(nameOf(next), [change("added")])]),
  ];
}
