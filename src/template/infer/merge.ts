import { ANY, isGap, isWordy, joined, type Part } from "./parts";

/** A time of day, a word with digits all through it, a number, a word, white space, or any other character. */
const TOKEN =
  /\d+:\d\d:\d\d(?:\.\d+)?(?:\s[AP]M)?|\p{L}*\d+\p{L}+\d[\p{L}\d]*|\d+(?:\.\d+)*(?:e[+-]\d+)?|\p{L}+|\s+|./gsu;
/** In each, a pattern accepts all that the one before it does. */
const LADDERS = [
  ["\\d+", "[\\d.]+", "[\\d.e+-]+"],
  ["\\d+", "[0-9a-f]+", "[0-9a-z]+", "[\\w-]+", "[\\w+/-]+"],
];
const MOST_EDITS = 2000;

/** The narrowest parts that fit whatever either of these fits. */
export function mergeParts(left: Part[], right: Part[]): Part[] {
  const [before, after] = [tokensOf(left), tokensOf(right)];
  const merged = joined(before.length === after.length ? pairwise(before, after) : aligned(before, after));
  // What little two texts share between their differences is chance.
  const isChance = (part: Part, index: number): boolean =>
    typeof part === "string" && !isWordy(part) && merged[index - 1] === ANY && merged[index + 1] === ANY;
  return joined(merged.filter((part, index) => !isChance(part, index)));
}

function tokensOf(parts: Part[]): Part[] {
  return parts.flatMap((part): Part[] => (typeof part === "string" ? (part.match(TOKEN) ?? []) : [part]));
}

function isSame(left: Part, right: Part): boolean {
  return typeof left === "string" ? left === right : JSON.stringify(left) === JSON.stringify(right);
}

function aligned(before: Part[], after: Part[]): Part[] {
  const { diffArrays } = require("diff") as typeof import("diff");
  const changes = diffArrays(before, after, { comparator: isSame, maxEditLength: MOST_EDITS });
  if (!changes) return [ANY];
  return changes.flatMap(({ value, added, removed }, index) => {
    if (!added && !removed) return value;
    if (added && changes[index - 1]?.removed) return [];
    const next = changes[index + 1];
    return next?.added && next.value.length === value.length ? pairwise(value, next.value) : [ANY];
  });
}

function pairwise(before: Part[], after: Part[]): Part[] {
  return before.map((token, index) => mergeTokens(token, after[index] as Part));
}

function mergeTokens(left: Part, right: Part): Part {
  if (isSame(left, right)) return left;
  const pair = [left, right];
  const gap = pair.find(isGap);
  if (gap && pair.some((token) => fits(token, gap.pattern))) return gap;
  // Two plain words have no pattern in common that a reader would thank us for.
  for (const ladder of gap ? LADDERS : LADDERS.slice(0, 1)) {
    const rungs = pair.map((token) => ladder.findIndex((rung) => fits(token, rung) || anyLength(token) === rung));
    if (!rungs.includes(-1)) return { pattern: ladder[Math.max(...rungs)] as string };
  }
  const pattern = gap && anyLength(gap);
  return pattern && pair.every((token) => fits(token, pattern) || anyLength(token) === pattern) ? { pattern } : ANY;
}

function fits(token: Part, pattern: string): boolean {
  return typeof token === "string" && new RegExp(`^(?:${pattern})$`, "s").test(token);
}

function anyLength(token: Part): string | undefined {
  return isGap(token) && token !== ANY ? token.pattern.replace(/\{[1-9][\d,]*\}/g, "+") : undefined;
}
