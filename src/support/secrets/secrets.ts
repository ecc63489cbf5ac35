import type { StepText } from "../../contract/contract";
import { type HeaderMap, headerPairs } from "../../http/message";
import { formatPath } from "../../json/path";
import { asText, quoteString } from "../../json/print";
import { isScalar, type Json, mapScalars } from "../../json/value";
import type { Difference } from "../../match/difference";
import type { Masks } from "../../record/rows";
import { MASK, patternOf, spellingsOf } from "./spellings";

const SECRET_HEADERS = ["authorization", "proxy-authorization", "cookie", "set-cookie", "x-api-key", "x-auth-token"];
/** A shorter value in a secret header, such as `theme=dark`, is masked in that header only. */
const LONG_ENOUGH_FOR_A_TOKEN = 8;

function tokensIn(header: string, value: string): string[] {
  const cookies = header === "cookie" ? value.split(";") : header === "set-cookie" ? value.split(";", 1) : undefined;
  return cookies?.map((pair) => pair.slice(pair.indexOf("=") + 1).trim()) ?? [value.replace(/^\w+ +/, "")];
}

/** The secrets of one scenario, and the masking of them. */
export class Secrets implements Masks {
  private readonly spellings = new Set<string>();
  private readonly fieldNames: Set<string>;
  private pattern: RegExp | undefined;

  constructor(redact: readonly string[] = []) {
    this.fieldNames = new Set(redact.map((name) => name.toLowerCase()));
  }

  get isEmpty(): boolean {
    return this.spellings.size === 0 && this.fieldNames.size === 0;
  }

  get hasFieldNames(): boolean {
    return this.fieldNames.size > 0;
  }

  /** False only if this text surely holds no secret. An escape could spell a field's name. */
  mayBeIn(text: string): boolean {
    if (this.spellings.size > 0 || !this.hasFieldNames) return !this.isEmpty;
    const lowerCased = text.toLowerCase();
    return text.includes("\\") || [...this.fieldNames].some((name) => lowerCased.includes(name));
  }

  isSecretHeader(name: string): boolean {
    return SECRET_HEADERS.includes(name.toLowerCase()) || this.isSecretField(name);
  }

  isSecretField(name: unknown): boolean {
    return typeof name === "string" && this.fieldNames.has(name.toLowerCase());
  }

  addName(name: string): void {
    this.fieldNames.add(name.toLowerCase());
  }

  add(secret: Json): void {
    mapScalars(secret, (scalar) => {
      const text = scalar === null || typeof scalar === "boolean" ? "" : asText(scalar);
      if (text.trim() === "" || text === MASK) return;
      for (const spelling of spellingsOf(text)) this.spellings.add(spelling);
      this.pattern = undefined;
    });
  }

  learnHeaders(headers: HeaderMap): void {
    for (const [name, value] of headerPairs(headers)) {
      if (!this.isSecretHeader(name)) continue;
      for (const token of tokensIn(name, value)) if (token.length >= LONG_ENOUGH_FOR_A_TOKEN) this.add(token);
    }
  }

  /** Adds the values of the fields that `redact` names, so that they are masked wherever else they turn up. */
  learnFields(value: Json): void {
    if (isScalar(value) || !this.hasFieldNames) return;
    for (const [key, item] of Object.entries(value)) {
      if (this.isSecretField(key)) this.add(item);
      else this.learnFields(item);
    }
  }

  text(text: string): string {
    if (this.spellings.size === 0) return text;
    this.pattern ??= patternOf(this.spellings);
    const { pattern } = this;
    const holdsSecret = (encoded: string): boolean => Buffer.from(encoded, "base64").toString().search(pattern) >= 0;
    return text
      .replace(/(?<=\bBasic )[A-Za-z\d+/]+=*/g, (encoded) => (holdsSecret(encoded) ? MASK : encoded))
      .replace(pattern, MASK);
  }

  value(value: Json, key?: string): Json {
    if (this.isEmpty) return value;
    if (this.isSecretField(key) && value !== null) return MASK;
    if (Array.isArray(value)) return value.map((item) => this.value(item));
    if (!isScalar(value)) {
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [this.text(name), this.value(item, name)]));
    }
    const text = asText(value);
    const masked = this.text(text);
    return masked === text ? value : masked;
  }

  step({ text, docString, table }: StepText): StepText {
    const mask = (part: string): string => this.text(part);
    return { text: mask(text), docString: docString && mask(docString), table: table?.map((row) => row.map(mask)) };
  }

  headers(headers: HeaderMap): [string, string][] {
    return headerPairs(headers).map(([name, value]) => [name, this.header(name, value)]);
  }

  /** Keeps what helps and gives nothing away: a scheme such as Bearer, and a cookie's name and attributes. */
  header(name: string, value: string): string {
    if (!this.isSecretHeader(name)) return this.text(value);
    if (name === "cookie") return value.replace(/(^|; *)([^=;]*=)?[^;]*/g, `$1$2${MASK}`);
    if (name === "set-cookie") return this.text(value.replace(/^([^=;]*=)?[^;]*/, `$1${MASK}`));
    return `${/^(?:Basic|Bearer|Digest|Token) /i.exec(value)?.[0] ?? ""}${MASK}`;
  }

  /** Differences are masked before they are printed, because printing shortens values, and half a secret is missed. */
  difference(difference: Difference): Difference {
    if (this.isEmpty) return difference;
    const { expected, actual, wording } = difference;
    const segments = difference.segments.map((segment) => (typeof segment === "string" ? this.text(segment) : segment));
    const secretKey = difference.segments.find((segment) => this.isSecretField(segment)) as string | undefined;
    const isSecretLiteral = secretKey !== undefined && /^["\d-]/.test(expected ?? "");
    const mask = (text: string | undefined): string | undefined =>
      isSecretLiteral && text === expected ? quoteString(MASK) : text && this.text(text);
    return {
      ...difference,
      segments,
      path: formatPath(segments),
      expected: mask(expected),
      actual: actual === undefined ? undefined : this.value(actual, secretKey),
      wording: wording && { ...wording, wanted: mask(wording.wanted), got: mask(wording.got) },
    };
  }
}
