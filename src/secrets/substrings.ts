export interface Found<Value> {
  start: number;
  end: number;
  value: Value;
}

/** A shorter text is found only as a whole word, or "a" would be found in every message. */
export const SHORTEST_SUBSTRING = 5;

const MULTIPLIER = 0x01000193;

const extend = (hash: number, code: number): number => (Math.imul(hash, MULTIPLIER) + code) | 0;

function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = extend(hash, text.charCodeAt(at));
  return hash;
}

/** The hash of each start of the text. Two of them give the hash of any part, in constant time. */
function prefixHashes(text: string): Int32Array {
  const hashes = new Int32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) hashes[at + 1] = extend(hashes[at] as number, text.charCodeAt(at));
  return hashes;
}

function multiplierToThe(exponent: number): number {
  let power = 1;
  for (let step = 0; step < exponent; step++) power = Math.imul(power, MULTIPLIER);
  return power;
}

function isAlphanumeric(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return (code >= 48 && code <= 57) || (code >= 65 && code <= 90) || (code >= 97 && code <= 122);
}

/**
 * Finds any of many texts in one pass, by the Rabin-Karp method. One regular expression for all of them is too slow for
 * thousands of texts, and cannot hold a long one.
 */
export class SubstringSearch<Value> {
  private readonly values = new Map<string, Value>();
  private readonly hashes = new Set<number>();
  /** By the hash of a text's first characters: the lengths of the texts that begin so, longest first. */
  private readonly lengths = new Map<number, { length: number; power: number }[]>();
  private hasShortTexts = false;

  add(text: string, value: Value): void {
    if (text === "" || this.values.has(text)) return;
    this.values.set(text, value);
    const { length } = text;
    if (length < SHORTEST_SUBSTRING) {
      this.hasShortTexts = true;
      return;
    }
    this.hashes.add(hashOf(text, 0, length));
    const key = hashOf(text, 0, SHORTEST_SUBSTRING);
    const known = this.lengths.get(key) ?? [];
    if (known.some((other) => other.length === length)) return;
    known.push({ length, power: multiplierToThe(length) });
    known.sort((left, right) => right.length - left.length);
    this.lengths.set(key, known);
  }

  /** From left to right, with no overlap. Of those that begin at one place, the longest wins. */
  find(text: string): Found<Value>[] {
    const found: Found<Value>[] = [];
    let prefixes: Int32Array | undefined;
    const longMatchEnd = (start: number): number => {
      if (start + SHORTEST_SUBSTRING > text.length) return 0;
      const candidates = this.lengths.get(hashOf(text, start, start + SHORTEST_SUBSTRING));
      if (!candidates) return 0;
      prefixes ??= prefixHashes(text);
      for (const { length, power } of candidates) {
        const end = start + length;
        if (end > text.length) continue;
        const hash = ((prefixes[end] as number) - Math.imul(prefixes[start] as number, power)) | 0;
        if (this.hashes.has(hash) && this.values.has(text.slice(start, end))) return end;
      }
      return 0;
    };
    for (let start = 0; start < text.length; start++) {
      const end = longMatchEnd(start) || this.shortMatchEnd(text, start);
      if (end === 0) continue;
      found.push({ start, end, value: this.values.get(text.slice(start, end)) as Value });
      start = end - 1;
    }
    return found;
  }

  private shortMatchEnd(text: string, start: number): number {
    if (!this.hasShortTexts || isAlphanumeric(text, start - 1)) return 0;
    for (let end = Math.min(start + SHORTEST_SUBSTRING - 1, text.length); end > start; end--)
      if (!isAlphanumeric(text, end) && this.values.has(text.slice(start, end))) return end;
    return 0;
  }
}
