/** The words of a name in any style: "device" and "IDs" for `deviceIDs`. */
export function wordsOf(name: string): string[] {
  return name.replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** "device ids" for both `deviceIDs` and `device_ids`. */
export function lowerCaseWords(name: string): string {
  return wordsOf(name).join(" ").toLowerCase();
}

export function capitalised(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** `name` if it is free, or else the first free one of `name2`, `name3` and so on. `numbered` spells those another way. */
export function freeName(
  name: string,
  isTaken: (candidate: string) => boolean,
  numbered = (number: number): string => `${name}${number}`,
): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++) candidate = numbered(number);
  return candidate;
}

export function camelCase(text: string): string {
  return wordsOf(text)
    .map((word, index) => (index === 0 ? word.toLowerCase() : capitalised(word.toLowerCase())))
    .join("");
}

/** For English nouns, as far as their endings tell. */
export function singularOf(noun: string): string {
  return noun.replace(/(?<=[^aeiou])ies$/i, "y").replace(/(?<=ss|x|ch|sh|atus)es$|(?<![su]|si)s$/i, "");
}

export function pluralOf(noun: string): string {
  return /[^aeiou]y$/.test(noun) ? `${noun.slice(0, -1)}ies` : /(?:[sxz]|[cs]h)$/.test(noun) ? `${noun}es` : `${noun}s`;
}

/** "an owner", "a user". */
export function withArticle(noun: string): string {
  return `${/^[aeio]/i.test(noun) ? "an" : "a"} ${noun}`;
}
