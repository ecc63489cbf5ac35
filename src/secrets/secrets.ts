import type { Masks } from "../attachment/rows";
import type { StepText } from "../contract/contract";
import { type HeaderMap, headerPairs } from "../http/message";
import { formatPath } from "../json/path";
import { asText, quoteString } from "../json/print";
import type { Scalar } from "../json/value";
import { isScalar, type Json, mapScalars } from "../json/value";
import type { Difference } from "../template/match/difference";
import { isCredentialName, mayNameCredential } from "../text/credentials";
import { MASK, patternOf, spellingsOf } from "./spellings";

/** A shorter value that a response gives, such as `theme=dark`, is masked only under its own name. */
const LONG_ENOUGH_FOR_A_TOKEN = 8;
/** What an API says about a credential, as in `password: "is too short"`, is not one. */
const REMARK =
  /^(?=.* ).*\b(?:is|must|should|required|invalid|too|cannot|can't|not|missing|incorrect|wrong|expired)\b/i;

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

  /** No value is known to be secret. A field may still be, by its name. */
  get isEmpty(): boolean {
    return this.spellings.size === 0;
  }

  /** False only if this text surely names no secret field. An escape could spell a name. */
  mayNameOne(text: string): boolean {
    if (mayNameCredential(text) || text.includes("\\")) return true;
    return this.fieldNames.size > 0 && [...this.fieldNames].some((name) => text.toLowerCase().includes(name));
  }

  isSecretField(name: unknown): boolean {
    return typeof name === "string" && (isCredentialName(name) || this.isRedacted(name));
  }

  /** For a value that a step spells out. */
  learnWritten(name: string, value: string, isExpected: boolean): void {
    if (!this.isSecretField(name) || (isExpected && !this.isCredential(value, name))) return;
    this.learnHeaders({ [name.toLowerCase()]: value });
    // These hold a scheme or a cookie's name as well.
    if (!/authorization$|cookie$/i.test(name) && !/^(?:true|false|null)$/.test(value)) this.add(value);
  }

  /** Takes over what another scenario has learnt. */
  adopt(other: Secrets): void {
    for (const spelling of other.spellings) this.spellings.add(spelling);
    for (const name of other.fieldNames) this.fieldNames.add(name);
    this.pattern = undefined;
  }

  private isRedacted(name: string): boolean {
    return this.fieldNames.has(name.toLowerCase());
  }

  /** Whether a value under a secret's name is the secret itself. All is, under a name that the project gave. */
  private isCredential(value: Scalar, name: string): boolean {
    return value !== null && (this.isRedacted(name) || (typeof value !== "boolean" && !REMARK.test(asText(value))));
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
      if (!this.isSecretField(name)) continue;
      for (const token of tokensIn(name, value)) if (token.length >= LONG_ENOUGH_FOR_A_TOKEN) this.add(token);
    }
  }

  /** Adds the values of secret fields, so that they are masked wherever else they turn up. `isOwn` ones are the user's. */
  learnFields(value: Json, isOwn = true): void {
    if (isScalar(value)) return;
    for (const [key, item] of Object.entries(value)) {
      if (!this.isSecretField(key)) this.learnFields(item, isOwn);
      else if (this.isRedacted(key) || (isOwn && isScalar(item))) this.add(item);
      else {
        const standsOut = (each: Scalar): boolean => asText(each).length >= LONG_ENOUGH_FOR_A_TOKEN;
        mapScalars(item, (each) => this.isCredential(each, key) && standsOut(each) && this.add(each));
        this.learnFields(item, isOwn);
      }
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
    const secretKey = this.isSecretField(key) ? key : undefined;
    if (secretKey && (isScalar(value) ? this.isCredential(value, secretKey) : this.isRedacted(secretKey)))
      return typeof value === "string" && !this.isRedacted(secretKey)
        ? this.header(secretKey.toLowerCase(), value)
        : MASK;
    if (Array.isArray(value)) return value.map((item) => this.value(item, secretKey));
    if (!isScalar(value)) {
      const entries = Object.entries(value).map(([name, item]) => [
        this.text(name),
        this.value(item, secretKey ?? name),
      ]);
      return Object.fromEntries(entries);
    }
    if (this.isEmpty) return value;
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
    if (!this.isSecretField(name)) return this.text(value);
    if (name === "cookie") return value.replace(/(^|; *)([^=;]*=)?[^;]*/g, `$1$2${MASK}`);
    if (name === "set-cookie") return this.text(value.replace(/^([^=;]*=)?[^;]*/, `$1${MASK}`));
    return `${/^(?:Basic|Bearer|Digest|Token) /i.exec(value)?.[0] ?? ""}${MASK}`;
  }

  /** Differences are masked before they are printed, because printing shortens values, and half a secret is missed. */
  difference(difference: Difference): Difference {
    const { expected, actual, wording } = difference;
    const secretKey = difference.segments.find((segment) => this.isSecretField(segment)) as string | undefined;
    if (this.isEmpty && !secretKey && isScalar(actual ?? null)) return difference;
    const segments = difference.segments.map((segment) => (typeof segment === "string" ? this.text(segment) : segment));
    const isSecretLiteral =
      secretKey !== undefined && /^["\d-]/.test(expected ?? "") && this.isCredential(expected ?? null, secretKey);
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
