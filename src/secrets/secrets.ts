import type { Masks } from "../attachment/rows";
import type { StepText } from "../contract/contract";
import { type HeaderMap, headerPairs } from "../http/message";
import { formatPath } from "../json/path";
import { asText, quoteString } from "../json/print";
import type { Scalar } from "../json/value";
import { isScalar, type Json, mapScalars } from "../json/value";
import type { Difference } from "../template/match/difference";
import { isCredentialName, isRemark, MASK } from "../text/credentials";
import { type CredentialSpan, findCredentials, maskSpans, mayHoldCredential } from "../text/find-credentials";
import { SecretSearch } from "./search";

/** A shorter value that a response gives, such as `theme=dark`, is masked only under its own name. */
const LONG_ENOUGH_FOR_A_TOKEN = 8;
/** The variables of an environment often leave out the "API" of `STRIPE_API_KEY`. */
const KEY_IN_ENVIRONMENT = /_(?:KEY|PAT|PASS)$/i;
const MOST_CACHED_NAMES = 1000;
const BASIC_LOGIN = /(?<=\bBasic )[A-Za-z\d+/]+=*/g;

function tokensIn(header: string, value: string): string[] {
  const cookies = header === "cookie" ? value.split(";") : header === "set-cookie" ? value.split(";", 1) : undefined;
  return cookies?.map((pair) => pair.slice(pair.indexOf("=") + 1).trim()) ?? [value.replace(/^\w+ +/, "")];
}

/** The secrets of one scenario, and the masking of them. */
export class Secrets implements Masks {
  private readonly values = new Set<string>();
  private readonly fieldNames: Set<string>;
  /** A long list repeats its field names, and the rule for names is slow. */
  private readonly isCredentialByName = new Map<string, boolean>();
  private search: SecretSearch | undefined;

  constructor(redact: readonly string[] = []) {
    this.fieldNames = new Set(redact.map((name) => name.toLowerCase()));
  }

  /** No value is known to be secret. A field may still be, by its name. */
  get isEmpty(): boolean {
    return this.values.size === 0;
  }

  /** A quick test: false only if no secret can be learnt from this text. An escape could spell a name. */
  mayNameOne(text: string): boolean {
    if (mayHoldCredential(text) || text.includes("\\")) return true;
    return this.fieldNames.size > 0 && [...this.fieldNames].some((name) => text.toLowerCase().includes(name));
  }

  isSecretField(name: unknown): boolean {
    if (typeof name !== "string") return false;
    let isCredential = this.isCredentialByName.get(name);
    if (isCredential === undefined) {
      isCredential = isCredentialName(name);
      if (this.isCredentialByName.size < MOST_CACHED_NAMES) this.isCredentialByName.set(name, isCredential);
    }
    return isCredential || this.isRedacted(name);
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
    for (const secret of other.values) this.add(secret);
    for (const name of other.fieldNames) this.fieldNames.add(name);
  }

  private isRedacted(name: string): boolean {
    return this.fieldNames.size > 0 && this.fieldNames.has(name.toLowerCase());
  }

  /** Whether a value under a secret's name is the secret itself. All is, under a name that the project gave. */
  private isCredential(value: Scalar, name: string): boolean {
    return value !== null && (this.isRedacted(name) || (typeof value !== "boolean" && !isRemark(asText(value))));
  }

  addName(name: string): void {
    this.fieldNames.add(name.toLowerCase());
  }

  add(secret: Json): void {
    mapScalars(secret, (scalar) => {
      const text = scalar === null || typeof scalar === "boolean" ? "" : asText(scalar);
      if (text.trim() === "" || text === MASK || this.values.has(text)) return;
      this.values.add(text);
      // The mask is searched for too, so that masking twice changes nothing, even for the secret "secret".
      this.search ??= new SecretSearch([MASK]);
      this.search.add(text);
    });
  }

  /** For a variable of the environment that a contract reads. `PWD` is the shell's folder. */
  learnEnvironment(name: string, value = ""): void {
    const isKey = KEY_IN_ENVIRONMENT.test(name) && value.length >= LONG_ENOUGH_FOR_A_TOKEN;
    if (isKey || (this.isSecretField(name) && name !== "PWD" && !/^(?:true|false)$/.test(value))) this.add(value);
  }

  /** Adds the credentials in a text of any kind, such as a URL, a page or JSON that is cut off. */
  learnText(text: string): void {
    for (const { name, start, end } of this.credentialsIn(text)) {
      const value = text.slice(start, end);
      if ((value.length >= LONG_ENOUGH_FOR_A_TOKEN || this.isRedacted(name)) && !value.includes("${")) this.add(value);
    }
  }

  private credentialsIn(text: string): CredentialSpan[] {
    return this.mayNameOne(text) ? findCredentials(text, (name) => this.isSecretField(name)) : [];
  }

  learnHeaders(headers: HeaderMap): void {
    for (const [name, value] of headerPairs(headers)) {
      if (!this.isSecretField(name)) this.learnText(value);
      else for (const token of tokensIn(name, value)) if (token.length >= LONG_ENOUGH_FOR_A_TOKEN) this.add(token);
    }
  }

  /** Adds the values of secret fields, so that they are masked wherever else they turn up. `isOwn` ones are the user's. */
  learnFields(value: Json, isOwn = true): void {
    if (typeof value === "string") this.learnText(value);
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

  /** Masks the secrets that are known. */
  text(text: string): string {
    const { search } = this;
    if (!search) return text;
    const maskLogin = (login: string): string =>
      search.find(Buffer.from(login, "base64").toString()).length > 0 ? MASK : login;
    const rest = text.includes("Basic ") ? text.replace(BASIC_LOGIN, maskLogin) : text;
    return maskSpans(rest, search.find(rest));
  }

  /** For a text that was sent or received. It also masks values that are too short to be learnt, under their names. */
  rawText(text: string): string {
    const masked = this.text(text);
    return maskSpans(masked, this.credentialsIn(masked));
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
    if (this.isEmpty && typeof value !== "string") return value;
    const text = asText(value);
    const masked = this.rawText(text);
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
    if (!this.isSecretField(name)) return this.rawText(value);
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
