import { BUILT_IN_VARIABLES } from "../../../template/bind/variables";

export function wordsOf(text: string): string[] {
  return text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? [];
}

export function capitalised(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

function camelCase(text: string): string {
  const words = wordsOf(text).map((word, index) => (index ? capitalised(word.toLowerCase()) : word.toLowerCase()));
  return words.join("").replace(/^(?!\p{L})/u, "value");
}

/** Hands out names for variables, each only once. */
export class VariableNames {
  private readonly taken: Set<string>;

  constructor(reserved: string[] = []) {
    this.taken = new Set([...BUILT_IN_VARIABLES, "previous", "today", ...reserved]);
  }

  /** The first of the wishes that is free, in camel case, or else the last with a number. */
  take(...wishes: [string, ...string[]]): string {
    const names = wishes.map(camelCase);
    let name = names.find((each) => !this.taken.has(each));
    for (let number = 2; name === undefined || this.taken.has(name); number++) name = `${names.at(-1)}${number}`;
    this.taken.add(name);
    return name;
  }
}
