import type { Contract } from "../../contract/contract";
import type { Json, JsonObject } from "../../json/value";
import type { Node } from "../../template/bind/tree";
import type { Call } from "./call";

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

/** All that an exchange promises, as templates of a `Reply`. They are bound anew, with the caller's values. */
export type Promises = (recall: Recall, call: Call) => Node[];

/** One exchange of a contract, as it went when the contract was played in memory. */
export interface Lesson {
  contract: Contract;
  /** The path and query as they are written, unless they come from a link. */
  address?: string;
  /** The exchanges before it in its contract. */
  earlier: Lesson[];
  call: Call;
  reply: Reply;
  /** About the size of any reply from it. */
  bytes: number;
  promises: Promises;
  /** Two lessons with the same key teach the same. */
  key: string;
  /** The fields of the reply that get a new value each time, and the values that they got in `reply`. */
  freshNames: Set<string>;
  fresh: string[];
  /** Values that stood for what the mock cannot know, such as `${random.uuid}`. */
  standIns: string[];
  /** Values in `reply` that may be sent only as the caller's own. */
  confidential: string[];
  readsClock: boolean;
  readsItself: boolean;
}

/** A request that the mock has answered. */
export interface Happening {
  time: number;
  call: Call;
  reply: Reply;
  bytes: number;
}

export const isRefusal = ({ status }: Reply): boolean => status >= 400 || status === 304;

/** The values of a lesson's request that differ from one run to the next. */
export function markersOf({ earlier, standIns }: Lesson): string[] {
  return [...earlier.flatMap(({ fresh }) => fresh), ...standIns];
}
