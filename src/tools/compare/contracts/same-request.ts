import { groupBy } from "../../../text/group-by";
import { change } from "../change";
import type { Compare } from "../templates/pairs";
import type { Difference } from "./differences";
import { about, requestKey, responseDifferences } from "./differences";
import type { ComparedExchange } from "./exchange";
import { codesOf, statusOf } from "./statuses";

/** The requests of one endpoint that are sent just as before, and now get another status. */
export function pairsWithOtherStatus(
  olds: ComparedExchange[],
  news: ComparedExchange[],
): [ComparedExchange, ComparedExchange][] {
  const newsByRequest = groupBy(news, requestKey);
  const agree = (old: ComparedExchange, next: ComparedExchange): boolean =>
    codesOf(old).some((code) => codesOf(next).includes(code));
  return [...groupBy(olds, requestKey)].flatMap(([key, senders]) => {
    const others = newsByRequest.get(key) ?? [];
    if (others.length === 0 || new Set([...senders, ...others].map(statusOf)).size === 1) return [];
    return senders.flatMap((old): [ComparedExchange, ComparedExchange][] => {
      // One request may get several statuses as the API's state changes, so its own scenario is asked first.
      const own = others.filter(({ contract }) => contract.name === old.contract.name);
      const candidates = own.length > 0 ? own : others;
      if (candidates.some((next) => agree(old, next))) return [];
      const isNew = (next: ComparedExchange): boolean =>
        !senders.some((each) => each.contract.name === next.contract.name && agree(each, next));
      const next = candidates.find(isNew);
      return next ? [[old, next]] : [];
    });
  });
}

export function statusDifferences(old: ComparedExchange, next: ComparedExchange, compare: Compare): Difference[] {
  const succeeds = (exchange: ComparedExchange): boolean => codesOf(exchange).some((code) => code < 300);
  const code = succeeds(old) && !succeeds(next) ? "now-refused" : "other-status";
  const status = about(`The request in “${old.contract.name}”`, [
    change(code, { was: statusOf(old), now: statusOf(next) }),
  ]);
  const isSameKind = succeeds(old) && succeeds(next);
  return [...status, ...(isSameKind ? responseDifferences(old, { ...next, status: old.status }, compare) : [])];
}
