import type { ExchangeRecord, Row } from "../../../attachment/format";
import type { Route } from "../../../plan/route";
import { endpointOf, markUnknownKeys, namedPattern } from "../../../plan/route";
import { getOrAdd } from "../../../text/group-by";
import type { BookScenario, BookShape } from "../scenario";
import type { Verdict } from "../verdict";
import { worstOf } from "../verdict";
import { MergedTable } from "./merged-table";
import type { Answer, EndpointUse } from "./uses";

/** All that the book's scenarios promise about one endpoint. */
export interface BookEndpoint {
  /** `GET /orders/{id}`. */
  endpoint: string;
  host: string | undefined;
  /** Its other names in runs. */
  aliases: Set<string>;
  routes: Route[];
  /** How many promises it accepts the request in. What it takes is read from those. */
  successes: number;
  credentials: Set<string>;
  /** How many of those send each, by its place and name. */
  parameters: Map<string, number>;
  bodyKinds: Set<string>;
  body: MergedTable;
  /** By status, and then the webhooks by method. */
  answers: Map<string, BookAnswer>;
  webhooks: Map<string, BookAnswer>;
  example?: { exchange: ExchangeRecord; rank: number };
  /** The scenarios that use it only to set themselves up. */
  setUps: Map<BookScenario, Verdict>;
  shapes: BookShape[];
  /** The names of the shapes that its templates spread. */
  spreads: Set<string>;
}

export interface BookAnswer {
  table: MergedTable;
  isEmpty: boolean;
  scenarios: Map<BookScenario, Verdict>;
}

/** Gathers the endpoints a scenario at a time, so that no scenario's record need be kept. */
export class EndpointIndex {
  private readonly byName = new Map<string, BookEndpoint>();
  /** A path that is never found may be a value of another route's parameter, which only all the routes show. */
  private readonly notFound: [BookScenario, EndpointUse & { route: Route }][] = [];

  add(scenario: BookScenario, uses: EndpointUse[]): void {
    for (const use of uses) {
      const { route, promise } = use;
      if (route && /^(?:404|410)$/.test(promise?.status ?? "")) this.notFound.push([scenario, { ...use, route }]);
      else this.addUse(scenario, use);
    }
  }

  /** By host, path and method. */
  finish(): BookEndpoint[] {
    markUnknownKeys([
      ...[...this.byName.values()].flatMap(({ routes: [route] }) => (route ? { route, isNotFound: false } : [])),
      ...this.notFound.map(([, { route }]) => ({ route, isNotFound: true })),
    ]);
    for (const [scenario, use] of this.notFound.splice(0)) this.addUse(scenario, use);
    const orderOf = ({ host = "", endpoint }: BookEndpoint): string =>
      `${host} ${endpoint.replace(/(\S*) (.*)/s, "$2 $1")}`;
    return [...this.byName.values()].sort((left, right) => (orderOf(left) < orderOf(right) ? -1 : 1));
  }

  private addUse(scenario: BookScenario, { route, recordedName = "", host, verdict, promise }: EndpointUse): void {
    const endpoint = route ? endpointOf(route) : recordedName;
    const entry = getOrAdd(this.byName, `${endpoint} ${host}`, () => newEndpoint(endpoint, host));
    const note = (scenarios: Map<BookScenario, Verdict>): unknown =>
      scenarios.set(scenario, worstOf([verdict, scenarios.get(scenario) ?? verdict]) ?? verdict);
    if (route) entry.routes.push(route);
    if (recordedName !== "" && recordedName !== endpoint) entry.aliases.add(recordedName);
    if (!promise) return void note(entry.setUps);

    const { status, credentials, parameters, sent, exchange } = promise;
    const addAnswer = (answers: Map<string, BookAnswer>, key: string, { tables, isEmpty }: Answer): void => {
      const answer = getOrAdd(answers, key, () => ({ table: new MergedTable(), isEmpty, scenarios: new Map() }));
      note(answer.scenarios);
      // What is known to fail is not yet what the API answers.
      for (const { rows, isPartial } of verdict === "known" ? [] : tables) {
        const named = new Set(rows.flatMap(shapesIn));
        for (const shape of scenario.shapes)
          if (named.has(shape.name) && !entry.shapes.includes(shape)) entry.shapes.push(shape);
        for (const { from } of rows) if (from) entry.spreads.add(from);
        answer.table.add(rows, isPartial);
      }
    };
    addAnswer(entry.answers, status, promise.answer);
    for (const webhook of promise.webhooks) addAnswer(entry.webhooks, webhook.method, webhook);

    const isSuccess = !/^[45]/.test(status);
    const rank = Number(isSuccess) + 2 * Number(verdict === "holds");
    if (exchange && rank > (entry.example?.rank ?? -1)) entry.example = { exchange, rank };
    if (!isSuccess) return;
    entry.successes++;
    entry.credentials.add(credentials);
    for (const key of new Set(parameters.map((each) => each.join(" "))))
      entry.parameters.set(key, (entry.parameters.get(key) ?? 0) + 1);
    if (sent) entry.bodyKinds.add(sent.kind);
    if (sent?.rows) entry.body.add(sent.rows);
  }
}

/** Several parameters get their names, since a reader cannot tell one `{id}` from the next. */
export function titleOfEndpoint({ endpoint, routes }: BookEndpoint): string {
  const [route] = routes;
  const hasSeveral = route && route.segments.filter(({ isParameter }) => isParameter).length > 1;
  return hasSeveral ? `${route.method} ${namedPattern(routes)}` : endpoint;
}

/** The names of the shapes that a row links to. */
export function shapesIn({ holds }: Row): string[] {
  return holds.flatMap((part) => (typeof part === "string" ? [] : part.shape));
}

/** The worst verdict of its promises, or of its uses as set-up if it has none. */
export function verdictOfEndpoint({ answers, setUps }: BookEndpoint): Verdict {
  const verdicts = [...answers.values()].flatMap(({ scenarios }) => [...scenarios.values()]);
  return worstOf(verdicts.length > 0 ? verdicts : setUps.values()) ?? "skipped";
}

function newEndpoint(endpoint: string, host: string | undefined): BookEndpoint {
  return {
    endpoint,
    host,
    aliases: new Set(),
    routes: [],
    successes: 0,
    credentials: new Set(),
    parameters: new Map(),
    bodyKinds: new Set(),
    body: new MergedTable(),
    answers: new Map(),
    webhooks: new Map(),
    setUps: new Map(),
    shapes: [],
    spreads: new Set(),
  };
}
