import type { Dispatcher } from "undici";
import { StepError } from "../text/step-error";
import { DeadlineError, explainCause, TransferError } from "./causes";
import { borrow, type Route, usesProxy } from "./dispatchers";
import { type HeaderMap, type HttpRequest, type HttpResponse, headerPairs } from "./message";

export interface Limits {
  /** On the clock of `performance.now`. */
  deadline: number;
  maxBodyBytes: number;
}

const NO_BODY = Buffer.alloc(0);
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

function checkHeader(name: string, value: string): void {
  if (!TOKEN.test(name)) throw new StepError(`${JSON.stringify(name)} is not a header name.`);
  if (/[\r\n]/.test(value)) throw new StepError(`the value of the header ${name} holds a line break.`);
  if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) {
    throw new StepError(`the value of the header ${name} holds a character that HTTP cannot carry. Percent-encode it.`);
  }
}

export function tooLarge(maxBodyBytes: number): TransferError {
  return new TransferError(`the body is larger than ${maxBodyBytes} bytes. Raise the maxBodyBytes setting to read it.`);
}

/** One request and its whole response, still compressed. It is never sent twice. */
export function send(request: HttpRequest, url: URL, route: Route, limits: Limits): Promise<HttpResponse> {
  for (const [name, value] of headerPairs(request.headers)) checkHeader(name, value);
  const { origin } = url;
  const loan = borrow(origin, route);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let head: HttpResponse | undefined;
    let controller: Dispatcher.DispatchController | undefined;
    let failure: Error | undefined;

    const abort = (reason: Error): void => {
      failure = reason;
      clearTimeout(timer);
      loan.end(false);
      reject(reason);
      controller?.abort(reason);
    };
    const timer = setTimeout(
      () => abort(new DeadlineError(head ? "its body did not end" : "there was no answer")),
      Math.max(0, limits.deadline - performance.now()),
    );

    const { method, headers, body } = request;
    loan.dispatcher.dispatch(
      { origin, path: url.pathname + url.search, method, headers, body, idempotent: false },
      {
        onRequestStart(started) {
          controller = started;
          // The deadline passed while connecting, so the request must not go out now.
          if (failure) started.abort(failure);
        },
        onResponseStart(_, status, received, statusText = "") {
          if (status >= 200)
            head = { status, statusText, url: request.url, headers: received as HeaderMap, body: NO_BODY };
        },
        onResponseData(_, chunk) {
          size += chunk.length;
          if (size > limits.maxBodyBytes) abort(tooLarge(limits.maxBodyBytes));
          else chunks.push(chunk);
        },
        onResponseEnd() {
          clearTimeout(timer);
          loan.end(!failure);
          if (!head) return reject(new TransferError("there was no final response."));
          head.body = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks, size);
          resolve(head);
        },
        onResponseError(_, error) {
          clearTimeout(timer);
          loan.end(false);
          reject(explainCause(error, url, { answered: head !== undefined, proxied: usesProxy(route) }));
        },
      },
    );
  });
}
