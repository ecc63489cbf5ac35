import { formatPath } from "../../json/path";
import { typeOf } from "../../json/value";
import { pathOf } from "../../plan/route";
import type { StubCatalog } from "./compiling/catalog";
import type { RequestDifference } from "./matching/differences";
import type { StubMatch } from "./matching/match";
import type { MockRequest } from "./request";
import type { Outcome } from "./responder";
import { ANY, isOnRoute, isRefusal, type Reply, type Stub } from "./stub";

const LONGEST_COMPARED = 200;
const MOST_DIFFERENCES = 20;

export function problem(status: number, title: string, detail: string, more = {}): Reply {
  return { status, headers: { "content-type": "application/problem+json" }, body: { title, status, detail, ...more } };
}

/** "GET /carts/${id}" */
export function endpointOfStub(stub: Stub): string {
  const path = stub.exchange.route
    ? pathOf(stub.exchange.route)
    : `/${stub.pattern.map((segment) => (segment === ANY ? "{id}" : segment)).join("/")}`;
  return `${stub.call.method} ${path}`;
}

/** It names places and kinds, and no value of a contract, since any may be a secret. */
export function noContract(call: MockRequest, outcome: Outcome & { reply?: undefined }, catalog: StubCatalog): Reply {
  const { matches, named, cause } = outcome;
  const say = (detail: string, stub?: Stub, differences: string[] = []): Reply => {
    const { name = "", file = "", line = 0 } = stub?.contract ?? {};
    const scenario = stub?.exchange.definition ?? { name, file, line };
    const nearest = stub && {
      nearest: { scenario: scenario.name, request: endpointOfStub(stub), file: scenario.file, line: scenario.line },
      differences,
    };
    const reply = problem(501, "No contract", detail, nearest);
    return { ...reply, body: catalog.secrets.value(reply.body ?? null) };
  };
  if (named !== undefined && !catalog.stubs.has(named)) {
    const { closest } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
    const likeliest = closest(named.slice(0, LONGEST_COMPARED), [...catalog.stubs.keys()]);
    return say("X-Contract names no scenario.", catalog.stubs.get(likeliest)?.[0]);
  }
  if (cause) return say(cause, outcome.nearest);
  const detail = `No contract describes this request to ${call.method} ${call.pathname}`;
  const distance = ({ fatal, differences, stub }: StubMatch): number =>
    Math.min(fatal.length, 4) * 10 + Number(isRefusal(stub.reply)) * 50 + Math.min(differences.length, 4);
  const [match] = matches.toSorted((left, right) => distance(left) - distance(right));
  if (match) return say(detail, match.stub, differencesIn(match, call));

  const all = named === undefined ? [...catalog.stubs.values()].flat() : (catalog.stubs.get(named) ?? []);
  const unserved = all.find((stub) => isOnRoute(stub, call));
  const reason = unserved && catalog.reasons.get(unserved.contract);
  if (reason)
    return say(detail, unserved, [
      `That scenario is not served. ${reason}`,
      "To be answered by it anyway, name it in the header X-Contract.",
    ]);
  const stub = nearestRoute(call, all);
  const isMethod = stub && isOnRoute(stub, { ...call, method: stub.call.method });
  const [method, path] = stub ? endpointOfStub(stub).split(/ (.*)/) : [];
  return say(detail, stub, [
    ...(method === call.method ? [] : [`The method is ${call.method}, and the contract's is ${method}.`]),
    ...(isMethod ? [] : [`The path is ${call.pathname}, and the contract's is ${path}.`]),
  ]);
}

function nearestRoute(call: MockRequest, stubs: Stub[]): Stub | undefined {
  const { distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  const { path } = call.parts;
  const asked = path.join("/").slice(0, LONGEST_COMPARED);
  const distances = stubs.map((stub) => {
    const filled = stub.pattern.map((segment, index) => (segment === "/" ? (path[index] ?? "1") : segment));
    return distance(asked, filled.join("/")) + (stub.call.method === call.method ? 0 : 0.9);
  });
  return stubs[distances.indexOf(distances.reduce((least, each) => Math.min(least, each), Number.POSITIVE_INFINITY))];
}

function differencesIn(
  { fatal, differences, awaited, isGone }: StubMatch,
  { method, pathname }: MockRequest,
): string[] {
  if (isGone)
    return [`${pathname}, or a path above it, was deleted. No contract says what ${method} returns after that.`];
  if (fatal.length === 0 && awaited)
    return [`That scenario first sends ${endpointOfStub(awaited)}. No such request has made what this one refers to.`];
  return (fatal.length > 0 ? fatal : differences).slice(0, MOST_DIFFERENCES).map(sentenceOf);
}

function sentenceOf({ kind, at: [part, ...rest], from = null, to = null }: RequestDifference): string {
  const subjects: Record<string, string> = {
    path: `Part ${Number(rest[0]) + 1} of the path`,
    query: `The query parameter ${rest[0]}`,
    headers: `The header ${rest[0]}`,
    cookies: `The cookie ${rest[0]}`,
    operation: "The operation",
    body: rest.length > 0 ? `The body's ${formatPath(rest)}` : "The body",
  };
  const faults = {
    missing: "is missing",
    extra: "is not in the contract",
    type: `is of the type ${typeOf(to)}, and the contract's is of the type ${typeOf(from)}`,
    value: "is not like the contract's",
  };
  return `${subjects[String(part)]} ${faults[kind]}.`;
}
