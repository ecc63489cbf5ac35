import { originalPositions, unescapeOnce } from "./escapes";
import { type Found, SHORTEST_SUBSTRING, SubstringSearch } from "./substrings";

/** A URL within a URL within JSON has three. */
const MOST_LAYERS_OF_ESCAPES = 3;

/** `value` is the secret as it was added. */
export type FoundSecret = Found<{ secret: string; isBase64: boolean }>;

/** Finds known secrets in a text: as they are, escaped for a URL, a form, JSON or HTML, or in Base64. */
export class SecretSearch {
  private readonly spellings = new SubstringSearch<FoundSecret["value"]>();

  constructor(secrets: Iterable<string> = []) {
    for (const secret of secrets) this.add(secret);
  }

  add(secret: string): void {
    this.addSpelling(secret, { secret, isBase64: false });
    if (secret.length < SHORTEST_SUBSTRING) return;
    const encoded = { secret, isBase64: true };
    for (const spelling of inBase64(secret)) {
      if (!/[+/]/.test(spelling)) this.spellings.add(spelling, encoded);
      else for (const each of [spelling, inUrlAlphabet(spelling)]) this.addSpelling(each, encoded);
    }
  }

  /** From left to right. They may overlap. It takes time in proportion to the text, however many secrets there are. */
  find(text: string, layers = MOST_LAYERS_OF_ESCAPES): FoundSecret[] {
    const found = this.spellings.find(text);
    const unescaped = layers > 0 ? unescapeOnce(text) : text;
    const deeper = unescaped === text ? [] : this.find(unescaped, layers - 1);
    if (deeper.length === 0) return found;
    const positions = originalPositions(text);
    const ends = new Map(found.map(({ start, end }) => [start, end]));
    for (const each of deeper) {
      const [start, end] = [positions[each.start] as number, positions[each.end] as number];
      if (ends.get(start) !== end) found.push({ start, end, value: each.value });
    }
    return found.sort((left, right) => left.start - right.start || right.end - left.end);
  }

  /** A secret may hold what looks like an escape. `find` undoes that too, so each such form is added. */
  private addSpelling(spelling: string, value: FoundSecret["value"], layers = MOST_LAYERS_OF_ESCAPES): void {
    if (spelling.trim() === "") return;
    this.spellings.add(spelling, value);
    const unescaped = layers > 0 ? unescapeOnce(spelling) : spelling;
    if (unescaped !== spelling) this.addSpelling(unescaped, value, layers - 1);
  }
}

const inUrlAlphabet = (base64: string): string => base64.replaceAll("+", "-").replaceAll("/", "_");

/** Alone, and within a longer text. There, its letters depend on whether 0, 1 or 2 bytes of a group come before it. */
function inBase64(secret: string): string[] {
  const bytes = Buffer.from(`  ${secret}`);
  const within = [0, 1, 2].map((before) => {
    const [start, end] = [Math.ceil((before * 4) / 3), Math.floor(((bytes.length - 2 + before) * 4) / 3)];
    return bytes.toString("base64", 2 - before).slice(start, end);
  });
  return [bytes.toString("base64", 2), ...within];
}
