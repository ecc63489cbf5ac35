import type { Segment } from "../../../json/path";
import { fingerprint, isScalar, type Json } from "../../../json/value";
import type { Exchange } from "../../../runtime/exchanges/exchange";
import { Scope } from "../../../runtime/values/scope";
import type { ScenarioVariables } from "../../../runtime/values/variables";
import { supportProject } from "../../../support/project";
import type { Node } from "../../../template/bind/tree";
import type { Call } from "../call";
import type { Promises, Reply, SavedAt } from "../lesson";

/** For each response of a contract that is being played: its place in the contract, and the fields that it saves. */
export type Played = Map<Exchange | undefined, { index: number; reply: Reply; saves: Map<string, string> }>;

/** Keeps the variables that `bind` reads as they are now, with where each came from, so that it can be called for any caller. */
export function recalling(
  { variables, definitions }: Scope,
  played: Played,
  bind: (scope: Scope, call: Call) => Node[],
): Promises {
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
  return (recall, call) => {
    const get = (name: string): Json | undefined => {
      const [sample, saved] = samples.get(name) ?? sampleOf(name);
      samples.set(name, [sample, saved]);
      return sample === undefined || name === "env" ? sample : recall(sample, saved);
    };
    return bind(
      new Scope(supportProject, { get, keys: () => variables.keys() } as ScenarioVariables, definitions),
      call,
    );
  };
}

function* placesOf(print: string, value: Json, path: Segment[]): Generator<Segment[]> {
  // A header's digits are saved as text.
  if ([print, print.slice(1, -1)].includes(fingerprint(value))) yield path;
  else if (!isScalar(value))
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
      yield* placesOf(print, item, [...path, key]);
}
