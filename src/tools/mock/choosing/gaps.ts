import type { Segment } from "../../../json/path";
import { fieldOf, fingerprint, isObject, isScalar, type Json, typeOf } from "../../../json/value";
import { isCredentialName } from "../../../text/credentials";
import type { Parts } from "../call";

/** One way in which a request or a reply departs from a sample. */
export interface Gap {
  kind: "value" | "type" | "missing" | "extra";
  at: Segment[];
  from?: Json;
  to?: Json;
}

export function gapsBetween(from: Json | undefined, to: Json | undefined, at: Segment[] = [], gaps: Gap[] = []): Gap[] {
  if (from === to) return gaps;
  if (from === undefined || to === undefined) gaps.push({ kind: to === undefined ? "missing" : "extra", at, from, to });
  else if (typeOf(from) !== typeOf(to)) gaps.push({ kind: "type", at, from, to });
  else if (isObject(from) && isObject(to)) {
    for (const key of new Set([...Object.keys(from), ...Object.keys(to)]))
      gapsBetween(fieldOf(from, key), fieldOf(to, key), [...at, key], gaps);
  } else if (Array.isArray(from) && Array.isArray(to)) {
    if (from.length !== to.length) gaps.push({ kind: "value", at, from, to });
    // Further items need only be like the last one.
    for (const [index, item] of from.length > 0 ? to.entries() : []) {
      if (index < from.length) gapsBetween(from[index], item, [...at, index], gaps);
      else gaps.push(...gapsBetween(from.at(-1), item, [...at, index]).filter(({ kind }) => kind !== "value"));
    }
  } else if (isScalar(from) && fingerprint(from) !== fingerprint(to)) gaps.push({ kind: "value", at, from, to });
  return gaps;
}

const credentialNames = new Map<Segment | undefined, boolean>();
const MOST_NAMES = 1000;

export function isCredential([part, name]: Segment[]): boolean {
  if (part !== "headers") return part === "cookies";
  if (credentialNames.size > MOST_NAMES) credentialNames.clear();
  if (!credentialNames.has(name)) credentialNames.set(name, isCredentialName(String(name)));
  return credentialNames.get(name) === true;
}

/** Every client adds headers of its own, so only a credential that is added counts. */
export function gapsInRequest(sample: Parts, actual: Parts): Gap[] {
  const isAsked = (name: string): boolean => Object.hasOwn(sample.headers, name) || isCredential(["headers", name]);
  const headers = Object.fromEntries(Object.entries(actual.headers).filter(([name]) => isAsked(name)));
  return gapsBetween(sample, { ...actual, headers });
}
