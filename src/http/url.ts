import { StepError } from "../text/step-error";

const HAS_SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;

export function isAbsolute(url: string): boolean {
  return HAS_SCHEME.test(url);
}

export function parseHttpUrl(text: string, relativeTo?: string): URL {
  const url = URL.parse(text, relativeTo);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new StepError(`"${text}" is not an HTTP address. Write it like http://localhost:3000`);
}

/** Without a final slash, so that a path can be added. */
export function normalizeBaseUrl(text: string): string {
  const url = parseHttpUrl(text);
  if (url.search || url.hash) throw new StepError(`The API's address "${text}" cannot have a ? or a # part.`);
  return url.href.replace(/\/+$/, "");
}

/** For an address that `URL` has written. It spares parsing that again. */
export function originOf(href: string): string {
  return href.replace(/^(\w+:\/\/)(?:[^/@]*@)?([^/]*).*/s, "$1$2");
}

export function hostOf(url: URL): string {
  return url.hostname.replace(/[[\]]/g, "");
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}

/** `URL` would resolve `..` and `%2e%2e`, and turn a backslash into a slash. This only escapes what cannot be sent. */
export function pathAsTyped(address: string): string {
  const path = /^[^/]*\/\/[^/?#]*([^?#]*)/.exec(address.trim())?.[1] || "/";
  return path.replace(/[^!-~]+|["<>`{}]/g, (text) =>
    Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
}

/** Only dots at the very start are resolved, as the way out of a prefix in the API's address. */
export function joinUrl(base: string, path: string): string {
  const [dots] = /^(?:\.\.?\/)+/.exec(path) ?? [];
  if (dots) return new URL(dots, `${base}/`).href + path.slice(dots.length);
  return /^[/?]|^$/.test(path) ? base + path : `${base}/${path}`;
}

/** A path that a response gave may begin with the address's prefix already. */
export function joinLink(base: string, path: string): string {
  const { origin } = new URL(base);
  return `${origin}${path.replace(/[?#].*/s, "")}/`.startsWith(`${base}/`)
    ? joinUrl(origin, path)
    : joinUrl(base, path);
}

function encodePairs(pairs: readonly (readonly [string, string])[]): string {
  return pairs.map((pair) => pair.map(encodeURIComponent).join("=")).join("&");
}

/** Adds to the query without re-encoding what is there. */
export function addQuery(url: URL, pairs: readonly (readonly [string, string])[]): void {
  if (pairs.length > 0) url.search = [url.search, encodePairs(pairs)].filter(Boolean).join("&");
}

/** A variable's value as part of a URL, given the text before it. */
export function encodeInUrl(value: string, before: string): string {
  if (before === "") return value;
  if (/^[a-z]+:\/\/[^/?#]*$/i.test(before) && /^[\w.:[\]-]*$/.test(value)) return value;
  if (/^\.\.?$/.test(value) && /^[^?#]*\/\.?$/.test(before)) {
    throw new StepError(`A variable holds "${value}", which in a URL's path would lead to another resource.`);
  }
  return encodeURIComponent(value);
}

export function basicCredentials(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}
