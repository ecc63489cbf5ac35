import { JsonError } from "./error";
import { ExactNumber, readNumber } from "./number";
import { cameFromParseJson, DEFAULT_MAX_DEPTH } from "./parse";
import { formatPath, type Segment } from "./path";
import type { Json } from "./value";

/** Reads a JavaScript value as `JSON.stringify` would, but refuses what that would silently change. */
export function fromJs(value: unknown): Json {
  return cameFromParseJson(value) ? value : convert(value, []);
}

function convert(given: unknown, path: Segment[]): Json {
  if (given instanceof ExactNumber) return given;
  const value = hasToJson(given) ? given.toJSON() : given;
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return readNumber(String(value));
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag !== "Object" && tag !== "Array" && tag !== "Module") {
    const what = typeof value === "number" || value === undefined ? String(value) : `a ${tag}`;
    throw new JsonError(`${formatPath(path)} is ${what}, which JSON cannot hold`);
  }
  if (path.length >= DEFAULT_MAX_DEPTH) {
    throw new JsonError(`the value holds itself, or is nested past the limit of ${DEFAULT_MAX_DEPTH} levels`);
  }
  const inside = (item: unknown, segment: Segment): Json => {
    path.push(segment);
    const converted = convert(item, path);
    path.pop();
    return converted;
  };
  if (Array.isArray(value)) return Array.from(value, inside);
  const fields = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return Object.fromEntries(fields.map(([key, item]) => [key, inside(item, key)]));
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && value !== null && "toJSON" in value && typeof value.toJSON === "function";
}
