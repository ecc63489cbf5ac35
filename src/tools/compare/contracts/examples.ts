import { groupBy } from "../../../text/group-by";
import { change, distanceOf, isSafe } from "../change";
import { nearestOf, pairOff } from "../pairing";
import type { Compare } from "../templates/pairs";
import {
  about,
  type Difference,
  historyKey,
  type Outcome,
  requestDifferences,
  requestKey,
  responseDifferences,
  responseKey,
} from "./differences";
import type { ComparedExchange } from "./exchange";

/** The changes that come of a scenario saying less, whatever the server does. */
const UNSAID = ["no-longer-promised", "now-anything", "unchecked", "step-gone", "not-held"];
const MOST_TWINS = 20;

/** The scenarios of one endpoint and status. Each is an example of what it answers. */
export function compareExamples(olds: ComparedExchange[], news: ComparedExchange[], compare: Compare): Outcome[] {
  const between = (old: ComparedExchange, next: ComparedExchange): Difference[] =>
    responseDifferences(old, next, compare);
  const distance = (old: ComparedExchange, next: ComparedExchange): number =>
    distanceOf([...between(old, next), ...requestDifferences(old, next)]);
  const nameOf = ({ contract }: ComparedExchange): string => contract.name;
  const keys = [
    (exchange: ComparedExchange) => requestKey(exchange) + responseKey(exchange),
    (exchange: ComparedExchange) => requestKey(exchange) + nameOf(exchange),
    responseKey,
    requestKey,
    nameOf,
  ];
  const { pairs, gone, added } = pairOff(olds, news, keys, distance);
  const [oldIndex, newIndex] = [olds, news].map((exchanges) => new Index(exchanges)) as [Index, Index];

  /** One scenario may have been split into several that send the same request. */
  const withoutKept = (old: ComparedExchange, partner: ComparedExchange, differences: Difference[]): Difference[] => {
    if (!differences.some(({ code }) => UNSAID.includes(code))) return differences;
    const twins = newIndex.sending(partner).filter((twin) => twin !== partner && !oldIndex.has(twin));
    const ofTwins = twins.slice(0, MOST_TWINS).map((twin) => between(old, twin));
    return differences.filter(
      (each) => !UNSAID.includes(each.code) || ofTwins.every((others) => others.some((other) => touches(other, each))),
    );
  };

  return [
    ...pairs.map(([old, next]): Outcome => {
      const differences = [...withoutKept(old, next, between(old, next)), ...requestDifferences(old, next)];
      return old.isChosen ? [old, differences, next] : [next, differences, old];
    }),
    ...gone.map((old): Outcome => {
      const next = newIndex.nearest(old, (each) => severity(between(old, each)));
      const differences = withoutKept(old, next, between(old, next));
      const lost = differences.filter(({ code, level }) => UNSAID.includes(code) && level !== "safe");
      const whole = about("The endpoint", [change("example-gone", { was: `“${nameOf(old)}”` })]);
      return [old, isSafe(differences) ? [] : lost.length > 0 ? lost : whole, next];
    }),
    ...added.map((next): Outcome => {
      const said = (old: ComparedExchange): Difference[] =>
        between(old, next).filter(({ code, level }) => level !== "safe" && !UNSAID.includes(code));
      const distance = (each: ComparedExchange): number => (each.aspects.size > 1 ? 0 : 1e6) + severity(said(each));
      // Another request, or the same one in another state of the API, may well get another kind of answer.
      const twins = oldIndex.sending(next).filter((each) => historyKey(each) === historyKey(next));
      const old = nearestOf(twins, distance) ?? oldIndex.nearest(next, distance);
      const breaking = twins.length > 0 ? said(old).filter(breaksLayout) : [];
      const whole = about("The endpoint", [change("new-example", { now: `“${nameOf(next)}”` })]);
      return [next, breaking.length > 0 || said(old).length === 0 ? breaking : whole, old];
    }),
  ];
}

/** The exact values and lists of one example do not bind another. */
function breaksLayout({ level, code, at }: Difference): boolean {
  const isExact = at?.syntax.kind === "literal" || at?.syntax.kind === "array";
  return (
    level === "breaking" && (!isExact || ["gone", "renamed", "retyped", "now-nullable", "now-optional"].includes(code))
  );
}

function severity(differences: Difference[]): number {
  return distanceOf(differences.filter(({ level }) => level !== "safe"));
}

/** Whether a difference leaves something at or around the other's place unpromised. */
function touches(difference: Difference, other: Difference): boolean {
  const [shorter, longer] = [difference.path, other.path].sort((left, right) => left.length - right.length) as [
    Difference["path"],
    Difference["path"],
  ];
  return (
    difference.level !== "safe" &&
    difference.subject === other.subject &&
    shorter.every((segment, index) => segment === longer[index])
  );
}

/** Finds like exchanges among thousands. */
class Index {
  private readonly byRequest: Map<string, ComparedExchange[]>;
  private readonly byResponse: Map<string, ComparedExchange[]>;

  constructor(exchanges: ComparedExchange[]) {
    this.byRequest = groupBy(exchanges, requestKey);
    this.byResponse = groupBy(exchanges, responseKey);
  }

  sending(like: ComparedExchange): ComparedExchange[] {
    return this.byRequest.get(requestKey(like)) ?? [];
  }

  has(like: ComparedExchange): boolean {
    return this.byResponse.get(responseKey(like))?.some((each) => requestKey(each) === requestKey(like)) ?? false;
  }

  nearest(like: ComparedExchange, distance: (exchange: ComparedExchange) => number): ComparedExchange {
    const unlike = Array.from(this.byResponse.values(), ([first]) => first as ComparedExchange);
    return (
      this.byResponse.get(responseKey(like))?.[0] ??
      (nearestOf([...this.sending(like), ...unlike], distance) as ComparedExchange)
    );
  }
}
