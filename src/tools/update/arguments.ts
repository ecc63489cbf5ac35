export interface Flags {
  samples: number;
  loosen: boolean;
  shapes: boolean;
  /** The others, which are Cucumber's. */
  rest: string[];
}

const MOST_SAMPLES = 100;

export function readFlags(args: string[]): Flags {
  const flags: Flags = { samples: 1, loosen: false, shapes: false, rest: [] };
  const words = args.flatMap((word) => (word.startsWith("--samples=") ? word.split(/=(.*)/s, 2) : [word]));
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--loosen") flags.loosen = true;
    else if (word === "--shapes") flags.shapes = true;
    else if (word === "--samples") flags.samples = Number(words.shift());
    else flags.rest.push(word);
  }
  if (!Number.isInteger(flags.samples) || flags.samples < 1 || flags.samples > MOST_SAMPLES) {
    throw new Error(`--samples needs a whole number from 1 to ${MOST_SAMPLES}, as in: --samples 3`);
  }
  return flags;
}
