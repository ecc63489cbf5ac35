import { fieldOf, isObject, type Json } from "./value";

/** A key or an index. */
export type Segment = string | number;

const PLAIN_KEY = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const SEGMENT = /\.([\p{L}\p{N}_$@-]+)|\[(0|-?[1-9]\d*)\]|\['([^'\\]*)'\]|\["([^"\\]*)"\]/uy;

export function formatSegment(segment: Segment): string {
  if (typeof segment === "number") return `[${segment}]`;
  if (PLAIN_KEY.test(segment)) return `.${segment}`;
  const escaped = JSON.stringify(segment).slice(1, -1);
  return `['${escaped.replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}']`;
}

export function formatPath(segments: readonly Segment[]): string {
  let path = "$";
  for (const segment of segments) path += formatSegment(segment);
  return path;
}

/** Reads `.a[0]['b.c']`. Undefined for anything richer. */
export function parseSegments(text: string): Segment[] | undefined {
  const segments: Segment[] = [];
  SEGMENT.lastIndex = 0;
  while (SEGMENT.lastIndex < text.length) {
    const found = SEGMENT.exec(text);
    if (!found) return undefined;
    segments.push(found[1] ?? found[3] ?? found[4] ?? Number(found[2]));
  }
  return segments;
}

export function childOf(value: Json | undefined, segment: Segment): Json | undefined {
  if (typeof segment === "number") return Array.isArray(value) ? value.at(segment) : undefined;
  return isObject(value) ? fieldOf(value, segment) : undefined;
}

export function valueAt(root: Json | undefined, segments: readonly Segment[]): Json | undefined {
  let value = root;
  for (const segment of segments) value = childOf(value, segment);
  return value;
}

/** How many of the leading segments exist. */
export function existingDepth(root: Json, segments: readonly Segment[]): number {
  let value: Json | undefined = root;
  const firstMissing = segments.findIndex((segment) => {
    value = childOf(value, segment);
    return value === undefined;
  });
  return firstMissing < 0 ? segments.length : firstMissing;
}
