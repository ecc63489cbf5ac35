import { diagnose } from "./diagnose";
import type { JsonNumber } from "./number";
import { PLACEHOLDER, scan } from "./scan";
import type { Json, JsonObject } from "./value";

export const DEFAULT_MAX_DEPTH = 512;
/** What the call stack bears with room to spare. */
export const HIGHEST_MAX_DEPTH = 1024;

const parsedRoots = new WeakSet<object>();

/**
 * Reads strict JSON without rounding: a number that a double would alter becomes an `ExactNumber`.
 *
 * @throws {JsonError} for bad syntax, a repeated key, an empty text or nesting past `maxDepth` (512).
 */
export function parseJson(text: string, options: { maxDepth?: number } = {}): Json {
  const value = readJson(text, options.maxDepth ?? DEFAULT_MAX_DEPTH);
  if (typeof value === "object" && value !== null) parsedRoots.add(value);
  return value;
}

/** The same for a value that stays within this package, and so need not be recognised later. */
export function readJson(text: string, maxDepth: number): Json {
  const body = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  const scanned = scan(body, Math.min(maxDepth, HIGHEST_MAX_DEPTH));
  let root: Json[];
  try {
    root = [JSON.parse(scanned.text)];
  } catch {
    diagnose(body);
  }
  const { numbers, keys, mayRepeatKeys } = scanned;
  if ((mayRepeatKeys || numbers.length > 0) && finish(root, numbers) !== keys) diagnose(body);
  return root[0] as Json;
}

export function cameFromParseJson(value: unknown): value is Json {
  return parsedRoots.has(value as object);
}

/** Puts the swapped numbers back, and returns the number of keys. */
function finish(container: Json[] | JsonObject, numbers: readonly JsonNumber[]): number {
  let keys = 0;
  if (Array.isArray(container)) {
    for (let index = 0; index < container.length; index++) {
      const item = container[index];
      if (typeof item === "object" && item !== null) keys += finish(item as JsonObject, numbers);
      else if (typeof item === "number" && item <= PLACEHOLDER) container[index] = numbers[PLACEHOLDER - item] as Json;
    }
    return keys;
  }
  for (const key in container) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for-in, but not Object.hasOwn.
    if (!Object.prototype.hasOwnProperty.call(container, key)) continue;
    const item = container[key];
    keys++;
    if (typeof item === "object" && item !== null) keys += finish(item as JsonObject, numbers);
    else if (typeof item === "number" && item <= PLACEHOLDER) container[key] = numbers[PLACEHOLDER - item] as Json;
  }
  return keys;
}

/** Undefined for a text that is not JSON. */
export function jsonIn(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}
