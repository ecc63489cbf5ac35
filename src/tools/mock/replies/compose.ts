import { childOf } from "../../../json/path";
import { asText, stringify } from "../../../json/print";
import { type Json, mapScalars } from "../../../json/value";
import type { Node } from "../../../template/bind/tree";
import { exampleOf } from "../../../template/example";
import { allOf, atPath, ofType } from "../../../template/ops/build";
import { isCredential } from "../matching/differences";
import type { MockRequest } from "../request";
import type { Reply } from "../stub";
import { absent } from "./constraints";

export interface ReplyOptions {
  call: MockRequest;
  /** The fields that the body should have, where its template leaves them open. */
  body?: Json;
  /** Fields of these names get the values of this serial number. */
  freshNames: Set<string>;
  serial: number;
}

/** The header that names a scenario, in a request and in its answer. */
export const CONTRACT_HEADER = "x-contract";
/** Stands in a link to a new thing, until that has an id. */
export const NEW_ID = "/new-id";
const IDENTIFIES = /^(?:_?id|uuid|guid)$/i;

/** A reply that keeps all the expectations, if there is one. */
export function replySatisfying(
  expectations: Node[],
  { call, body, freshNames, serial }: ReplyOptions,
): Reply | undefined {
  const root = allOf(...expectations, atPath(["headers"], ofType("Object")), absent("headers", CONTRACT_HEADER));
  const isFresh = (name: string): boolean =>
    freshNames.has(name) || IDENTIFIES.test(name) || isCredential(["headers", name]);
  const shift = (name: string): number => (serial > 0 && isFresh(name) ? serial - 1 : 0);
  const reply = exampleOf(root, { like: body === undefined ? undefined : { body }, shift }) as Reply | undefined;
  if (!reply || call.method !== "POST" || !stringify(reply).includes(NEW_ID)) return reply;
  const id = `/${encodeURIComponent(asText(childOf(reply.body, "id") ?? serial))}`;
  const like = mapScalars(reply, (value) => (typeof value === "string" ? value.replace(NEW_ID, id) : value)) as Json;
  return exampleOf(root, { like }) as Reply | undefined;
}
