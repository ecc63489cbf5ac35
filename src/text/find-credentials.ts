import { isCredentialName, isRemark, MASK, mayNameCredential } from "./credentials";

/** Where a text holds a credential. One that is known by its form has the name "token" or "password". */
export interface CredentialSpan {
  name: string;
  start: number;
  end: number;
}

const SCHEME = "(?:(?:Bearer|Basic|Token|Digest) )?";
/** It ends at its quote, or where the line or the text is cut off. Within another string its quotes are escaped. */
const QUOTED_VALUE = [
  ...['"', "'", "`"].map((quote) => String.raw`${quote}${SCHEME}([^${quote}\\\n]*(?:\\.[^${quote}\\\n]*)*)`),
  String.raw`\\"${SCHEME}([^"\\\n]*(?:\\+[^"\\\n][^"\\\n]*)*)`,
].join("|");
const END_OF_NAME = String.raw`(?:\\?["'\x60]\]?)?`;

/** Each begins where a name ends, and captures its value. */
const AFTER_A_NAME = [
  // JSON or code: "token": "…"
  String.raw`${END_OF_NAME}\s*(?:=>|[:=]=*)\s*(?:${QUOTED_VALUE})`,
  // A name and a value side by side: <input name="token" value="…">
  String.raw`["'][\s,]+["']?(?:value|content)["']?\s*[:=]\s*(?:${QUOTED_VALUE})`,
  // A query, a fragment or a form: token=…
  String.raw`=([^&#;\s"'\x60<>\\(]*[^&#;\s"'\x60<>\\().,])(?![\w.]*\()`,
  // The same within another URL: token%3D…
  String.raw`%3[Dd]([\w.~-]*(?:%(?!2[36])[\w.~-]*)*)`,
  // A header, YAML or a log. Without a digit or a hyphen, it may be a word of a sentence.
  String.raw`${END_OF_NAME}: ?${SCHEME}(?=[\w.~+/=]*[\d-])([\w.~+/=-]{3,}[\w=])(?![\w(])`,
  // XML: <token>…
  String.raw`(?<=<(?:\w+:)?[\w-]+)(?: [^<>]*)?(?<!/)>([^<\n]+)`,
].map((source) => new RegExp(source, "y"));

const JWT = String.raw`(?<![\w-])(eyJ[\w-]+\.[\w-]+\.[\w-]*)`;
const AFTER_A_SCHEME = String.raw`\b(?:Bearer|Basic) (?=[\w.~+/-]*[\d=])([\w.~+/-]{8,}(?:=+(?![\w"=])|(?![\w.~+/=-])))`;
const URL_PASSWORD = String.raw`://[^\s/:@"']*:([^\s/@"']+)(?=@)`;
const URL_SIGNATURE = String.raw`[?&](?:[\w-]*[Ss]ignature|sig)=([\w%.~+/=-]{16,})`;
const BY_FORM = new RegExp([URL_PASSWORD, JWT, AFTER_A_SCHEME, URL_SIGNATURE].join("|"), "g");
const FORM_HINT = /eyJ|Bearer |Basic |sig(?:nature)?=|:\/\/[^\s/@"']*@/i;

const WORD = /[\w-]+/g;
const NO_VALUE = /^(?:\s*|true|false|null|undefined|\.\.\.)$/;

/** A quick test. It is false only if `findCredentials` would find nothing by its own rule for names. */
export const mayHoldCredential = (text: string): boolean => mayNameCredential(text) || FORM_HINT.test(text);

/**
 * Finds credentials in a text of any kind, even a damaged one: each value that follows a credential's name, and each
 * that has a credential's form, such as a JWT. They come from left to right, and may overlap.
 */
export function findCredentials(text: string, isSecretName = isCredentialName): CredentialSpan[] {
  const spans: CredentialSpan[] = [];
  const add = (name: string, match: RegExpExecArray): void => {
    const value = match.find((group, index) => index > 0 && group !== undefined) ?? "";
    const end = match.index + match[0].length;
    if (!NO_VALUE.test(value) && value !== MASK && !isRemark(value))
      spans.push({ name, start: end - value.length, end });
  };
  let readUpTo = 0;
  for (const { 0: name, index } of text.matchAll(WORD)) {
    if (index < readUpTo || !isSecretName(name)) continue;
    for (const pattern of AFTER_A_NAME) {
      pattern.lastIndex = index + name.length;
      const match = pattern.exec(text);
      if (!match) continue;
      readUpTo = pattern.lastIndex;
      add(name, match);
      break;
    }
  }
  if (FORM_HINT.test(text)) for (const match of text.matchAll(BY_FORM)) add(match[1] ? "password" : "token", match);
  return spans.sort((left, right) => left.start - right.start);
}

/** Puts the mask in place of each span. The spans come from left to right, and those that overlap share one mask. */
export function maskSpans(text: string, spans: readonly { start: number; end: number }[]): string {
  let masked = "";
  let at = 0;
  for (const { start, end } of spans) {
    if (start >= at) masked += text.slice(at, start) + MASK;
    at = Math.max(at, end);
  }
  return masked + text.slice(at);
}
