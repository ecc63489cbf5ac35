import { formatSegment } from "../../../json/path";
import { parseQuery } from "../../../json/query";
import type { Source } from "../../../template/syntax/source";
import { MARK, type MarkedText, sourceOf, variablesIn } from "../common/marked-text";
import { untranslatable } from "../common/pending";

/** A path of gabbi's dialect, in selectors of RFC 9535 such as `.name`, `[0]` and `[?@.age > 3]`. */
export interface Path {
  selectors: MarkedText[];
  /** `by` starts from an item, and `rest` from the sorted list. */
  sort?: { by: MarkedText[]; isDescending: boolean; rest: MarkedText[] };
  /** What ends it between backquotes, such as `len`. */
  operator?: string;
}

const NO_EQUAL = "this path has no equal in RFC 9535";
const QUOTED = String.raw`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"`;
const NAME = String.raw`${QUOTED}|(?:@?[a-zA-Z_]|${MARK.source})(?:[\w@-]|${MARK.source})*`;
const INDEX = String.raw`-?\d+|${MARK.source}`;

const unescaped = (text: string): string => text.replace(/\\(.)/gs, "$1");
const unquoted = (name: string): string => (/^["']/.test(name) ? unescaped(name.slice(1, -1)) : name);

export function stringInPath(text: MarkedText): MarkedText {
  return /['\\\p{Cc}]/u.test(text) ? JSON.stringify(text) : `'${text}'`;
}

/** Whether the selectors can match in more than one place. */
export const isPlural = (selectors: MarkedText[]): boolean =>
  selectors.some((selector) => /^\.\.|[*?:,]/.test(selector.replace(new RegExp(QUOTED, "g"), "")));

export const hasFilter = (selectors: MarkedText[]): boolean => selectors.some((selector) => /^\.*\[\?/.test(selector));

export function pathSource(selectors: MarkedText[]): Source {
  const text = `$${selectors.join("")}`;
  try {
    parseQuery(text.replace(new RegExp(MARK, "g"), "1"));
  } catch {
    untranslatable(NO_EQUAL);
  }
  return sourceOf(text.replace(/^\$\.(?=\p{L})/u, ""));
}

class Reader {
  private at = 0;

  constructor(private readonly text: MarkedText) {}

  take(pattern: string): string | undefined {
    const regex = new RegExp(String.raw`\s*(${pattern})\s*`, "y");
    regex.lastIndex = this.at;
    const found = regex.exec(this.text)?.[1];
    if (found !== undefined) this.at = regex.lastIndex;
    return found;
  }

  need(pattern: string): string {
    return this.take(pattern) ?? untranslatable(NO_EQUAL);
  }

  path(): Path {
    const path: Path = { selectors: [] };
    const hasRoot = this.take(String.raw`\$|@(?![a-zA-Z_])`);
    for (let isFirst = !hasRoot; path.operator === undefined; isFirst = false) {
      const dots = this.take(String.raw`\.\.?`);
      const add = (selector: MarkedText): unknown =>
        (path.sort?.rest ?? path.selectors).push(dots === ".." ? selector.replace(/^\.?/, "..") : selector);
      const sortBy = (by: MarkedText[], isDescending: boolean): void => {
        if (path.sort || dots === ".." || isPlural(by)) untranslatable("this sorting has no equal here");
        path.sort = { by, isDescending, rest: [] };
      };
      if (this.take(String.raw`\[`)) {
        const direction = this.take(String.raw`[/\\]`);
        if (direction) sortBy(this.plainPath(), direction === "\\");
        else add(this.bracketed());
        this.need(String.raw`\]`);
      } else if (!dots && !isFirst) break;
      else if (this.take("`sorted`")) sortBy([], false);
      else if (!this.take("`this`")) {
        const operator = dots === ".." ? undefined : this.take("`(?:\\\\.|[^`\\\\])*`");
        if (operator) path.operator = unescaped(operator.slice(1, -1));
        else add(this.take(String.raw`\*`) ? ".*" : this.names());
      }
    }
    return path;
  }

  private plainPath(): MarkedText[] {
    const { selectors, sort, operator } = this.path();
    return sort || operator ? untranslatable("this sorting has no equal here") : selectors;
  }

  private names(): MarkedText {
    const names = [unquoted(this.need(NAME))];
    while (this.take(String.raw`,(?!\s*[/\\])`)) names.push(unquoted(this.need(NAME)));
    if (names.includes("*")) return ".*";
    return names.length > 1 ? `[${names.map(stringInPath).join(", ")}]` : formatSegment(names[0] as string);
  }

  private bracketed(): MarkedText {
    if (this.take(String.raw`\?`)) return `[?${this.conditions()}]`;
    const place = this.take(String.raw`\*|(?:${INDEX})?\s*:\s*(?:${INDEX})?|(?:${INDEX})(?=\s*\])`);
    return place ? `[${place.replace(/\s/g, "")}]` : this.names();
  }

  private conditions(): MarkedText {
    const all: MarkedText[] = [];
    do {
      const isGroup = this.take(String.raw`\(`);
      all.push(isGroup ? this.conditions() : this.condition());
      if (isGroup) this.need(String.raw`\)`);
    } while (this.take("&"));
    return all.length === 1
      ? (all[0] as MarkedText)
      : all.map((one) => (one.includes("||") ? `(${one})` : one)).join(" && ");
  }

  private condition(): MarkedText {
    const { selectors, sort, operator: last } = this.path();
    const [place, operator] = [`@${selectors.join("")}`, this.take("[<>!=]=|[<>=~]")];
    if (sort || (last && (last !== "len" || !operator)) || (operator && isPlural(selectors)))
      untranslatable("this filter has no equal in RFC 9535");
    if (!operator) return place;
    const literal = this.take(String.raw`-?\d+(?:\.\d+)?|true\b|false\b|${MARK.source}(?![\w@-])`);
    if (last) return `length(${place}) ${operator.replace(/^=$/, "==")} ${literal ?? this.need("(?!)")}`;
    if (operator === "~") return startsWith(place, unquoted(this.need(NAME)));
    return comparison(place, operator, literal ?? stringInPath(unquoted(this.need(NAME))));
  }
}

/** gabbi passes over null and what is missing, and against an integer it first makes the value one. */
function comparison(place: MarkedText, operator: string, value: MarkedText): MarkedText {
  const spellings = /^[-\d\ufdd0][^.]*$|^\ufdd0/.test(value) ? [value, `'${value}'`] : [value];
  if (operator.startsWith("=")) return spellings.map((each) => `${place} == ${each}`).join(" || ");
  if (operator === "!=") return [place, ...["null", ...spellings].map((each) => `${place} != ${each}`)].join(" && ");
  const whole = /^\d+$/.test(value) && { ">": ">=", "<=": "<" }[operator];
  return whole ? `${place} ${whole} ${BigInt(value) + 1n}` : `${place} ${operator} ${value}`;
}

/** RFC 9535 has patterns of its own, which share only the plain parts with Python's. */
function startsWith(place: MarkedText, python: MarkedText): MarkedText {
  const [, core, end] = /^\^?((?:[\p{L}\p{N} _.*+?|:/@-]|\((?!\?)|\)|\[\^?[\w-]+\])+)(\$?)$/u.exec(python) ?? [];
  if (!core || variablesIn(python).length > 0 || /[*+?][?+]/.test(core) || (end && core.includes("|")))
    untranslatable("this filter's pattern has no equal in RFC 9535");
  return `match(${place}, '${core.includes("|") ? `(${core})` : core}${end ? "" : ".*"}')`;
}

export function readPath(text: MarkedText): Path {
  const reader = new Reader(text);
  const path = reader.path();
  reader.need("$");
  return path;
}
