const LONGEST_COMPARED = 300;

/** The candidate that `word` is most likely a slip for. `tolerance` is the share of it that may be wrong. */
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

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const all = [...candidates].sort((left, right) => left.length - right.length);
  const isShortFor = (candidate: string): boolean =>
    word.length > 2 && candidate.toLowerCase().startsWith(word.toLowerCase());
  const suggestion = all.find(isShortFor) ?? nearest(word, all);
  return suggestion === undefined ? undefined : `Did you mean ${suggestion}?`;
}
