import { canonicalNumber, ExactNumber, isNumber, type JsonNumber, toDouble } from "./number";

export type Scalar = null | boolean | string | JsonNumber;

/** A JSON value whose numbers keep their digits. */
export type Json = Scalar | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

export function isScalar(value: Json): value is Scalar {
  return typeof value !== "object" || value === null || value instanceof ExactNumber;
}

export function typeOf(value: Json | undefined): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : isNumber(value) ? "number" : typeof value;
}

/** Never an inherited property such as `constructor`. */
export function fieldOf(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

export function mapScalars(value: Json, change: (scalar: Scalar) => unknown): unknown {
  if (isScalar(value)) return change(value);
  if (Array.isArray(value)) return value.map((item) => mapScalars(item, change));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapScalars(item, change)]));
}

/** For users' code: `4.0` becomes `4`, and only numbers that would lose value stay exact. */
export function toPlain(value: Json): Json {
  return mapScalars(value, (scalar) => (isNumber(scalar) ? (toDouble(scalar) ?? scalar) : scalar)) as Json;
}

/** Two values have the same fingerprint exactly when they are equal. */
export function fingerprint(value: Json): string {
  if (isNumber(value)) return canonicalNumber(value);
  if (isScalar(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  const fields = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${fingerprint(item)}`);
  return `{${fields.sort().join()}}`;
}
