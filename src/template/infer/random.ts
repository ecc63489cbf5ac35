import { hints } from "./names";
import { type Part, splitParts } from "./parts";

/** The shortest run that is taken for random. A field that is named like an id needs less proof. */
const SHORTEST = { plain: 16, hex: 12, digits: 15, inId: 6, digitsInId: 8 };
/** As in "cus_…" and "sha512-…". */
const PREFIX = /^(?:[a-z]{2,}\d*[_-])+/;
const WORD = /[A-Z]?[a-z]{3,}|[A-Z]{4,}/g;

/** A whole text in Base64, which is the only place where a slash may belong to a random value. */
export function base64Form(text: string): Part[] | undefined {
  const prefix = PREFIX.exec(text)?.[0] ?? "";
  const encoded = text.slice(prefix.length);
  const bare = encoded.replace(/=+$/, "");
  const isMixed = /[a-z]/.test(bare) && /[A-Z]/.test(bare);
  if (encoded.length % 4 !== 0 || bare.length < SHORTEST.plain || !isMixed || !looksRandom(bare)) return undefined;
  // An address has words between its slashes.
  if (bare === encoded && /(?:^|\/)[a-z]{3,}\//.test(bare)) return undefined;
  if (isEncodedProse(encoded)) return undefined;
  return [prefix, { pattern: `[\\w+/-]{${bare.length}}` }, encoded.slice(bare.length)];
}

/** A run of letters, digits, hyphens and underscores, in whole or in part. */
export function wordForm(word: string, key: string): Part[] | undefined {
  const isId = hints(key, "id");
  const prefix = PREFIX.exec(word)?.[0] ?? "";
  const rest = word.slice(prefix.length);
  const isMixed = /[a-z]/.test(rest) && /[A-Z]/.test(rest) && /[_-]/.test(rest);
  if (isMixed && rest.length >= SHORTEST.plain && looksRandom(rest)) {
    return [prefix, { pattern: `[\\w-]{${rest.length}}` }];
  }
  return splitParts([word], /[A-Za-z\d]{6,}/g, (run) => {
    const pattern = runPattern(run, isId);
    return pattern === undefined ? undefined : [{ pattern }];
  });
}

function runPattern(run: string, isId: boolean): string | undefined {
  const { length } = run;
  if (new Set(run).size < 3) return undefined;
  if (/^\d+$/.test(run)) {
    if (length >= SHORTEST.digits) return length > 20 ? `[0-9a-f]{${length}}` : `\\d{${SHORTEST.digits},}`;
    return isId && length >= SHORTEST.digitsInId ? "\\d+" : undefined;
  }
  if (/^(?:[\da-f]+|[\dA-F]+)$/.test(run) && /\d/.test(run) && length >= (isId ? SHORTEST.inId : SHORTEST.hex)) {
    return `${/[a-f]/.test(run) ? "[0-9a-f]" : "[0-9A-F]"}{${length}}`;
  }
  if (length < (isId ? SHORTEST.inId : SHORTEST.plain) || !looksRandom(run) || isEncodedProse(run)) return undefined;
  return `${/[a-z]/.test(run) ? (/[A-Z]/.test(run) ? "[\\w-]" : "[0-9a-z]") : "[A-Z0-9]"}{${length}}`;
}

/** Random text has digits all through it, or few letters in runs that could be said aloud. */
function looksRandom(text: string): boolean {
  const mixings = text.match(/\d(?=[A-Za-z])|[A-Za-z](?=\d)/g)?.length ?? 0;
  const isSayable = (word: string): boolean => /[aeiouy]/i.test(word) && !/[^aeiouy]{5}/i.test(word);
  const said = (text.match(WORD) ?? []).filter(isSayable).join("").length / text.replace(/[\W_]/g, "").length;
  if (/[a-z]/.test(text) && /[A-Z]/.test(text)) return said < 0.5 || (mixings >= 3 && said < 0.7);
  return mixings >= 4 || (mixings >= 2 && (said < 0.5 || text.length >= 24));
}

/** Base64 of plain words is as steady as the words are. */
function isEncodedProse(encoded: string): boolean {
  const decoded = Buffer.from(encoded, "base64").toString("latin1");
  return encoded.length % 4 === 0 && /^[ -~\n]+$/.test(decoded) && !/\d.*\d.*\d.*\d/s.test(decoded);
}
