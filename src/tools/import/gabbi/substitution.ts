import type { Json } from "../../../json/value";
import type { Doc } from "../../../template/print/layout";
import { isCredentialName } from "../../../text/credentials";
import { getOrAdd } from "../../../text/group-by";
import { freeName, wordsOf } from "../../../text/names";
import { escapeRegExp } from "../../../text/words";
import {
  type MarkedText,
  mark,
  quoted,
  sketchOf,
  soleVariable,
  sourceOf,
  splitAtMarks,
  variablesIn,
} from "../common/marked-text";
import { untranslatable } from "../common/pending";
import type { Chain, Suite, Wanted } from "./chain";
import { capturing } from "./operators";
import { hasFilter, isPlural, pathSource, readPath } from "./path";
import type { Test } from "./test";
import { textOf } from "./yaml";

const HISTORY = String.raw`(?:\$HISTORY\[(?<q>['"])(?<test>(?:(?!\k<q>\]).)+)\k<q>\]\.)?`;
const withArgument = (word: string, argument = ".+?"): string =>
  String.raw`${HISTORY}\$${word}(?::(?<cast>\w+))?\[(?<quote>['"])(?<argument>${argument})\k<quote>\]`;
const WHOLE_RESPONSE = new RegExp(`^${withArgument("RESPONSE", String.raw`(?:(?!\$RESPONSE).)+`)}$`);
const CASTS = new Map(Object.entries({ int: "Number", float: "Number", str: "String", bool: "Boolean" }));

