import type { Line } from "../../../contract/draft";
import type { Imported } from "../importer";

class Untranslatable extends Error {}

/** Gives up on the piece that `Pending.attempt` is translating. */
export function untranslatable(why: string): never {
  throw new Untranslatable(why);
}

/** What `translate` gives, or else what `otherwise` makes of its reason for giving up. */
export function tryTo<Result>(translate: () => Result, otherwise: (why: string) => Result): Result {
  try {
    return translate();
  } catch (error) {
    if (error instanceof Untranslatable) return otherwise(error.message);
    throw error;
  }
}

export interface Excerpt {
  place: string;
  text: string;
}

/** Makes the steps that a person has yet to write, and lists them for the command. */
export class PendingSteps {
  readonly untranslated: Imported["untranslated"] = [];

  step({ place, text }: Excerpt, why: string): Line {
    this.untranslated.push({ place, what: why });
    return { kind: "pending", text: { text: `${text}\n\nNot translated: ${why}` } };
  }

  attempt(original: () => Excerpt, translate: () => Line[]): Line[] {
    return tryTo(translate, (why) => [this.step(original(), why)]);
  }
}
