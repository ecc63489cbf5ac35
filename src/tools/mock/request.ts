import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { unescape as percentDecode } from "node:querystring";
import { type HttpRequest, headerValue, mediaTypeOf } from "../../http/message";
import { jsonIn } from "../../json/parse";
import { asText } from "../../json/print";
import { isObject, isScalar, type Json, type JsonObject } from "../../json/value";
import type { ContentHandlers } from "../../project/definitions/content-handlers";
import { addTo } from "../../text/group-by";

/** A request, as values that can be compared. */
export interface MockRequest {
  method: string;
  /** The mock's own host and port, as the caller spells them. */
  host: string;
  pathname: string;
  parts: Parts;
  bytes: number;
}

export type Parts = {
  path: string[];
  query: JsonObject;
  headers: JsonObject;
  cookies: JsonObject;
  /** What a GraphQL or JSON-RPC body asks for. */
  operation?: string;
  body?: Json;
};

/** The host that contracts are played against, in memory. */
export const SAMPLE_HOST = "mock.invalid";
export const SAMPLE_ORIGIN = `http://${SAMPLE_HOST}`;
export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const GRAPHQL = /^\s*(?:(?:query|mutation|subscription|fragment)\b[^{]*)?\{/;
const LONGEST_WITH_TOKENS = 2000;

export const isRead = ({ method }: MockRequest): boolean => ["GET", "HEAD", "OPTIONS"].includes(method);

export async function requestOf(
  { method, url, headers: given, body: bytes }: HttpRequest,
  handlers: ContentHandlers,
): Promise<MockRequest> {
  const { host, pathname, searchParams } = new URL(url);
  const { cookie, "content-length": _, ...headers } = given;
  const type = mediaTypeOf(given);
  if (type) headers["content-type"] = type.essence;
  const cookies = (headerValue(given, "cookie")?.split(";") ?? []).map((pair) => pair.trim().split(/=(.*)/, 2));
  const parts: Parts = {
    path: pathname.split("/").filter(Boolean).map(percentDecode),
    query: recordOf([...searchParams]),
    headers,
    cookies: Object.fromEntries(cookies.map(([name, value = ""]) => [name, value])),
  };
  if (bytes?.length) parts.body = await bodyOf(bytes, type?.essence, String(type), handlers);
  const { query, jsonrpc, method: procedure } = isObject(parts.body) ? parts.body : ({} as JsonObject);
  if (typeof query === "string" && GRAPHQL.test(query))
    parts.operation = query.replace(/"(?:[^"\\]|\\.)*"|\b\d+|[\s,]/g, "");
  else if (jsonrpc && procedure) parts.operation = asText(procedure);
  return { method, host, pathname, parts, bytes: bytes?.length ?? 0 };
}

function recordOf(pairs: [string, Json][]): JsonObject {
  const record = new Map<string, Json[]>();
  for (const [name, value] of pairs) addTo(record, name, value);
  return Object.fromEntries(
    Array.from(record, ([name, values]) => [name, values.length > 1 ? values : (values[0] as Json)]),
  );
}

/** What cannot be read as data is text, since a contract may send a broken body on purpose. */
async function bodyOf(
  bytes: Buffer,
  mediaType: string | undefined,
  contentType: string,
  handlers: ContentHandlers,
): Promise<Json> {
  try {
    if (mediaType === "multipart/form-data") {
      const form = await new Response(bytes, { headers: { "content-type": contentType } }).formData();
      const read = (part: string | File): Json =>
        typeof part === "string" ? fieldOf(part) : { name: part.name, type: part.type, size: part.size };
      return recordOf(Array.from(form, ([name, part]) => [name, read(part)]));
    }
    if (handlers.find(mediaType)) return handlers.parse(mediaType, bytes.toString());
  } catch {}
  return isUtf8(bytes) ? bytes.toString() : createHash("sha256").update(bytes).digest("hex");
}

function fieldOf(text: string): Json {
  return (/^\s*[{[]/.test(text) ? jsonIn(text) : undefined) ?? text;
}

/** Each value in there as text, and the words of those such as "/carts/7" and "Bearer abc". */
export function tokensOf(value: Json | undefined, tokens = new Set<string>()): Set<string> {
  if (value === undefined) return tokens;
  if (!isScalar(value)) for (const item of Object.values(value)) tokensOf(item, tokens);
  else if (typeof value !== "string") tokens.add(asText(value));
  else if (value.length <= LONGEST_WITH_TOKENS)
    for (const word of [value, ...value.split(/[\s/?&=;,<>"]+/)]) tokens.add(word);
  return tokens;
}
