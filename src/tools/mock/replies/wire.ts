import { STATUS_CODES } from "node:http";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { JSON_TYPE, TEXT_TYPE } from "../../../contract/body-types";
import { EVENT_STREAM, isNdjsonType } from "../../../http/events";
import { type HeaderMap, type HttpResponse, headerLines, headerValue, mediaTypeOf } from "../../../http/message";
import { asText, stringify } from "../../../json/print";
import { isObject, type Json, toPlain } from "../../../json/value";
import type { ContentHandlers } from "../../../project/definitions/content-handlers";
import { FORM_TYPE } from "../../../project/definitions/content-handlers";
import type { Reply } from "../stub";

const PACKERS = new Map([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["br", brotliCompressSync],
]);

const linesOf = (value: Json): string | string[] => (Array.isArray(value) ? value.map(asText) : asText(value));

export function headersOf(reply: Reply): HeaderMap {
  const { cookies = {}, body, text } = reply;
  const headers: HeaderMap = Object.fromEntries(
    Object.entries(reply.headers).map(([name, value]) => [name, linesOf(value)]),
  );
  const baked = Object.entries(cookies).map(([name, value]) => `${name}=${asText(value)}; Path=/`);
  if (baked.length > 0) headers["set-cookie"] = [...headerLines(headers, "set-cookie"), ...baked];
  if (body !== undefined) headers["content-type"] ??= JSON_TYPE;
  if (text !== undefined)
    headers["content-type"] ??= /^\s*<(?:!doctype )?html/i.test(text) ? "text/html; charset=utf-8" : TEXT_TYPE;
  return headers;
}

/** The response before it is compressed. */
export function responseOf(reply: Reply, handlers: ContentHandlers): Omit<HttpResponse, "url"> {
  const { status, reason = STATUS_CODES[status] ?? "", body, text, bytes } = reply;
  const headers = headersOf(reply);
  const written = body === undefined ? (text ?? "") : serialize(body, mediaTypeOf(headers)?.essence ?? "", handlers);
  const content = bytes === undefined ? Buffer.from(written) : Buffer.from(bytes, "base64");
  // Spaces at its end do not change JSON, so a promised length can be kept.
  const room = body === undefined ? 0 : Number(headers["content-length"] ?? 0) - content.length;
  const padded = room > 0 ? Buffer.concat([content, Buffer.alloc(room, " ")]) : content;
  if (padded.length > 0 && "content-length" in headers) headers["content-length"] = String(padded.length);
  return { status, statusText: reason, headers, body: padded };
}

export function packed({ headers, body }: Pick<HttpResponse, "headers" | "body">): Buffer {
  return PACKERS.get(headerValue(headers, "content-encoding") ?? "")?.(body) ?? body;
}

function serialize(data: Json, mediaType: string, handlers: ContentHandlers): string | Uint8Array {
  const serialized = handlers.find(mediaType)?.serialize?.(toPlain(data));
  if (serialized !== undefined) return serialized;
  if (Array.isArray(data) && isNdjsonType(mediaType)) return data.map((item) => `${stringify(item)}\n`).join("");
  if (Array.isArray(data) && mediaType === EVENT_STREAM) return data.map(eventText).join("");
  if (!isObject(data) || mediaType !== FORM_TYPE) return stringify(data);
  const pairs = Object.entries(data).flatMap(([name, value]) =>
    [linesOf(value)].flat().map((line): [string, string] => [name, line]),
  );
  return String(new URLSearchParams(pairs));
}

function eventText(item: Json): string {
  const { event, id, data = {} } = isObject(item) ? item : { event: undefined, id: undefined, data: item };
  // Text that would be read as JSON is sent in quotes.
  const isPlain = typeof data === "string" && /^(?!true$|false$|null$)\p{L}[^\r]*$/u.test(data);
  const fields = { event: event === "message" ? undefined : event, id, data: isPlain ? data : stringify(data) };
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined
      ? []
      : asText(value)
          .split("\n")
          .map((line) => `${name}: ${line}\n`),
  );
  return `${lines.join("")}\n`;
}
