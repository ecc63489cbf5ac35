import type { Contract } from "../contract/contract";
import { exchangesOf, type PlannedExchange } from "../contract/exchanges";
import { splitAtVariables } from "../template/bind/variables";
import type { Source } from "../template/syntax/source";

/** A request whose method and path a contract states. */
export interface Call {
  contract: Contract;
  exchange: PlannedExchange;
  method: string;
  /** As it is written, with its variables. It starts from the API's address, whose own path is `base`. */
  path: string;
  base: string;
  query: string;
  /** `200` or `2XX`. With none checked, a scenario still fails on an error. */
  statuses: string[];
}

/** It leaves out requests to other hosts, and those whose address only a run can tell. */
export function callsIn(contract: Contract, baseUrl: string | undefined): Call[] {
  return exchangesOf(contract).flatMap((exchange) => {
    const { action } = exchange.request;
    if (action.kind !== "send") return [];
    const addresses = exchange.arrangements.flatMap(({ action }) =>
      action.kind === "setAddress" ? action.url.text : [],
    );
    const api = URL.parse(addresses.at(-1) ?? baseUrl ?? "");
    const base = api?.pathname.replace(/\/$/, "") ?? "";
    const [, origin, written = "", query = ""] =
      /^([a-z]+:\/\/[^/?#]*)?([^?#]*)\??([^#]*)/is.exec(action.url.text.replace(/^\$\{api\.url\}/, "")) ?? [];
    const isElsewhere = origin && api && !origin.includes("${") && URL.parse(origin)?.origin !== api.origin;
    if (isElsewhere || written.startsWith("${")) return [];
    const path = (origin && written.startsWith(`${base}/`) ? written.slice(base.length) : written).replace(/^\/?/, "/");
    return { contract, exchange, method: action.method, path, base, query, statuses: statusesOf(exchange) };
  });
}

function statusesOf({ checks }: PlannedExchange): string[] {
  const lists = checks.flatMap(({ action }) =>
    "status" in action ? [action.status.text.toUpperCase().match(/\b[1-5](?:\d\d|XX)\b/g) ?? ["default"]] : [],
  );
  return lists.find((list) => /^\d+$/.test(list.join())) ?? lists[0] ?? ["2XX"];
}

/** The text, with what `fill` gives in the place of each variable. */
export function withVariables(source: Source, fill: (name: string) => string): string {
  return splitAtVariables(source)
    .map((part) =>
      typeof part === "string"
        ? part
        : fill(String(part.segments.findLast((step) => typeof step === "string") ?? part.name)),
    )
    .join("");
}
