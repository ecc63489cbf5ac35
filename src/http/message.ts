import { MIMEType } from "node:util";

/** Names are in lower case. A header that is sent several times has an array. */
export type HeaderMap = Record<string, string | string[]>;

export interface HttpRequest {
  method: string;
  url: string;
  headers: HeaderMap;
  body?: Buffer;
}

export interface HttpResponse {
  status: number;
  statusText: string;
  /** After any redirects. */
  url: string;
  headers: HeaderMap;
  /** After decompression. */
  body: Buffer;
}

export function headerLines(headers: HeaderMap, name: string): string[] {
  const key = name.toLowerCase();
  const value = Object.hasOwn(headers, key) ? headers[key] : undefined;
  return value === undefined ? [] : typeof value === "string" ? [value] : value;
}

/** Not for `Set-Cookie`, whose lines cannot be joined. */
export function headerValue(headers: HeaderMap, name: string): string | undefined {
  const lines = headerLines(headers, name);
  return lines.length === 0 ? undefined : lines.join(", ");
}

export function headerPairs(headers: HeaderMap): [string, string][] {
  const pairs: [string, string][] = [];
  for (const name of Object.keys(headers)) {
    const value = headers[name];
    if (Array.isArray(value)) for (const line of value) pairs.push([name, line]);
    else pairs.push([name, value as string]);
  }
  return pairs;
}

export function toHeaderMap(pairs: Iterable<readonly [string, string | string[]]>): HeaderMap {
  const headers: HeaderMap = {};
  for (const [name, value] of pairs) addHeader(headers, name, value);
  return headers;
}

export function addHeader(headers: HeaderMap, name: string, value: string | string[]): void {
  const key = name.toLowerCase();
  const lines = Object.hasOwn(headers, key) ? headerLines(headers, key).concat(value) : value;
  // Assigning to this one would set the prototype.
  if (key === "__proto__")
    Object.defineProperty(headers, key, { value: lines, enumerable: true, writable: true, configurable: true });
  else headers[key] = lines;
}

export function mapHeaders(headers: HeaderMap, change: (line: string, name: string) => string): HeaderMap {
  const changed = { ...headers };
  for (const name of Object.keys(headers)) {
    const lines = headers[name] as string | string[];
    changed[name] = typeof lines === "string" ? change(lines, name) : lines.map((line) => change(line, name));
  }
  return changed;
}

export function isHeaderName(name: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name);
}

export function filterHeaders(headers: HeaderMap, keep: (name: string) => boolean): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => keep(name)));
}

/** An API mostly sends one type, and parsing it is slow. */
let latestType: { written: string; parsed: MIMEType } | undefined;

export function mediaTypeOf(headers: HeaderMap): Readonly<MIMEType> | undefined {
  const written = headerLines(headers, "content-type").at(-1);
  if (written === undefined) return undefined;
  try {
    if (latestType?.written !== written) latestType = { written, parsed: new MIMEType(written) };
    return latestType.parsed;
  } catch {
    return undefined;
  }
}

export function isJsonType(mediaType: string): boolean {
  return /[/+]json$/.test(mediaType);
}

const QUOTED = /"(?:[^"\\]|\\.)*"/.source;
const LINK = new RegExp(`<([^<>]*)>((?:${QUOTED}|[^",<])*)`, "g");
const PARAMETER = new RegExp(`;\\s*([^\\s;=]+)\\s*(?:=\\s*(${QUOTED}|[^;]*))?`, "g");

/** The first target of each relation in the Link header (RFC 8288). Relations are in lower case. */
export function linksIn(headers: HeaderMap): Map<string, string> {
  const links = new Map<string, string>();
  for (const [, target = "", parameters = ""] of (headerValue(headers, "link") ?? "").matchAll(LINK)) {
    const parameter = (wanted: string): string | undefined =>
      [...parameters.matchAll(PARAMETER)].find(([, name]) => name?.toLowerCase() === wanted)?.[2];
    // A link with an anchor is about that other resource.
    if (parameter("anchor")?.replaceAll('"', "").trim()) continue;
    const written = parameter("rel");
    for (const relation of written?.toLowerCase().match(/[^\s"]+/g) ?? []) {
      if (!links.has(relation)) links.set(relation, target.trim());
    }
  }
  return links;
}

/** How many milliseconds a response asks its client to wait. It gives seconds or a date. */
export function retryAfterOf(headers: HeaderMap): number {
  const text = headerValue(headers, "retry-after")?.trim() ?? "";
  return (/^\d+$/.test(text) ? Number(text) * 1000 : / GMT$/.test(text) && Date.parse(text) - Date.now()) || 0;
}
