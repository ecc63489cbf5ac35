import type { RoutedExchange } from "../../../plan/plan";
import type { Route } from "../../../plan/route";
import { namedPattern, parameterNames, patternOf } from "../../../plan/route";
import type { Secrets } from "../../../secrets/secrets";
import { groupBy } from "../../../text/group-by";
import { camelCase } from "../../../text/names";

/** The requests whose paths differ only in their parameters. */
export interface Endpoint {
  /** `/orders/{orderId}`. */
  path: string;
  exchanges: RoutedExchange[];
  /** By the index of the segment. */
  parameters: Map<number, string>;
}

export function endpointsOf(exchanges: RoutedExchange[], secrets: Secrets): Endpoint[] {
  // A secret in a path is a value, whatever it looks like.
  const routeOf = ({ route }: RoutedExchange): Route => ({
    ...route,
    segments: route.segments.map((each) =>
      secrets.text(each.text) === each.text ? each : { ...each, isParameter: true },
    ),
  });
  const groups = groupBy(exchanges, (exchange) => patternOf(routeOf(exchange), "\0"));
  return Array.from(groups.values(), (members) => {
    const routes = members.map(routeOf);
    const end = routes.every(({ hasTrailingSlash }) => hasTrailingSlash) ? "/" : "";
    return { path: namedPattern(routes) + end, exchanges: members, parameters: parameterNames(routes) };
  }).sort((left, right) => (left.path < right.path ? -1 : 1));
}

/** `getOrdersByOrderId` for `GET /orders/{orderId}`. */
export function operationIdOf(method: string, path: string): string {
  const words = path.replace(/\{([^}]*)\}\/?$/, "by $1").replace(/\{[^}]*\}/g, "");
  return camelCase(`${method} ${words}`.normalize("NFKD").replace(/\P{ASCII}/gu, ""));
}
