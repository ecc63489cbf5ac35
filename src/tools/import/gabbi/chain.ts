import type { Line } from "../../../contract/draft";
import { wordsOf } from "../../../text/names";
import type { CopiedFiles } from "../common/files";
import { type MarkedText, mark, variablesIn } from "../common/marked-text";
import { VariableNames } from "../common/names";
import { type PendingSteps, untranslatable } from "../common/pending";
import type { Secrets } from "../common/secrets";
import type { Test } from "./test";

/** Words that begin a test's name, but do not tell what it is about. */
const FILLER = /^(?:create|post|put|patch|get|list|add|make|fetch|update|check|an?|the|some|that|new|with|to|of|for)$/i;

/** What all the files of one import share. */
export interface Suite {
  pending: PendingSteps;
  files: CopiedFiles;
  secrets: Secrets;
  environment: Set<string>;
  /** The origin that is left out of URLs. */
  address?: string;
}

export interface Saved {
  name: string;
  source: Test;
  lines: Line[];
  /** It holds all the matches of a path. */
  isList?: boolean;
}

/** The tests of one file, and what each takes from those before it. */
export class Chain {
  readonly environmentAliases = new Map<string, string>();
  readonly shapes = new Map<string, string>();
  readonly urls = new Map<Test, MarkedText>();
  private readonly names = new VariableNames(["url", "secure"]);
  private readonly saved = new Map<string, Saved>();
  private readonly links: { reader: Test; source: Test }[] = [];

  constructor(
    readonly tests: Test[],
    readonly suite: Suite,
    /** What the background sets or withholds, by name in lower case. */
    readonly headers: Map<string, string | undefined>,
  ) {}

  /** The test of that name, or with no name, the one before. */
  earlier(reader: Test, name?: string): Test {
    const source =
      name === undefined ? this.tests[reader.index - 1] : this.tests.findLast((test) => test.name === name);
    if (!source || source.index >= reader.index)
      untranslatable(name === undefined ? "no test comes before this one" : `"${name}" is not an earlier test`);
    if (source.is("skip") && !reader.is("skip")) untranslatable(`"${source.name}" is skipped, so it has no response`);
    return source;
  }

  /** A variable that is saved, once, after the checks of `source`. So no check can compare a response with itself. */
  variable(reader: Test, source: Test, wanted: Wanted): MarkedText {
    // What only a skipped test needs must not fail one that runs.
    const isIdle = reader.is("skip") && !source.is("skip");
    const key = JSON.stringify([source.index, isIdle, wanted.save("")]);
    let saved = this.saved.get(key);
    if (!saved) {
      const topic = wordsOf(source.name).filter((word) => !FILLER.test(word) && word !== wanted.word);
      const full = [...topic.slice(0, 3), wanted.word].join(" ");
      const name = source.index === reader.index - 1 ? this.names.take(wanted.word, full) : this.names.take(full);
      saved = { name, source, lines: isIdle ? [] : [wanted.save(name)], isList: wanted.isList };
      this.saved.set(key, saved);
    }
    return mark(saved.name);
  }

  savedAs(name: string | undefined): Saved | undefined {
    return [...this.saved.values()].find((saved) => saved.name === name);
  }

  savesOf(source: Test): Line[] {
    return [...this.saved.values()].flatMap((saved) => (saved.source === source ? saved.lines : []));
  }

  noteUses(reader: Test, text: MarkedText): void {
    for (const name of variablesIn(text)) {
      const source = this.savedAs(name)?.source;
      if (source && !reader.is("skip")) this.links.push({ reader, source });
    }
  }

  isLinked(test: Test): boolean {
    return this.links.some(({ reader, source }) => reader === test || source === test);
  }

  /** Whether a later test needs something from this one, or from one before it. */
  goesOnAfter({ index }: Test): boolean {
    return this.links.some(({ reader, source }) => source.index <= index && reader.index > index);
  }

  /** A template that the feature's background names. */
  shape(name: string, template: string): string {
    this.shapes.set(name, template);
    return `Wildcard(${name})`;
  }
}

export interface Wanted {
  /** What to call it. */
  word: string;
  save(name: string): Line;
  isList?: boolean;
}
