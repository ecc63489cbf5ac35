import { escapeRegExp, escapeUnits } from "../../../text/words";
import { type MarkedText, quoted, splitAtMarks, variablesIn } from "../common/marked-text";
import { untranslatable } from "../common/pending";

/** Python's `\w` knows every alphabet. */
const WORD = "\\p{L}\\p{N}_";
const ESCAPE = String.raw`\\(?:x\w\w|u\w{4}|[\s\S])`;
const TOKEN = new RegExp(
  String.raw`\[\^?\]?(?:\\[\s\S]|[^\]\\])*\]|${ESCAPE}|\(\?(?:P<\w+>|P=\w+\)|#[^)]*\)|<?[=!]|:)?|\{(?:\d+|\d*,\d*)\}|[\s\S]`,
  "gu",
);
const RESPELLED = new Map([
  ["\\A", "^"],
  ["\\Z", "$"],
  ["\\w", `[${WORD}]`],
  ["\\W", `[^${WORD}]`],
]);
const CONSTANTS = new Map(Object.entries({ True: "true", False: "false", None: "null" }));

export const isPattern = (text: string): boolean => text.length > 1 && text.startsWith("/") && text.endsWith("/");

const unknown = (what: string): never => untranslatable(`${what} in a Python pattern has no equal here`);

function character(token: string): string {
  if (/^\\(?:[dDsSbBnrtfv1-9]|[xu].+)$/.test(token)) return token;
  if (/^\\[a-z\d]/i.test(token)) unknown(token);
  const literal = token.replace(/^\\/, "");
  return /[\p{Cc}\u2028\u2029]/u.test(literal) ? escapeUnits(literal) : escapeRegExp(literal);
}

function inClass(token: string): string {
  if (token === "\\w") return WORD;
  if (token === "\\W") unknown("\\W between brackets");
  return /^(?:\\-|[.*+?()|}/])$/.test(token) ? token : character(token);
}

function respell(token: string): string {
  const [, start, members] = /^(\[\^?)([\s\S]+)\]$/.exec(token) ?? [];
  if (members) return `${start}${members.replace(new RegExp(`${ESCAPE}|[^]`, "gu"), inClass)}]`;
  if (token === "(?") unknown("this kind of (?…) group");
  if (token.startsWith("(?"))
    return token
      .replace(/^\(\?#.*/s, "")
      .replace(/^\(\?P=(\w+)\)/, "\\k<$1>")
      .replace("?P<", "?<");
  if (/^(?:[.*+?^$()|]|\{.+\})$/.test(token)) return token.replace("{,", "{0,");
  return RESPELLED.get(token) ?? character(token);
}

/** A Python pattern as a template spells it, between slashes. */
export function regexOf(python: string): string {
  const [, flags = "", rest = ""] = /^(?:\(\?([imsu]+)\))?(.*)$/s.exec(python) ?? [];
  if (flags.includes("m") && /\\[AZ]/.test(rest)) unknown("\\A or \\Z with (?m)");
  const source = rest.replace(TOKEN, respell);
  const allFlags = [...new Set(flags + (/\\p\{L|[\ud800-\udbff]/.test(source) ? "u" : ""))].join("");
  try {
    // Only the u flag refuses what it does not know.
    new RegExp(source, "u");
  } catch {
    untranslatable("this Python pattern has no equal here");
  }
  return source ? `/${source}/${allFlags}` : untranslatable("this pattern is empty");
}

/** A pattern cannot hold a variable, but `Text` can say the plain ones. */
function textTemplate(python: MarkedText): string {
  const [, start, middle = "", end] = /^(\^?)(.*?)((?<!\\)\$)?$/s.exec(python) ?? [];
  const gapped = `${start ? "" : ".*"}${middle}${end ? "" : ".*"}`;
  const fixed = splitAtMarks(gapped).filter((_, index) => index % 2 === 0);
  const isPlain = (piece: string): boolean => /^(?:\.\*|\\[^\w\s]|[^\\*+?^$()[\]{}|\s])*$/.test(piece);
  if (!fixed.every(isPlain) || /\.\\?\.(?!\*)|\.\.\*/.test(gapped))
    untranslatable("a pattern cannot hold a variable here");
  return `Text(${quoted(gapped.replace(/\\(.)|(?:\.\*)+/g, (_, escaped) => escaped ?? "..."))})`;
}

/** The template for text in which the pattern is found. */
export function searchFor(python: MarkedText): string {
  return variablesIn(python).length > 0 ? textTemplate(python) : regexOf(python);
}

/** gabbi searches any value as Python prints it. These are the others that a pattern is sure to accept. */
function besidesText(python: string): string[] {
  const [, start, core = "", end] = /^(\^|\\A)?(.*?)(\$|\\Z)?$/s.exec(python) ?? [];
  if (/^(?:\\d|\[0-9\]|\\w)[+*]?$/.test(core) && !(start && end && !/[+*]$/.test(core)))
    return [start ? "Wildcard(Integer, { min: 0 })" : end ? "Wildcard(Integer)" : "Wildcard(Number)"];
  if (/^-\?(?:\\d|\[0-9\])\+$/.test(core)) return ["Wildcard(Integer)"];
  const [, digits = "0"] = /^(?:\\d|\[0-9\])\{([1-9]\d?)\}$/.exec(core) ?? [];
  if (digits !== "0") {
    const max = start && end ? `, max: ${"9".repeat(Number(digits))}` : "";
    return [`Wildcard(Integer, { min: ${digits === "1" ? 0 : "1".padEnd(Number(digits), "0")}${max} })`];
  }
  const words = /^\(?([\w|-]+)\)?$/.exec(core)?.[1]?.split("|") ?? [];
  return words.flatMap((word) => CONSTANTS.get(word) ?? (/^(?:0|-?[1-9]\d*)$/.test(word) ? word : []));
}

/** The template for a JSON value in which the pattern is found. */
export function searchValueFor(python: MarkedText): string {
  if (/^\^?\.\*$/.test(python)) return "Wildcard";
  if (/^\^?\.\+?$/.test(python)) return `OneOf(${regexOf(python)}, Not(Wildcard(String)))`;
  const others = besidesText(python);
  // Python's $ also holds before a last line break, which a header cannot have.
  const text = variablesIn(python).length > 0 ? textTemplate(python) : regexOf(python.replace(/(?<!\\)\$$/, "\\n?$$"));
  return others.length > 0 ? `OneOf(${[text, ...others].join(", ")})` : text;
}
