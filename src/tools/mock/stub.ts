import type { Contract } from "../../contract/contract";
import type { Json, JsonObject } from "../../json/value";
import type { PlannedExchange } from "../../plan/plan";
import type { Node } from "../../template/bind/tree";
import type { MockRequest } from "./request";

/** A response as one value, so that one template can hold all that is promised of it. */
export type Reply = {
  status: number;
  reason?: string;
  headers: JsonObject;
  cookies?: JsonObject;
  /** At most one of these three. `bytes` is in base64. */
  body?: Json;
  text?: string;
  bytes?: string;
};

/** Gives a variable the value that it has for this caller. `sample` is the one that it had when the contract was played. */
export type Recall = (sample: Json, saved?: SavedAt) => Json;

/** Where a variable was taken from: the index of an exchange in its contract, and a place in that reply. */
export interface SavedAt {
  exchange: number;
  place: (string | number)[];
}

/** All that an exchange expects, as templates of a `Reply`. They are bound anew, with the caller's values. */
export type Expectations = (recall: Recall, call: MockRequest) => Node[];

/** One request of a contract with a reply that passes its checks, from playing the contract in memory. */
export interface Stub {
  contract: Contract;
  exchange: PlannedExchange;
  /** The segments of its path, with `ANY` for each parameter. */
  pattern: string[];
  /** The exchanges before it in its contract. */
  earlier: Stub[];
  call: MockRequest;
  reply: Reply;
  /** About the size of any reply from it. */
  bytes: number;
  expectations: Expectations;
  /** Stubs with the same key answer alike. */
  key: string;
  /** The fields of the reply that get a new value each time, and the values that they got in `reply`. */
  freshNames: Set<string>;
  fresh: string[];
  /** Values that stood for what the mock cannot know, such as `${random.uuid}`. */
  placeholders: string[];
  /** Values in `reply` that may be sent only as the caller's own. */
  confidential: string[];
  readsClock: boolean;
  readsItself: boolean;
}

/** A request that the mock has answered. */
export interface RequestLogEntry {
  time: number;
  call: MockRequest;
  reply: Reply;
  bytes: number;
}

export const isRefusal = ({ status }: Reply): boolean => status >= 400 || status === 304;
export const isNotFound = ({ reply }: Stub): boolean => reply.status === 404 || reply.status === 410;

/** The values of a stub's request that differ from one run to the next. */
export function markersOf({ earlier, placeholders }: Stub): string[] {
  return [...earlier.flatMap(({ fresh }) => fresh), ...placeholders];
}

/** No segment of a path can be this. */
export const ANY = "/";

export function isOnRoute({ pattern, call }: Stub, { method, parts: { path } }: MockRequest): boolean {
  return (
    method === call.method &&
    path.length === pattern.length &&
    pattern.every((each, at) => each === ANY || each === path[at])
  );
}
