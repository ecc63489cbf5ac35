import type { Segment } from "../../../json/path";
import { childOf, valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { isObject, isScalar } from "../../../json/value";
import type { Node } from "../../../template/bind/tree";
import { allOf, anything } from "../../../template/ops/build";
import { nodesAt } from "../../../template/ops/inspect";
import { addTo, groupBy } from "../../../text/group-by";
import { fieldsOf } from "../fields";
import { plainName } from "../replies/substitute";
import type { RouteTree } from "../route-tree";
import type { Stub } from "../stub";
import { ANY } from "../stub";

/** How one contract shows a row: the stub, and where the row or the list of rows stands in its body. */
export interface View {
  stub: Stub;
  at: Segment[];
  /** The template of one row. Undefined if the response has none, as after a DELETE. */
  template?: Node;
}

/** A path that the contracts treat as a list of things, each with a key. */
export interface Collection {
  pattern: string[];
  /** The field whose value ends a row's own path. */
  key: string;
  /** By the method and whether it is on a row's own path: "GET", "POST", "GET row", "PATCH row" and so on. */
  operations: Map<string, View[]>;
  /** Every stub on its path or below it, with the errors. */
  stubs: Stub[];
  /** Some scenario deletes a row in its clean-up. */
  isCleanedUp: boolean;
}

const LIST_NAME =
  /^(?:data|items|results|records|rows|content|values?|entries|list|hits|nodes|elements|objects|docs)$/i;
const NOT_THE_LIST = /^(?:errors|warnings|links|included|facets)$/i;

/** The values at most two objects deep, the outermost first. */
function* placesIn(value: Json | undefined, at: Segment[] = []): Generator<[Segment[], Json]> {
  const level: [Segment[], Json][] = value === undefined ? [] : [[at, value]];
  for (const [path, each] of level) {
    yield [path, each];
    if (isObject(each) && path.length < 2)
      for (const [key, item] of Object.entries(each)) level.push([[...path, key], item]);
  }
}

const templateAt = ({ exchange }: Stub, at: Segment[]): Node[] =>
  exchange.response.body ? nodesAt(exchange.response.body, at, ({ kind }) => kind !== "not" && kind !== "oneOf") : [];

/** A GET that promises an `Each` of objects, bare or in an envelope. A thing that merely has a list has an id of its own. */
function listViewOf(stub: Stub): View | undefined {
  const { call, pattern, reply } = stub;
  if (call.method !== "GET" || pattern.at(-1) === ANY || childOf(reply.body, "id") !== undefined) return undefined;
  const views = [...placesIn(reply.body)].flatMap(([at, value]): View[] => {
    const lists = Array.isArray(value) && !NOT_THE_LIST.test(String(at.at(-1))) ? templateAt(stub, at) : [];
    const rows = lists.flatMap((node) => (node.kind === "each" && fieldsOf(node.inner).length > 0 ? node.inner : []));
    const isOfThing = at.length > 0 && childOf(valueAt(reply.body, at.slice(0, -1)), "id") !== undefined;
    return rows.length > 0 && !isOfThing ? [{ stub, at, template: allOf(...rows) }] : [];
  });
  const isNamed = ({ at }: View): boolean =>
    at.length === 0 || LIST_NAME.test(String(at.at(-1))) || plainName(at.at(-1)) === plainName(pattern.at(-1));
  return views.find(isNamed) ?? (views.length === 1 ? views[0] : undefined);
}

/** Where a body has this value, as the path of an object and one of its fields. */
function placeOfKey(body: Json | undefined, key: string): { at: Segment[]; field: string } | undefined {
  const fields = [...placesIn(body)].flatMap(([at, value]) =>
    isObject(value) && at.length < 2
      ? Object.keys(value).flatMap((field) =>
          isScalar(value[field] ?? null) && asText(value[field] ?? null) === key ? { at, field } : [],
        )
      : [],
  );
  return fields.find(({ field, at }) => field === "id" && at.length === fields[0]?.at.length) ?? fields[0];
}

function rowViewOf(stub: Stub, key: string, known: Set<string>): View {
  const score = ([, value]: [Segment[], Json]): number =>
    isObject(value) ? Object.keys(value).filter((name) => known.has(name)).length + (key in value ? 0.5 : 0) : 0;
  const places = [...placesIn(stub.reply.body)].filter((place) => score(place) > 0);
  // An object within the row, such as its owner, may share its names. So the outermost that has the key is the row.
  const [at] =
    places.find(([, value]) => childOf(value, key) !== undefined) ??
    places.sort((a, b) => score(b) - score(a))[0] ??
    [];
  return at ? viewAt(stub, at) : { stub, at: [] };
}

export function viewAt(stub: Stub, at: Segment[]): View {
  return { stub, at, template: allOf(anything(), ...templateAt(stub, at).slice(0, at.length === 0 ? 1 : undefined)) };
}

/** Finds the collections among the stubs that are served. */
export function collectionsOf(served: Stub[], cleanUps: RouteTree<unknown>): Collection[] {
  const stubs = [...new Map(served.map((stub) => [stub.key, stub])).values()].filter(
    ({ exchange, confidential, call }) =>
      confidential.length === 0 &&
      call.parts.operation === undefined &&
      (exchange.route || !/^(?:next|prev)/.test(call.parts.path.at(-1) ?? "")),
  );
  const idOf = (pattern: string[]): string => pattern.join("\0");
  const successes = stubs.filter(({ reply }) => reply.status < 300);
  const byPattern = groupBy(successes, ({ pattern }) => idOf(pattern));
  const below = new Map<string, Stub[]>();
  for (const stub of stubs)
    for (let length = 1; length <= stub.pattern.length; length++)
      addTo(below, idOf(stub.pattern.slice(0, length)), stub);

  return [...byPattern].flatMap(([id, own]): Collection[] => {
    const { pattern } = own[0] as Stub;
    const depth = pattern.length;
    const all = below.get(id) ?? [];
    const lists = own.flatMap((stub) => (stub.exchange.route && listViewOf(stub)) || []);
    const deeper = all.filter((stub) => stub.pattern.length > depth && stub.reply.status < 300);
    const keyIn = (source: Stub | undefined, stub: Stub): string | undefined =>
      placeOfKey(source?.reply.body, stub.call.parts.path[depth] as string)?.field;
    const creatorOf = (stub: Stub): Stub | undefined =>
      stub.earlier.findLast((each) => each.call.method === "POST" && idOf(each.pattern) === id && keyIn(each, stub));
    const madeKey = deeper
      .filter((stub) => stub.pattern[depth] === ANY)
      .map((stub) => keyIn(creatorOf(stub), stub))
      .find(Boolean);
    if (pattern.at(-1) === ANY || (lists.length === 0 && madeKey === undefined)) return [];

    const listed = new Set(lists.flatMap(({ template }) => fieldsOf(template as Node).map(({ key }) => key)));
    const ofRows = deeper.filter((stub) => stub.pattern.length === depth + 1);
    const readKey = ofRows
      .map((stub) => (stub.call.method === "GET" ? keyIn(stub, stub) : undefined))
      .find((field) => field && listed.has(field));
    const key = madeKey ?? readKey ?? "id";
    // A fixed segment is a row's key only if the row says so. Otherwise it is another route, such as /products/featured.
    const isOfRow = (stub: Stub): boolean => stub.pattern[depth] === ANY || keyIn(stub, stub) === key;
    const writes = [...own, ...ofRows].flatMap(({ call }) =>
      isObject(call.parts.body) ? Object.keys(call.parts.body) : [],
    );
    const operations = new Map<string, View[]>(lists.length > 0 ? [["GET", lists]] : []);
    for (const stub of [...own.filter(({ call }) => call.method === "POST"), ...ofRows.filter(isOfRow)]) {
      const { method } = stub.call;
      const isOnRow = stub.pattern.length > depth;
      if (!isOnRow || ["GET", "PUT", "PATCH", "DELETE"].includes(method))
        addTo(operations, isOnRow ? `${method} row` : method, rowViewOf(stub, key, new Set([...listed, ...writes])));
    }
    return [
      { pattern, key, operations, stubs: all, isCleanedUp: cleanUps.find(["DELETE", ...pattern, ANY]).length > 0 },
    ];
  });
}

/** The row in a view's sample reply. */
export function sampleRowOf({ stub, at, template }: View): JsonObject | undefined {
  const value = template && valueAt(stub.reply.body, at);
  const row = Array.isArray(value) ? value[0] : value;
  return isObject(row) ? row : undefined;
}
