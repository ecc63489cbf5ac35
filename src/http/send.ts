import type { IncomingMessage } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { StepError } from "../text/step-error";
import { DeadlineError, explainCause, isHangUp, tooLarge } from "./causes";
import { decompress, decompressing } from "./decompress";
import { dispatch, dropIdle } from "./dispatchers";
import { EventCounter, isStream } from "./events";
import { addHeader, type HeaderMap, type HttpRequest, type HttpResponse, headerValue } from "./message";
import { proxyFor, proxyRefusal } from "./proxy";
import type { Route, SendOptions } from "./transport";

const IDEMPOTENT = ["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"];

/**
 * One request and its response. The headers of both have a character for each byte. Only an idempotent request
 * is ever sent twice, when a kept connection turns out to be closed.
 */
export async function send(given: HttpRequest, url: URL, route: Route, limits: SendOptions): Promise<HttpResponse> {
  const request = { ...given, headers: framed(given) };
  const mayRepeat = IDEMPOTENT.includes(request.method);
  if (!mayRepeat) {
    // It gets one try, so first hear of any connection that was closed while the process was busy.
    await nextTurn();
    await nextTurn();
    dropIdle("ended");
  }
  return attempt(request, url, route, limits, mayRepeat);
}

/** The headers, with one that says where the body ends. */
function framed({ headers, body }: HttpRequest): HeaderMap {
  const [coding, length] = [headerValue(headers, "transfer-encoding"), headerValue(headers, "content-length")];
  const size = String(body?.length ?? 0);
  if (Array.isArray(headers.host)) throw new StepError("the Host header can be given only once.");
  if (coding !== undefined) {
    if (length === undefined && /(?:^|,)\s*chunked\s*$/i.test(coding)) return headers;
    throw new StepError('the Transfer-Encoding header must end in "chunked", and cannot go with a Content-Length.');
  }
  if (length !== undefined && length !== size)
    throw new StepError(`its Content-Length is ${length}, but its body has ${size} bytes. Leave that header out.`);
  return body ? { ...headers, "content-length": size } : headers;
}

function attempt(
  request: HttpRequest,
  url: URL,
  route: Route,
  limits: SendOptions,
  mayRepeat: boolean,
): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    const proxy = proxyFor(url, route.proxy);
    const outgoing = dispatch(request, url, route, proxy);
    let answer: { incoming: IncomingMessage; head: HttpResponse; counter?: EventCounter } | undefined;
    let readBefore = 0;
    let isOver = false;

    const end = (settle: () => void): void => {
      if (isOver) return;
      isOver = true;
      clearTimeout(timer);
      if (!answer?.incoming.readableEnded) outgoing.destroy();
      settle();
    };
    const fail = (error: Error): void =>
      end(() => reject(explainCause(error, url, { answered: answer !== undefined, proxied: proxy !== undefined })));
    const timer = setTimeout(
      () => {
        const isEndless = answer !== undefined && !answer.counter && isStream(answer.head.headers);
        const lacking = answer ? (answer.counter?.shortfall ?? "its body did not end") : "there was no answer";
        fail(new DeadlineError(lacking, isEndless));
      },
      Math.max(0, limits.deadline - performance.now()),
    );

    outgoing.on("socket", (socket) => {
      readBefore = socket.bytesRead;
    });
    outgoing.on("response", (incoming) => {
      const head = headOf(incoming, request.url);
      const counter =
        limits.events && isStream(head.headers) ? new EventCounter(head.headers, limits.events) : undefined;
      answer = { incoming, head, counter };
      if (proxy && head.status === 407) return fail(proxyRefusal(proxy, 407));
      incoming.on("error", fail);
      readBody(incoming, head.headers, counter, limits).then((body) => end(() => resolve({ ...head, body })), fail);
    });
    for (const event of ["upgrade", "connect"] as const) {
      outgoing.on(event, (incoming: IncomingMessage) => {
        incoming.socket.destroy();
        end(() => resolve(headOf(incoming, request.url)));
      });
    }
    outgoing.on("error", (error) => {
      // Bytes after a whole response spoil only the connection.
      if (answer?.incoming.complete) return;
      const wasStale = outgoing.reusedSocket && isHangUp(error) && outgoing.socket?.bytesRead === readBefore;
      if (!mayRepeat || !wasStale) return fail(error);
      end(() => {
        dropIdle("all");
        resolve(attempt(request, url, route, limits, false));
      });
    });
    outgoing.end(request.body);
  });
}

function headOf({ statusCode = 0, statusMessage = "", rawHeaders }: IncomingMessage, url: string): HttpResponse {
  const headers: HeaderMap = {};
  for (let at = 0; at < rawHeaders.length; at += 2)
    addHeader(headers, rawHeaders[at] as string, rawHeaders[at + 1] as string);
  return { status: statusCode, statusText: statusMessage, url, headers, body: Buffer.alloc(0) };
}

async function readBody(
  incoming: IncomingMessage,
  headers: HeaderMap,
  counter: EventCounter | undefined,
  { maxBodyBytes }: SendOptions,
): Promise<Buffer> {
  const source = counter ? decompressing(incoming, headers) : incoming;
  const chunks: Buffer[] = [];
  let size = 0;
  await new Promise<void>((resolve, reject) => {
    source.on("data", (received: Buffer) => {
      const chunk = counter?.take(received) ?? received;
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBodyBytes) {
        reject(tooLarge(maxBodyBytes));
        source.pause();
      } else if (counter?.hasEnough) {
        resolve();
        source.pause();
      }
    });
    source.on("end", resolve).on("error", reject);
  });
  const body = Buffer.concat(chunks, size);
  return counter ? body : decompress(body, headers, maxBodyBytes);
}
