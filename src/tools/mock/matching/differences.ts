import type { Segment } from "../../../json/path";
import { fieldOf, fingerprint, isObject, isScalar, type Json, typeOf } from "../../../json/value";
import { isCredentialName } from "../../../text/credentials";
import type { Parts } from "../request";

/** One way in which a request or a reply departs from a sample. */
export interface RequestDifference {
  kind: "value" | "type" | "missing" | "extra";
  at: Segment[];
  from?: Json;
  to?: Json;
}

export function differencesBetween(
  from: Json | undefined,
  to: Json | undefined,
  at: Segment[] = [],
  differences: RequestDifference[] = [],
): RequestDifference[] {
  if (from === to) return differences;
  if (from === undefined || to === undefined)
    differences.push({ kind: to === undefined ? "missing" : "extra", at, from, to });
  else if (typeOf(from) !== typeOf(to)) differences.push({ kind: "type", at, from, to });
  else if (isObject(from) && isObject(to)) {
    for (const key of new Set([...Object.keys(from), ...Object.keys(to)]))
      differencesBetween(fieldOf(from, key), fieldOf(to, key), [...at, key], differences);
  } else if (Array.isArray(from) && Array.isArray(to)) {
    if (from.length !== to.length) differences.push({ kind: "value", at, from, to });
    // Further items need only be like the last one.
    for (const [index, item] of from.length > 0 ? to.entries() : []) {
      if (index < from.length) differencesBetween(from[index], item, [...at, index], differences);
      else
        differences.push(
          ...differencesBetween(from.at(-1), item, [...at, index]).filter(({ kind }) => kind !== "value"),
        );
    }
  } else if (isScalar(from) && fingerprint(from) !== fingerprint(to)) differences.push({ kind: "value", at, from, to });
  return differences;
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
export function differencesInRequest(sample: Parts, actual: Parts): RequestDifference[] {
  const isAsked = (name: string): boolean => Object.hasOwn(sample.headers, name) || isCredential(["headers", name]);
  const headers = Object.fromEntries(Object.entries(actual.headers).filter(([name]) => isAsked(name)));
  return differencesBetween(sample, { ...actual, headers });
}
