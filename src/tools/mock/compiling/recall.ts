import type { Segment } from "../../../json/path";
import { fingerprint, isScalar, type Json } from "../../../json/value";
import { Resolver } from "../../../plan/resolver";
import type { Exchange } from "../../../runtime/exchanges/exchange";
import type { Scope } from "../../../runtime/values/scope";
import type { Node } from "../../../template/bind/tree";
import type { MockRequest } from "../request";
import type { Expectations, Reply, SavedAt } from "../stub";

/** For each response of a contract that is being played: its place in the contract, and the fields that it saves. */
export type Played = Map<Exchange | undefined, { index: number; reply: Reply; saves: Map<string, string> }>;

/**
 * Keeps the variables that `bind` reads as they are now, with where each came from, so that it can be called for any caller.
 * If it reads neither a variable nor the request, it is called only once.
 */
export function recalling(
  { variables, definitions }: Scope,
  played: Played,
  bind: (resolver: Resolver, call: MockRequest) => Node[],
  readsRequest = true,
): Expectations {
  const samples = new Map<string, [Json | undefined, SavedAt?]>();
  const sampleOf = (name: string): [Json | undefined, SavedAt?] => {
    const [value, origin] = [variables.get(name), variables.originOf(name)];
    const source = origin && played.get(origin);
    if (!source || value === undefined) return [value];
    const isResponse = !isScalar(value) && "status" in value && "url" in value && "headers" in value;
    const places = isResponse ? [[]] : [...placesOf(fingerprint(value), source.reply, [])];
    const place = places.find((each) => each.at(-1) === source.saves.get(name)) ?? places[0];
    return [value, place && { exchange: source.index, place }];
  };
  let latest: Node[] | undefined;
  return (recall, call) => {
    if (latest && samples.size === 0) return latest;
    const get = (name: string): Json | undefined => {
      const [sample, saved] = samples.get(name) ?? sampleOf(name);
      samples.set(name, [sample, saved]);
      return sample === undefined || name === "env" ? sample : recall(sample, saved);
    };
    const nodes = bind(new Resolver({ get, keys: () => variables.keys() }, definitions), call);
    latest = readsRequest || samples.size > 0 ? undefined : nodes;
    return nodes;
  };
}

function* placesOf(print: string, value: Json, path: Segment[]): Generator<Segment[]> {
  // A header's digits are saved as text.
  if ([print, print.slice(1, -1)].includes(fingerprint(value))) yield path;
  else if (!isScalar(value))
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
      yield* placesOf(print, item, [...path, key]);
}
