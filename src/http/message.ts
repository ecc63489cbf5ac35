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
  return Object.entries(headers).flatMap(([name, value]) =>
    [value].flat().map((line): [string, string] => [name, line]),
  );
}

export function toHeaderMap(pairs: Iterable<readonly [string, string | string[]]>): HeaderMap {
  const headers = new Map<string, string | string[]>();
  for (const [name, value] of pairs) {
    const known = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), known === undefined ? value : [known, value].flat());
  }
  return Object.fromEntries(headers);
}

export function filterHeaders(headers: HeaderMap, keep: (name: string) => boolean): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => keep(name)));
}

export function mediaTypeOf(headers: HeaderMap): MIMEType | undefined {
  const written = headerLines(headers, "content-type").at(-1);
  try {
    return written === undefined ? undefined : new MIMEType(written);
  } catch {
    return undefined;
  }
}

export function isJsonType(mediaType: string): boolean {
  return /[/+]json$/.test(mediaType);
}
