const LONGEST_COMPARED = 300;

/** The candidate that `word` is most likely a typo of. `tolerance` is the share of it that may be wrong. */
export function nearest(word: string, candidates: Iterable<string>, tolerance = 0.4): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const { distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  let best: string | undefined;
  let fewestEdits = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    const longer = Math.max(word.length, candidate.length);
    const allowed = longer > 3 ? Math.max(2, longer * tolerance) : longer / 3;
    if (edits <= allowed && edits < fewestEdits) [best, fewestEdits] = [candidate, edits];
  }
  return best;
}

/** The shortest candidate that begins with `word`, or else the nearest. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  const all = [...candidates].sort((left, right) => left.length - right.length);
  const isShortFor = (candidate: string): boolean =>
    word.length > 2 && candidate.toLowerCase().startsWith(word.toLowerCase());
  return all.find(isShortFor) ?? nearest(word, all);
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const suggestion = suggest(word, candidates);
  return suggestion === undefined ? undefined : `Did you mean ${suggestion}?`;
}
