import { Readable } from "node:stream";
import { StepError } from "../../text/step-error";
import { type HttpRequest, headerPairs, headerValue } from "../message";

/** A request in the form that undici takes. */
export interface Framed {
  /** Names and values in turn. */
  headers: string[];
  body?: Buffer | Readable;
  /** Puts back into the written head the headers that undici refuses or rewrites. */
  editHead?: (head: string) => string;
}

const CONNECTION_HEADERS = /^(?:connection|keep-alive|upgrade|expect|transfer-encoding|content-length)$/;
const NOT_IN_HTTP2 = /^(?:(?:proxy-)?connection|keep-alive|upgrade|expect|transfer-encoding|http2-settings|te)$/;

export function frame(request: HttpRequest, http2: boolean): Framed {
  refuseBadFraming(request);
  const pairs = headerPairs(request.headers);
  if (http2) return frameHttp2(request, pairs);
  const written = pairs.filter(([name]) => CONNECTION_HEADERS.test(name));
  if (written.length === 0) return { headers: pairs.flat(), body: request.body };
  const isChunked = Object.hasOwn(request.headers, "transfer-encoding");
  const replaced = [...written.map(([name]) => `${name}:`), ...(isChunked ? ["content-length:"] : [])];
  return {
    headers: pairs.filter((pair) => !written.includes(pair)).flat(),
    body: isChunked ? chunked(request.body) : request.body,
    editHead(head) {
      const kept = head.split("\r\n").filter((line) => line && !replaced.some((start) => line.startsWith(start)));
      return [...kept, ...written.map((pair) => pair.join(": ")), "", ""].join("\r\n");
    },
  };
}

function frameHttp2({ method, body }: HttpRequest, pairs: [string, string][]): Framed {
  const refused = pairs.find(([name, value]) => NOT_IN_HTTP2.test(name) && `${name}: ${value}` !== "te: trailers");
  if (refused) throw new StepError(`the header ${refused[0]} cannot be sent with the http2 setting. Leave it out.`);
  const headers = pairs.flat();
  if (!body?.length || /^(?:POST|PUT|PATCH)$/.test(method)) return { headers, body };
  if (method === "GET" || method === "HEAD")
    throw new StepError(`a ${method} request cannot have a body with the http2 setting.`);
  // For other methods, undici sends a body only if it is a stream.
  return { headers, body: Readable.from([body]) };
}

function refuseBadFraming({ headers, body }: HttpRequest): void {
  const [coding, length] = [headerValue(headers, "transfer-encoding"), headerValue(headers, "content-length")];
  const size = String(body?.length ?? 0);
  if (Array.isArray(headers.host)) throw new StepError("the Host header can be given only once.");
  if (coding !== undefined && (length !== undefined || !/(?:^|,)\s*chunked\s*$/i.test(coding)))
    throw new StepError('the Transfer-Encoding header must end in "chunked", and cannot go with a Content-Length.');
  if (length !== undefined && length !== size)
    throw new StepError(`its Content-Length is ${length}, but its body has ${size} bytes. Leave that header out.`);
}

function chunked(body: Buffer | undefined): Buffer {
  const chunk = body?.length ? [Buffer.from(`${body.length.toString(16)}\r\n`), body, Buffer.from("\r\n")] : [];
  return Buffer.concat([...chunk, Buffer.from("0\r\n\r\n")]);
}
