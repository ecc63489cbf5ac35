import { quoteString } from "../json/print";
import { escapeRegExp } from "../text/words";

export const MASK = "[secret]";

/** A shorter secret is masked only as a whole word, or "a" would blot out every message. */
const LONG_ENOUGH_TO_STAND_OUT = 5;

/** The forms that a secret takes in a URL, a form, JSON, HTML or base64. */
export function spellingsOf(secret: string): string[] {
  const inJson = JSON.stringify(secret).slice(1, -1);
  const typed = new URL("http://host/");
  typed.search = typed.pathname = secret;
  const spellings = [
    secret,
    secret.replace(/\s+/g, " "),
    typed.search.slice(1),
    typed.pathname.slice(1),
    inJson,
    inJson.replaceAll("/", "\\/"),
    quoteString(secret).slice(1, -1),
    secret.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;"),
  ];
  if (secret.length >= LONG_ENOUGH_TO_STAND_OUT) spellings.push(...inBase64(secret));
  return spellings.filter((spelling) => spelling.trim() !== "");
}

/** Alone, and within a longer text, where the letters that it alone decides depend on how many bytes come before it. */
function inBase64(secret: string): string[] {
  const within = [0, 1, 2].flatMap((before) => {
    const bytes = Buffer.from(" ".repeat(before) + secret);
    const [start, end] = [Math.ceil((before * 4) / 3), Math.floor((bytes.length * 4) / 3)];
    return [bytes.toString("base64").slice(start, end), bytes.toString("base64url").slice(start, end)];
  });
  return [Buffer.from(secret).toString("base64"), ...within];
}

/** The mask itself is matched too, so that masking twice changes nothing, even for the secret "secret". */
export function patternOf(spellings: Iterable<string>): RegExp {
  const longestFirst = [MASK, ...spellings].sort((left, right) => right.length - left.length);
  const source = (text: string): string =>
    text.length >= LONG_ENOUGH_TO_STAND_OUT
      ? anyEncodingOf(text)
      : `(?<![A-Za-z\\d])${anyEncodingOf(text)}(?![A-Za-z\\d])`;
  return new RegExp(longestFirst.map(source).join("|"), "g");
}

/** Servers differ in which characters they percent-encode, and a URL within a URL is encoded twice. */
function anyEncodingOf(text: string): string {
  return text.replace(/[^A-Za-z\d]/gu, (character) => {
    if (character === " " || character === "+") return "(?:[ +]|%(?:25)?2[0bB])";
    const bytes = Buffer.from(character).toString("hex").replace(/../g, "%(?:25)?$&");
    const encoded = bytes.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
    return `(?:${encoded}|${escapeRegExp(character)})`;
  });
}
