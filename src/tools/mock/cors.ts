import type { IncomingHttpHeaders } from "node:http";
import type { HeaderMap } from "../../http/message";

const LOCAL = /^https?:\/\/(?:(?:[\w-]+\.)*localhost|127(?:\.\d+){3}|\[::1\])(?::\d+)?$/;

/** Checks the origins that a user gives, and spells them as a browser does. */
export function originsOf(given: string[]): string[] {
  return given.map((text) => {
    const origin = text === "*" ? text : URL.parse(text)?.origin;
    if (origin && origin !== "null") return origin;
    throw new Error(`"${text}" is not an origin. Write it like https://app.example.com`);
  });
}

export function isAllowed(origin: string | undefined, origins: string[]): origin is string {
  return origin !== undefined && (LOCAL.test(origin) || origins.includes(origin) || origins.includes("*"));
}

/** Lets the page read the response, with all its headers. */
export function corsHeaders(origin: string, response: HeaderMap): HeaderMap {
  return {
    "access-control-allow-origin": origin,
    "access-control-allow-credentials": "true",
    "access-control-expose-headers": Object.keys(response).join(", "),
    vary: [response.vary ?? [], "Origin"].flat().join(", "),
  };
}

/** Undefined for a request that is not a browser's preflight. */
export function preflightHeaders(method: string | undefined, asked: IncomingHttpHeaders): HeaderMap | undefined {
  const wanted = asked["access-control-request-method"];
  if (method !== "OPTIONS" || !wanted) return undefined;
  return {
    "access-control-allow-methods": wanted,
    "access-control-allow-headers": asked["access-control-request-headers"] ?? "",
    "access-control-allow-private-network": "true",
  };
}
