import type { Bounds } from "../bind/tree";
import { hashOf, type Place } from "./place";
import { fitted, valuesOfType } from "./types";

const TRIES = 40;
/** Characters that stand for the Unicode classes, which randexp does not know. */
const CLASSES: Record<string, string> = { Lu: "A-Z", N: "0-9", Nd: "0-9", P: ".,!", Z: " ", Zs: " ", S: "+" };

/** Texts that the pattern finds: the usual one for the name if it will do, and made-up ones. */
export function textsMatching(regex: RegExp, bounds: Bounds[], place: Place): string[] {
  const matches = (text: string): boolean => text.search(regex) >= 0;
  const usual = (["String", "UUID", "DateTime", "Date", "Email", "URL"] as const)
    .map((type) => [...valuesOfType(type, [], place)][0] as string)
    .filter(matches);
  const found = [...usual];
  const generate = generatorOf(regex, bounds, place);
  for (let attempt = 0; attempt < TRIES && found.length < 4; attempt++) {
    const text = generate(attempt);
    const filled = fitted(text, bounds);
    // What a look-around asks for is left out of the text, and may stand beside it.
    const tries = matches(filled) ? [filled] : [text, ...hintsIn(regex).flatMap((hint) => [hint + text, text + hint])];
    found.push(...tries.filter((each) => matches(each) && fitted(each, bounds) === each));
  }
  return found;
}

function hintsIn({ source }: RegExp): string[] {
  return [
    Array.from(source.matchAll(/\(\?<?=(?:\.\*)?([^()]*)\)/g), ([, asked = ""]) =>
      asked
        .replace(/\\d/g, "1")
        .replace(/\[\\?(.)[^\]]*\]/g, "$1")
        .replace(/\\|[*+?]/g, ""),
    ).join(""),
  ];
}

function generatorOf(regex: RegExp, bounds: Bounds[], { name, variant }: Place): (attempt: number) => string {
  const RandExp = require("randexp") as typeof import("randexp");
  let draws = 0;
  try {
    const generator = new RandExp(simplified(regex));
    generator.randInt = (low, high) => low + (hashOf(`${name} ${variant} ${draws++}`) % (high - low + 1));
    const everything = generator.defaultRange.clone().add(0, 0xd7ff);
    const printable = generator.defaultRange.clone();
    const plain = printable.clone().subtract(32, 47).subtract(58, 64).subtract(91, 96).subtract(123, 126);
    const longest = Math.max(6, ...bounds.map(({ minLength = 0 }) => Math.min(minLength * 2, 5000)));
    return (attempt) => {
      // Letters and digits read best, so other characters come only when those have failed.
      generator.defaultRange = attempt < 4 ? plain : attempt % 4 < 3 ? printable : everything;
      generator.max = attempt % 3 === 2 ? 1 : longest;
      return generator.gen();
    };
  } catch {
    return () => "";
  }
}

/** The pattern without what randexp cannot read. */
function simplified({ source, unicode }: RegExp): string {
  const inClass = (text: string): string =>
    unicode ? text.replace(/\\p\{(?:\w+=)?(\w+)\}/g, (_, name: string) => CLASSES[name] ?? "a-z") : text;
  return source.replace(/\\p\{[\w=]+\}|\\.|\[(?:\\.|[^\]])*\]|\(\?<[=!]|\(\?<\w+>/g, (found) => {
    if (found.startsWith("(")) return found.endsWith(">") ? "(" : `(?${found.at(-1)}`;
    return found.startsWith("\\p") ? `[${inClass(found)}]` : inClass(found);
  });
}
