import type { Sending } from "../../../contract/action";
import { EVENT_STREAM } from "../../../http/events";
import type { Segment } from "../../../json/path";
import type { Plan, PlannedExchange, PlannedStep } from "../../../plan/plan";
import { describesBody, promisesOf } from "../../../plan/plan";
import type { Resolver } from "../../../plan/resolver";
import { endpointOf } from "../../../plan/route";
import type { VariableUse } from "../../../plan/uses";
import { variablesIn, variableUsesOf } from "../../../plan/uses";
import type { Node } from "../../../template/bind/tree";
import { ownNodes } from "../../../template/bind/tree";
import {
  allOf,
  anything,
  atPath,
  each,
  exactly,
  GENERATED,
  matching,
  ofType,
  oneOf,
} from "../../../template/ops/build";
import { nodesAt } from "../../../template/ops/inspect";
import { escapeRegExp } from "../../../text/words";
import { NEW_ID } from "../replies/compose";
import { preferably } from "../replies/constraints";
import { header, statusAmong } from "../replies/head";
import { bodyWith } from "../replies/paths";
import type { MockRequest } from "../request";

/** What a response may be when no step checks its status. */
const UNREMARKABLE = [200, 201, 202, 204, 301, 302, 303, 304, 307, 308];

/** The steps of a plan and of the defined scenarios that it uses, in the order of a run. */
export function flattenedSteps(steps: PlannedStep[]): PlannedStep[] {
  return steps.flatMap((step) => [...step.calls.flatMap((call) => flattenedSteps(call.steps)), step]);
}

/** The variables that these steps read, in their own text or in their shapes and files. */
export function usesIn(steps: PlannedStep[]): VariableUse[] {
  return steps.flatMap(({ action, expectations }) => {
    const nodes = expectations.flatMap((each) =>
      "template" in each && each.template ? [...ownNodes(each.template)] : [],
    );
    const elsewhere = nodes
      .filter(({ kind, at }) => kind === "unresolved" && at.source.line === undefined)
      .flatMap(({ at: { source, syntax } }) =>
        variablesIn(syntax).map((each) => ({ ...each, source, syntax: each, startsUrl: false })),
      );
    return [...variableUsesOf(action), ...elsewhere];
  });
}

/** An address at the mock itself, if the contract allows one. */
function link(call: MockRequest, name: Segment = "link"): Node {
  const below = call.method !== "POST" ? `/${name}` : name === "location" ? NEW_ID : `${NEW_ID}/${name}`;
  const [origin, path] = [`http://${call.host}`, call.pathname.replace(/\/$/, "") + below];
  const own = matching(new RegExp(`^(?:${escapeRegExp(origin)})?/`));
  return oneOf(exactly(path), exactly(origin + path), own, ofType("String"));
}

/** What a value must have, for those uses of it to work. */
export function neededBy(uses: VariableUse[], call: MockRequest, field?: string): Node {
  const needs = uses.map(({ name, segments, startsUrl }) => {
    const path = segments.map((segment, index) =>
      segments[index - 1] === "headers" ? String(segment).toLowerCase() : segment,
    );
    // The address of a response is no part of the reply.
    if (String(path) === "url" && ["response", "previous"].includes(name)) return anything();
    return atPath(path, startsUrl ? link(call, path.at(-1) ?? field ?? name) : anything());
  });
  return allOf(anything(), ...needs);
}

/** By endpoint, the body of the first success that some scenario describes in full. */
export function describedBodies(plans: Plan[]): Map<string, Node> {
  const bodies = new Map<string, Node>();
  for (const exchange of plans.flatMap(promisesOf)) {
    const [endpoint, { status, body }] = [endpointOf(exchange.route), exchange.response];
    if (body && !bodies.has(endpoint) && status.codes[0]?.startsWith("2") && describesBody(exchange))
      bodies.set(endpoint, body);
  }
  return bodies;
}

/** A scenario may save a body that only another describes. The fields that it goes on to use are then as that one says. */
export function describedElsewhere(exchange: PlannedExchange, uses: VariableUse[], bodies: Map<string, Node>): Node[] {
  const body = exchange.route && !describesBody(exchange) && bodies.get(endpointOf(exchange.route));
  if (!body) return [];
  const paths = exchange.captures.flatMap(({ name, segments: place }) =>
    uses.flatMap((use) => (place && use.name === name ? [[...place, ...use.segments]] : [])),
  );
  return [...new Map(paths.map((path) => [String(path), path])).values()].flatMap((path) => {
    const rule = nodesAt(body, path).find(({ kind }) => kind === "type" || kind === "pattern");
    return rule ? preferably(atPath(["body", ...path], rule)) : [];
  });
}

/** What a reply must have, for the next request to follow it. */
function neededToFollow(next: Sending | undefined, resolver: Resolver, call: MockRequest): Node[] {
  if (next?.kind !== "follow") return [];
  if (next.relation) {
    const relation = resolver.text(next.relation).text;
    const named = matching(new RegExp(`<[^>]*>.*\\b${escapeRegExp(relation)}\\b`, "i"));
    return [
      header("link", allOf(named, preferably(exactly(`<${call.pathname}?page=${relation}>; rel="${relation}"`)))),
    ];
  }
  const query = next.at && resolver.path(next.at).query;
  if (!query) return [header("location", link(call, "location"))];
  const target = link(
    call,
    query.singular?.findLast((key) => !["href", "url"].includes(String(key))),
  );
  return [
    atPath(
      ["body"],
      bodyWith(query, query.singular ? target : { kind: "array", items: [target], gaps: [], at: GENERATED }),
    ),
  ];
}

/** What the steps around an exchange ask of its reply, without being checks of it. */
export function impliedBy(plan: Plan, exchange: PlannedExchange): (resolver: Resolver, call: MockRequest) => Node[] {
  const steps = flattenedSteps(plan.steps);
  const index = plan.exchanges.indexOf(exchange);
  const positionOf = (at: number): number => steps.indexOf(plan.exchanges[at]?.step as PlannedStep) + 1 || steps.length;
  // A request's own variables are filled in while the response before it is still the latest.
  const usesWhile = (name: string, latest: number): VariableUse[] =>
    usesIn(steps.slice(positionOf(latest), positionOf(latest + 1))).filter((use) => use.name === name);
  const uses = [...usesWhile("response", index), ...usesWhile("previous", index + 1)];
  const { response, request } = exchange;
  return (resolver, call) => [
    ...(response.status.written === undefined ? [statusAmong(UNREMARKABLE)] : []),
    ...(request.events === undefined ? [] : [stream()]),
    ...(response.headers.get("location")?.template && call.method === "POST"
      ? [preferably(header("location", link(call, "location")))]
      : []),
    ...neededToFollow(plan.exchanges[index + 1]?.step.action, resolver, call),
    ...(uses.length > 0 ? [neededBy(uses, call)] : []),
  ];
}

/** Events, if the checks allow them, and otherwise lines of JSON. */
function stream(): Node {
  const event = allOf(atPath(["event"], oneOf(exactly("message"), ofType("String"))), atPath(["data"], anything()));
  return oneOf(
    allOf(atPath(["headers", "content-type"], exactly(EVENT_STREAM)), atPath(["body"], each(event, 0))),
    header("content-type", preferably(exactly("application/x-ndjson")), false),
  );
}
