import { isNumber } from "../../../json/number";
import { asText, stringify } from "../../../json/print";
import { isScalar } from "../../../json/value";
import { isCredentialName } from "../../../text/credentials";
import { wordsOf } from "../../../text/names";
import { escapeRegExp, escapeUnits } from "../../../text/words";
import { type Data, isFixed, isText, reference } from "./data";
import { MARK, type MarkedText, mark, splitAtMarks } from "./marked-text";

export const PLACEHOLDER = /\{\{([^{}]+)\}\}/g;

/** The shell has these already, so the run would not notice that they were never set. */
const SYSTEM_NAMES = /^(?:PATH|HOME|USER|USERNAME|PWD|HOST|HOSTNAME|LANG|LANGUAGE|SHELL|TERM|TE?MP|UID|CI|OS|\d.*|)$/;

const QUOTED = /(?<quote>\\?["'`])(?<value>(?:\\.|[^\\\n])*?)(?=\k<quote>)/.source;

/** Each finds a value after its name: in code or JSON, in a header, in a query or a form, and in XML. */
const NAMED_VALUES = [
  ...[
    /(?<![\w-])(?<name>[\w-]+)(?:\\?["'`]\]?)?(?:\s*[:=]=*|\)*\.to[\w.]*\.eq\w+\()\s*/,
    /["'`](?<name>[\w -]+)["'`]\s*,\s*["']?value["']?\s*:\s*/,
    /\b(?:set\w*|property|header)\(\s*["'`](?<name>[^"'`\n]+)["'`]\s*,\s*/,
  ].map(({ source }) => new RegExp(source + QUOTED, "g")),
  /(?<=["'`])(?<name>[A-Z]\w*-[\w-]+|Authorization|Cookie): ?(?<value>[^"'`\n]+)/g,
  /(?<=^|[?&"'`])(?<name>[\w-]+)=(?<value>[^&#\s"'`]+)/g,
  /<(?:\w+:)?(?<name>[\w-]+)(?: [^<>]*)?>(?<value>[^<\n]+)(?=<\/)/g,
];
const PLAIN_SECRETS =
  /(?<=\b(?:Bearer|Basic) )(?=[\w.~+/-]*[\d=])[\w.~+/=-]{8,}|\beyJ[\w-]+\.[\w-]+\.[\w-]*|(?<=:\/\/[^\s/:@]*:)[^\s/@{\ufdd0]+(?=@)/g;

/** A password such as "admin" is also a word, which cannot be replaced wherever it stands. */
const isDistinctive = (value: string): boolean => value.length >= (/^(?:[a-z]+|\d+|<\w+>)$/i.test(value) ? 12 : 6);

/** Puts variables of the environment in the place of secrets. */
export class Secrets {
  /** Postman's variables that are used where a secret belongs. */
  readonly keys = new Set<string>();
  /** The request being read, which names a second secret of a kind. */
  owner = "";
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly values = new Map<string, string>();
  private readonly declared = new Set<string>();
  private spellings = new Map<string, string>();
  private anywhere: RegExp | undefined;

  /** The variable, such as `env.API_KEY`, that stands for this name with this value. */
  variable(name: string, value = ""): string {
    const known = this.names.get(`${name}\n${value}`);
    if (known) return known;
    const [short, long] = [name, `${this.owner} ${name}`].map((text) =>
      wordsOf(text.normalize("NFKD").replace(/[^ -~]/g, ""))
        .join("_")
        .toUpperCase()
        .replace(SYSTEM_NAMES, "API_$&"),
    ) as [string, string];
    let free = this.taken.has(short) ? long : short;
    for (let number = 2; this.taken.has(free); number++) free = `${long}_${number}`;
    this.taken.add(free);
    this.names.set(`${name}\n${value}`, `env.${free}`);
    if (value && !this.values.has(value)) this.values.set(value, `env.${free}`);
    return `env.${free}`;
  }

  /** The collection itself calls this value a secret. */
  declare(name: string, value: string): string {
    if (value && !isCredentialName(value)) this.declared.add(value);
    return this.variable(name, value);
  }

  /** From now on, the secrets met so far are hidden wherever they stand. */
  settle(): void {
    const spelled = [...this.values]
      .filter(([value]) => isDistinctive(value))
      .flatMap(([value, variable]) =>
        [value, JSON.stringify(value).slice(1, -1), encodeURIComponent(Buffer.from(value).toString())].map(
          (text) => [text, variable] as const,
        ),
      );
    this.spellings = new Map(spelled.sort(([left], [right]) => right.length - left.length));
    const choices = [MARK.source, PLACEHOLDER.source, ...[...this.spellings.keys()].map(escapeRegExp)];
    this.anywhere = new RegExp(choices.join("|"), "g");
  }

  /** A text that stands where a secret belongs. */
  guard(name: string, text: MarkedText): MarkedText {
    const [, scheme = "", rest = ""] = /^((?:Bearer|Basic|Token|JWT)(?: +|$))?(.*)$/is.exec(text) ?? [];
    const hidden = (value: string): MarkedText => mark(this.values.get(value) ?? this.variable(name, value));
    if (!/\{\{.+\}\}|\ufdd0|\$\{/.test(rest)) return scheme + (rest.trim() ? hidden(rest) : rest);
    for (const [, key = ""] of rest.matchAll(PLACEHOLDER)) this.keys.add(key);
    const variableOrValue = /\$?\{+[^{}]*\}+|\ufdd0.*?\ufdd1|(?<![\w.+/-])([\w.+/-]{8,})(?![\w.+/=-])/g;
    return scheme + rest.replace(variableOrValue, (found, value?: string) => (value ? hidden(value) : found));
  }

  /** The value of a header, a parameter or a field. */
  at(name: string, text: MarkedText): MarkedText {
    return isCredentialName(name) || this.keys.has(name) ? this.guard(name, text) : text;
  }

  /** Any text, with the secrets that are known and those that its own words give away, in a string within it too. */
  hide(text: MarkedText, depth = 1): MarkedText {
    const named = (found: string, ...rest: unknown[]): string => {
      const { name, value } = rest.at(-1) as { name: string; value: string };
      return (
        found.slice(0, found.length - value.length) +
        (depth > 0 ? this.hide(this.at(name, value), depth - 1) : this.at(name, value))
      );
    };
    const known = this.anywhere ? text.replace(this.anywhere, (found) => this.marked(found, this.spellings)) : text;
    return NAMED_VALUES.reduce((result, pattern) => result.replace(pattern, named), known).replace(
      PLAIN_SECRETS,
      (found) => this.guard("token", found),
    );
  }

  /** A value that a body or a script holds under this name. */
  within(name: string, data: Data): Data {
    if (Array.isArray(data)) return data.map((item) => this.within(name, item));
    if (!isScalar(data))
      return Object.fromEntries(
        Object.entries(data).map(([key, item]) => [
          key,
          this.within(key === "value" && isText(data.key) ? data.key : key, item),
        ]),
      );
    if (isText(data)) return this.declared.has(data) ? this.marked(data) : this.hide(this.at(name, data));
    const [, variable] = isNumber(data) && asText(data).length > 3 ? splitAtMarks(this.at(name, asText(data))) : [];
    return variable ? reference(variable, "Number") : data;
  }

  isIn(text: string): boolean {
    return !isFixed(this.within("", text));
  }

  /** For people to read: a name, a description, or the original in a pending step. */
  prose(text: string): string {
    return this.spelledOut(text.replace(/[\ufdd0\ufdd1]/g, escapeUnits));
  }

  /** The same for a part of the collection. */
  shown(data: Data): string {
    return this.spelledOut(stringify(this.within("", data), "  "));
  }

  private spelledOut(text: MarkedText): string {
    return this.hide(text)
      .replace(/(?<=["'`])[^"'`\n]+(?=["'`])/g, (found) => (this.declared.has(found) ? this.marked(found) : found))
      .replace(/\ufdd0(.*?)\ufdd1/g, (_, variable) => variable && `\${${variable}}`);
  }

  private marked(text: string, variables = this.values): MarkedText {
    const variable = variables.get(text);
    return variable ? mark(variable) : text;
  }
}
