import { unescape as percentDecode } from "node:querystring";
import { splitAtVariables } from "../template/bind/variables";
import { groupBy } from "../text/group-by";
import { camelCase, freeName, singularOf } from "../text/names";

export interface RouteSegment {
  /** As it is written, with its variables. */
  text: string;
  isParameter: boolean;
  /** The names in its variable: `owner` and `login` for `${owner.login}`. */
  variable?: string[];
}

/** The method and path of a request, below the API's address. */
export interface Route {
  method: string;
  segments: RouteSegment[];
  hasTrailingSlash: boolean;
}

const IDENTIFIERS = [
  /^-?\d+(?:\.[a-z]+)?$/i, // 42, 42.json
  /^\d{2,}-/, // 2024-05-01, 42-a-title
  /^[\da-f]{8}-[\da-f-]{27}$|^[\da-f]{24,}$/i, // a UUID, a hash
  /^(?=(?:[a-z]*\d){3})[a-z\d]{12,}$/i, // a ULID, a random key
  /^[a-z]+[_:](?!v\d+$|\d[a-z]{1,2}$|[a-z]{4,}\d$)[\w:-]*(?:\d|[a-z\d]{20})/i, // ord_123, but not api_v2 or verify_2fa
  /^[a-z]+_(?=.*[a-z][A-Z].*[a-z][A-Z])[A-Za-z]{12,}$/, // cus_NffrFeUfNVxHib
  /^(?!(?:utf|sha|iso|rfc|top|last|base|oauth|x)-)[a-z]+(?:-[a-z]+)?-\d[\d-]*$/i, // INV-2024-1, but not sha-256
  /^[^@]+@[^@]+\.[a-z]+$/i,
];

/** The one rule for path parameters: `ord_123`, a ULID and a date are values. `v2`, `2fa` and `oauth1` are names. */
export function looksLikeIdentifier(segment: string): boolean {
  return segment.length < 500 && IDENTIFIERS.some((pattern) => pattern.test(segment));
}

/** Some APIs begin each path with a version such as `/1/` or `/2010-04-01/`. */
const VERSION = /^(?:\d|\d{4}-\d\d-\d\d)$/;

/** `url` is a path or a whole URL, as it was sent or as a step writes it. Its origin and query are left out. */
export function routeOf(method: string, url: string): Route {
  const { path } = splitUrl(url);
  const texts = (path.match(/(?:\$\{[^}]*\}|[^/])+/g) ?? []) as string[];
  const segments = texts.map((text, index): RouteSegment => {
    const variable = variableIn(text);
    const isVersion = index === 0 && texts.length > 1 && VERSION.test(text);
    return { text, variable, isParameter: !!variable || (!isVersion && looksLikeIdentifier(percentDecode(text))) };
  });
  return { method, segments, hasTrailingSlash: texts.length > 0 && path.endsWith("/") };
}

export function splitUrl(url: string): { origin?: string; path: string; query: string } {
  const [, origin, path = "", query = ""] =
    /^([a-z]+:\/\/[^/?#]*)?([^?#]*)\??([^#]*)/is.exec(url.replace(/^\$\{api\.url\}/, "")) ?? [];
  return { origin, path, query };
}

function variableIn(text: string): string[] | undefined {
  try {
    const variable = text.includes("${") && splitAtVariables({ text }).find((part) => typeof part !== "string");
    return variable ? [variable.name, ...variable.segments.filter((key) => typeof key === "string")] : undefined;
  } catch {
    // A URL that was really sent may hold "${" as plain text.
    return undefined;
  }
}

/** `/orders/{id}`. Two routes are the same endpoint if their methods and patterns are equal. */
export function patternOf({ segments }: Route, parameter = "{id}"): string {
  return `/${segments.map(({ text, isParameter }) => (isParameter ? parameter : text)).join("/")}`;
}

/** `GET /orders/{id}`. */
export function endpointOf(route: Route): string {
  return `${route.method} ${patternOf(route)}`;
}

/** These say what kind of key it is, and not whose. */
const GENERIC_KEY = /^(?:id|name|login|slug|key|number|code|uuid|index)$/i;

/** A name for each parameter of routes that have one pattern, by the index of its segment: `ownerLogin`, `orderId`. */
export function parameterNames(routes: Route[]): Map<number, string> {
  const segments = routes[0]?.segments ?? [];
  const names = new Map<number, string>();
  const isOnly = segments.filter(({ isParameter }) => isParameter).length === 1;
  for (const [index, { isParameter }] of segments.entries()) {
    if (!isParameter) continue;
    const variables = routes.flatMap(({ segments }) => segments[index]?.variable?.join(" ") ?? []);
    const [commonest] = [...groupBy(variables, String).values()].sort((left, right) => right.length - left.length);
    const [field = "id", holder] = commonest?.[0]?.split(" ").reverse() ?? [];
    const before = segments[index - 1];
    const collection = before && !before.isParameter ? singularOf(before.text) : "";
    const owner = (holder !== "env" && holder !== "body" && holder) || (isOnly ? "" : collection);
    const isTaken = (name: string): boolean => [...names.values()].includes(name);
    const name = GENERIC_KEY.test(field) && owner ? camelCase(`${owner} ${field}`) : field;
    names.set(index, freeName(isTaken(name) ? camelCase(`${collection || "other"} ${field}`) : name, isTaken));
  }
  return names;
}

/** `/repos/{ownerLogin}/{repoName}`, for routes that have one pattern. */
export function namedPattern(routes: Route[]): string {
  const names = parameterNames(routes);
  const segments = (routes[0]?.segments ?? []).map(({ text }, index) =>
    names.has(index) ? `{${names.get(index)}}` : text.replace(/[{}]/g, encodeURIComponent),
  );
  return `/${segments.join("/")}`;
}

/** The path as it is written: `/orders/${id}`. */
export function pathOf({ segments, hasTrailingSlash }: Route): string {
  return `/${segments.map(({ text }) => text).join("/")}${hasTrailingSlash ? "/" : ""}`;
}

/**
 * Marks the literals that are values of another route's parameters, as `/pages/no-such-page` is beside `/pages/${slug}`.
 * That holds only for a path that is never expected to be found.
 */
export function markUnknownKeys(uses: { route: Route; isNotFound: boolean }[]): void {
  const found = new Map(uses.filter((use) => !use.isNotFound).map(({ route }) => [patternOf(route), route.segments]));
  const parameters = (segments: RouteSegment[]): number => segments.filter(({ isParameter }) => isParameter).length;
  const candidates = [...found.values()].filter(parameters).sort((a, b) => parameters(a) - parameters(b));
  for (const { route, isNotFound } of uses) {
    if (!isNotFound || found.has(patternOf(route))) continue;
    const { segments } = route;
    const fits = (other: RouteSegment, index: number): boolean =>
      other.isParameter || other.text === segments[index]?.text;
    const general = candidates.find((others) => others.length === segments.length && others.every(fits));
    if (general) route.segments = segments.map((each, at) => ({ ...each, isParameter: !!general[at]?.isParameter }));
  }
}