export const HOST = mark("api.host") + mark("api.path");
export const ORIGIN = /^https?:\/\/[^/?#$]+(?=[/?#]|$)/i;

interface Found {
  test?: string;
  argument: string;
}

export const hasSubstitution = (text: string): boolean =>
  /\$(?:SCHEME|NETLOC|ENVIRON|LOCATION|COOKIE|LAST_URL|URL|HEADERS|RESPONSE)/.test(text);

export function withoutCredential({ secrets, environment }: Suite, name: string, text: MarkedText): MarkedText {
  if (!isCredentialName(name) || /^cookie$/i.test(name) || variablesIn(text).length > 0) return text;
  const hidden = secrets.at(name, text);
  for (const variable of variablesIn(hidden)) environment.add(variable.replace(/^env\./, ""));
  return hidden;
}

function header(name: MarkedText): Wanted {
  const word = variablesIn(name).length > 0 ? "header" : name.replace(/^x-/i, "");
  return { word, save: (text) => ({ kind: "saveHeader", header: sourceOf(name), name: { text } }) };
}

const COOKIE: Wanted = {
  word: "cookie",
  save(name) {
    const value = { text: `Save("${name}", /^([^;]*)/, { group: 1 })` };
    return { kind: "expectHeaders", headers: [{ name: { text: "Set-Cookie" }, value, isTemplate: true }] };
  },
};

/** gabbi gives a list only for several matches. A filter, or a place within a text, shows that one is meant. */
function inBody(written: MarkedText, isWhole: boolean): Wanted {
  const { selectors, sort, operator } = readPath(written);
  if (sort) untranslatable("a sorted list cannot be saved");
  const at = pathSource(selectors);
  const key = selectors.findLast((selector) => /^(?:\.+\p{L}|\['[^\ufdd0]*$)/u.test(selector));
  const word = key ? wordsOf(key).join(" ") : selectors.length > 0 ? "item" : "body";
  if (operator) {
    const save = (name: string): string => `Save("${name}", ${capturing(operator)}, { group: 1 })`;
    const text = (name: string): string => (isPlural(selectors) ? `[${save(name)}]` : save(name));
    return {
      word: `${word} part`,
      save: (name) => ({ kind: "expectBody", at, template: { text: text(name) }, isInline: true }),
    };
  }
  const isOnly = isPlural(selectors) && (!isWhole || hasFilter(selectors));
  return {
    word,
    isList: isPlural(selectors) && !isOnly,
    save: (text) => ({ kind: "saveValue", at, name: { text }, isOnly }),
  };
}

/** Puts variables in the place of gabbi's `$WORDS`, for one test. */
export class Substitution {
  constructor(
    readonly chain: Chain,
    readonly test: Test,
  ) {}

  /** The order is gabbi's, so that one word can stand within the argument of a later one. */
  text(value: Json | undefined): MarkedText {
    const { chain, test } = this;
    let text = this.address(textOf(value));
    const replace = (pattern: string | RegExp, by: (found: Found) => MarkedText): void => {
      text = text.replace(new RegExp(pattern, "g"), (...match) => by(match.at(-1)));
      chain.noteUses(test, text);
    };
    const saved = (found: Found, wanted: Wanted): MarkedText => {
      const source = chain.earlier(test, found.test);
      if (variablesIn(found.argument ?? "").some((name) => (chain.savedAs(name)?.source.index ?? -1) >= source.index))
        untranslatable("this path needs a value from a later response than the one that it reads");
      return chain.variable(test, source, wanted);
    };
    const url = (name?: string): MarkedText =>
      chain.urls.get(chain.earlier(test, name)) ?? untranslatable("the URL of that test is not translated");
    replace(withArgument("ENVIRON"), ({ argument }) => this.environment(argument));
    replace(String.raw`${HISTORY}\$LOCATION`, (found) => saved(found, header("Location")));
    replace(String.raw`${HISTORY}\$COOKIE`, (found) => saved(found, COOKIE));
    replace(/\$LAST_URL/, () => url());
    replace(String.raw`${HISTORY}\$URL`, (found) => url(found.test));
    replace(withArgument("HEADERS"), (found) => saved(found, header(found.argument)));
    replace(WHOLE_RESPONSE, (found) => saved(found, inBody(found.argument, true)));
    replace(withArgument("RESPONSE"), (found) => saved(found, inBody(found.argument, false)));
    return text;
  }

  /** A text that a request sends under this name. A credential that is written out becomes a variable of the environment. */
  sent(name: string, value: Json | undefined): MarkedText {
    return withoutCredential(this.chain.suite, name, this.text(value));
  }

  /** A value as a template without matchers. */
  value(value: Json): Doc {
    return sketchOf(
      value,
      (text) => this.typed(text),
      (key) => quoted(this.text(key)),
    );
  }

  /** A whole `$RESPONSE` keeps its type, and what comes from the environment takes the one that it spells. */
  private typed(written: string): string {
    const text = this.text(written);
    const name = soleVariable(text);
    const template = name ? `\${${name}}` : quoted(text);
    const [, word, cast] = /\$(ENVIRON|RESPONSE):(\w+)\[/.exec(written) ?? [];
    // In Python, any text but the empty one is true.
    if (word === "ENVIRON" && cast === "bool") return "true";
    if (cast) return `${CASTS.get(cast) ?? untranslatable(`gabbi has no cast "${cast}"`)}(${template})`;
    const maySpellMore = (piece: string, index: number): boolean =>
      index % 2 ? /^env[._](?!.*(?:UUID|URL)$)/.test(piece) : /^[\d.-]*$/.test(piece);
    return variablesIn(text).length > 0 && splitAtMarks(text).every(maySpellMore) ? `Typed(${template})` : template;
  }

  private environment(name: string): MarkedText {
    if (!/^[\w:. -]+$/.test(name)) untranslatable("no variable can have this name from the environment");
    this.chain.suite.environment.add(name);
    if (/^[\w-]+$/.test(name)) return mark(`env.${name}`);
    // The quotes of `env['a:b']` could not stand in a path, so the background gives it a plain name.
    const { environmentAliases: aliases } = this.chain;
    const isTaken = (alias: string): boolean => [...aliases.values()].includes(alias);
    return mark(getOrAdd(aliases, name, () => freeName(`env_${wordsOf(name).join("_")}`, isTaken)));
  }

  /** `$NETLOC` ends in the address's prefix. */
  private address(text: MarkedText): MarkedText {
    const { address } = this.chain.suite;
    const [scheme, host] = (address ? undefined : ORIGIN.exec(this.test.url)?.[0].split("://")) ?? [];
    const ownScheme = scheme ?? (this.test.is("ssl") ? "https" : undefined);
    const known = address
      ? text.replaceAll(new RegExp(`${escapeRegExp(address)}(?![\\w.:-])`, "g"), mark("api.url"))
      : text;
    return (ownScheme ? known : known.replaceAll("$SCHEME://$NETLOC", mark("api.url")))
      .replaceAll("$SCHEME", ownScheme ?? mark("api.scheme"))
      .replaceAll("$NETLOC", () => host ?? HOST);
  }
}
