import { nearest } from "../text/suggest";

export const normalizeName = (name: string): string => name.toLowerCase().replace(/[_-]/g, "");
const sorted = (name: string): string => [...name].sort().join("");

/** As `line1` and `line2` are. */
function isSibling(one: string, other: string): boolean {
  return one.replace(/\d+/g, "") === other.replace(/\d+/g, "");
}

/** The same but for case and separators, or for one letter, or for two that are swapped. */
export function isOneEditFrom(key: string, name: string): boolean {
  const [one, other] = [normalizeName(key), normalizeName(name)];
  if (one === other) return true;
  if (isSibling(one, other) || Math.max(one.length, other.length) < 4) return false;
  let at = 0;
  while (one[at] === other[at]) at++;
  const restsAgree = (skip: number, otherSkip: number): boolean => one.slice(at + skip) === other.slice(at + otherSkip);
  const isSwap = one[at] === other[at + 1] && one[at + 1] === other[at] && restsAgree(2, 2);
  return isSwap || restsAgree(1, 1) || restsAgree(1, 0) || restsAgree(0, 1);
}

/** Few typos are in the first letter, and "data" is only two edits from "meta". */
export function isMistypedParent(key: string, name: string): boolean {
  if (normalizeName(key)[0] !== normalizeName(name)[0]) return key.length > 4 && isOneEditFrom(key, name);
  return !isSibling(key, name) && nearest(name, [key], 0.25) !== undefined;
}

/** "tag" beside "tags" and "user_id" beside "userId" may be other fields, but "pasword" is none. */
export function isTypoOf(key: string, name: string): boolean {
  if (key.length < 7 || normalizeName(key) === normalizeName(name) || !isOneEditFrom(key, name)) return false;
  return key.length === name.length ? sorted(key) === sorted(name) : key[0] === name[0] && key.at(-1) === name.at(-1);
}

/** As `rolle` is for `role`. A plural or another first letter makes another word: `tags` and `tag`, `role` and `hole`. */
export function isLikelyTypo(written: string, key: string): boolean {
  const [one, other] = [normalizeName(written), normalizeName(key)];
  if (one === other) return true;
  if (!isOneEditFrom(key, written) || one[0] !== other[0] || one.startsWith(other) || other.startsWith(one))
    return false;
  return one.length !== other.length || one.length >= 7 || sorted(one) === sorted(other);
}
