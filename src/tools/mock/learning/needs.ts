import type { Sending } from "../../../contract/action";
import type { Contract, Step } from "../../../contract/contract";
import type { PlannedExchange } from "../../../contract/exchanges";
import { partsOf } from "../../../contract/parts";
import { EVENT_STREAM } from "../../../http/events";
import { parseSegments, type Segment } from "../../../json/path";
import { parseQuery } from "../../../json/query";
import type { Scope } from "../../../runtime/values/scope";
import type { Node } from "../../../template/bind/tree";
import { atPath } from "../../../template/ops/build";
import { escapeRegExp } from "../../../text/words";
import type { Call } from "../call";
import { NEW_ID } from "../replies/compose";
import { header, statusAmong } from "../replies/head";
import { allOf, any, at, each, exactly, matching, oneOf, preferably } from "../replies/nodes";
import { bodyWith } from "../replies/paths";

/** A use of a variable, such as `${cart.items[0].id}`. */
export interface Reference {
  name: string;
  segments: Segment[];
  /** It begins an address, so its value must lead somewhere. */
  isLink: boolean;
}

/** What a response may be when no step checks its status. */
const UNREMARKABLE = [200, 201, 202, 204, 301, 302, 303, 304, 307, 308];
const REFERENCE = /(?<!\$)\$\{\s*([^\s{}]+)/g;

/** By their text, since a template could be bound only once its variables have values. */
export function referencesIn(steps: Step[]): Reference[] {
  return steps.flatMap(({ action }) => {
    const address = "url" in action ? action.url : undefined;
    return partsOf(action).flatMap(({ source }) =>
      Array.from(source.text.matchAll(REFERENCE), (found) => {
        const [name, ...segments] = parseSegments(`.${found[1]}`) ?? [];
        return { name: String(name), segments, isLink: source === address && found.index === 0 };
      }),
    );
  });
}

/** An address at the mock itself, if the contract allows one. */
function link(call: Call, name: Segment = "link"): Node {
  const below = call.method !== "POST" ? `/${name}` : name === "location" ? NEW_ID : `${NEW_ID}/${name}`;
  const [origin, path] = [`http://${call.host}`, call.pathname.replace(/\/$/, "") + below];
  const own = matching(new RegExp(`^(?:${escapeRegExp(origin)})?/`));
  return oneOf(exactly(path), exactly(origin + path), own, any("String"));
}

/** What a value must have, for those uses of it to work. */
export function neededBy(references: Reference[], call: Call, field?: string): Node {
  const needs = references.map(({ name, segments, isLink }) => {
    const path = segments.map((segment, index) =>
      segments[index - 1] === "headers" ? String(segment).toLowerCase() : segment,
    );
    // The address of a response is no part of the reply.
    if (String(path) === "url" && ["response", "previous"].includes(name)) return any();
    return atPath(path, isLink ? link(call, path.at(-1) ?? field ?? name) : any());
  });
  return allOf(any(), ...needs);
}

/** What a reply must have, for the next request to follow it. */
function neededToFollow(next: Sending | undefined, scope: Scope, call: Call): Node[] {
  if (next?.kind !== "follow") return [];
  if (next.relation) {
    const relation = scope.text(next.relation);
    const named = matching(new RegExp(`<[^>]*>.*\\b${escapeRegExp(relation)}\\b`, "i"));
    return [
      header("link", allOf(named, preferably(exactly(`<${call.pathname}?page=${relation}>; rel="${relation}"`)))),
    ];
  }
  if (!next.at) return [header("location", link(call, "location"))];
  const query = parseQuery(scope.text(next.at));
  const target = link(
    call,
    query.singular?.findLast((key) => !["href", "url"].includes(String(key))),
  );
  return [
    atPath(["body"], bodyWith(query, query.singular ? target : { kind: "array", items: [target], gaps: [], at })),
  ];
}

/** What the steps around an exchange ask of its reply, without being checks of it. */
export function impliedBy(
  { steps }: Contract,
  exchanges: PlannedExchange[],
  index: number,
): (scope: Scope, call: Call) => Node[] {
  const { checks, preparations } = exchanges[index] as PlannedExchange;
  const starts = steps.flatMap(({ action }, position) =>
    action.kind === "send" || action.kind === "follow" ? position : [],
  );
  // A request's own variables are filled in while the response before it is still the latest.
  const usesWhile = (name: string, latest: number): Reference[] =>
    referencesIn(steps.slice((starts[latest] ?? steps.length) + 1, (starts[latest + 1] ?? steps.length) + 1)).filter(
      (use) => use.name === name,
    );
  const uses = [...usesWhile("response", index), ...usesWhile("previous", index + 1)];
  const checksStatus = checks.some(({ action }) => "status" in action);
  const checksLocation = checks.some(({ action }) =>
    partsOf(action).some(({ source }) => /^location$/i.test(source.text)),
  );
  const isStream = preparations.some(({ action }) => action.kind === "addEventLimit");
  return (scope, call) => [
    ...(checksStatus ? [] : [statusAmong(UNREMARKABLE)]),
    ...(isStream ? [stream()] : []),
    ...(checksLocation && call.method === "POST" ? [preferably(header("location", link(call, "location")))] : []),
    ...neededToFollow(exchanges[index + 1]?.request.action, scope, call),
    ...(uses.length > 0 ? [neededBy(uses, call)] : []),
  ];
}

/** Events, if the checks allow them, and otherwise lines of JSON. */
function stream(): Node {
  const event = allOf(atPath(["event"], oneOf(exactly("message"), any("String"))), atPath(["data"], any()));
  return oneOf(
    allOf(atPath(["headers", "content-type"], exactly(EVENT_STREAM)), atPath(["body"], each(event, 0))),
    header("content-type", preferably(exactly("application/x-ndjson")), false),
  );
}
