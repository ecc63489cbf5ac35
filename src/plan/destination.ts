import type { PlannedExchange } from "./plan";
import type { PlannedRequest } from "./request";
import { routeOf, splitUrl } from "./route";
import type { PlannedVariables } from "./variables";

/** Where a request goes, as far as its text and the constants tell. */
export function destinationOf(
  { method, url, address }: PlannedRequest,
  variables: PlannedVariables,
  baseUrl: string | undefined,
): Pick<PlannedExchange, "route" | "otherHost" | "basePath"> {
  const api = URL.parse(address?.text ?? baseUrl ?? "");
  const basePath = api?.pathname.replace(/\/$/, "") ?? "";
  if (!url) return { basePath };
  // A variable that begins the URL is an address or a prefix. Any later one is a parameter, even if it is a constant.
  const [, first = "", name = "", rest = ""] = /^(\$\{([^}]*)\})?(.*)/s.exec(url.source.text) ?? [];
  const start = variables.get(name);
  const { origin, path } = splitUrl((typeof start === "string" ? start : first) + rest);
  if (path.startsWith("${")) return { basePath };
  if (origin && api && !origin.includes("${") && URL.parse(origin)?.origin !== api.origin)
    return { route: routeOf(method, path), otherHost: origin, basePath: "" };
  return {
    route: routeOf(method, origin && path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : path),
    basePath,
  };
}
