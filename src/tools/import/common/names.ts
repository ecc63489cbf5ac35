import { BUILT_IN_VARIABLES, DEFAULT_VARIABLES } from "../../../template/bind/variables";
import { camelCase, freeName } from "../../../text/names";

/** Hands out names for variables, each only once. */
export class VariableNames {
  private readonly taken: Set<string>;

  constructor(reserved: string[] = []) {
    this.taken = new Set([...BUILT_IN_VARIABLES, ...DEFAULT_VARIABLES, ...reserved]);
  }

  /** The first of the candidates that is free, in camel case, or else the last with a number. */
  take(...candidates: [string, ...string[]]): string {
    const names = candidates.map((text) => camelCase(text).replace(/^(?!\p{L})/u, "value"));
    const isTaken = (name: string): boolean => this.taken.has(name);
    const name = names.find((each) => !isTaken(each)) ?? freeName(names.at(-1) as string, isTaken);
    this.taken.add(name);
    return name;
  }
}

/** The text of a new step, or else that with a number: `a note exists (2)`. */
export function freeStepText(text: string, isTaken: (text: string) => boolean = () => false): string {
  return freeName(text, isTaken, (number) => `${text} (${number})`);
}
