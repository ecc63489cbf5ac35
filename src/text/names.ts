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
