import { STATUS_CODES } from "node:http";
import { ConnectionError, DeadlineError, explainCause, hangUp, isHangUp } from "../causes";
import { isStream } from "../events";
import { addHeader, type HeaderMap, type HttpRequest, type HttpResponse } from "../message";
import type { SendOptions } from "../transport";
import { BodyReader } from "./body";
import type { Connection, Destination } from "./connection";
import { proxyRefusal } from "./proxy";

/** A kept connection turned out to be closed, before any byte of a response. */
export class StaleConnectionError extends ConnectionError {
  constructor(
    message: string,
    readonly wasSent: boolean,
  ) {
    super(message);
  }
}

/** One try at a request. Unless a whole response came, the connection is closed. */
export function send(
  request: HttpRequest,
  { url, proxy, http2, socketPath }: Destination,
  connection: Connection,
  options: SendOptions,
): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    let head: Omit<HttpResponse, "body"> | undefined;
    let reader: BodyReader | undefined;
    let stage: "unsent" | "sent" | "complete" = "unsent";
    let stream: { rstCode?: number } | undefined;
    let isSettled = false;

    const settle = (outcome: () => void): void => {
      if (isSettled) return;
      isSettled = true;
      clearTimeout(timer);
      outcome();
      if (stage !== "complete" || head?.status === 101) connection.close();
    };
    const succeed = (body: Buffer): void => settle(() => resolve({ ...(head as HttpResponse), body }));
    const fail = (error: Error): void => settle(() => reject(explain(error)));
    const explain = (error: Error): Error => {
      const isReused = connection.responses > 0;
      const progress = {
        answered: head !== undefined,
        proxied: proxy !== undefined,
        isFirstHttp2: http2 && !isReused,
        socketPath,
      };
      const explained = explainCause(error, url, progress);
      const isStale = isReused && isHangUp(error) && (stage === "unsent" || !(head || connection.filter?.hasReceived));
      return isStale ? new StaleConnectionError(explained.message, stage !== "unsent") : explained;
    };
    const timer = setTimeout(
      () => {
        const isEndless = head !== undefined && !reader?.counter && isStream(head.headers);
        const lacking = head ? (reader?.counter?.shortfall ?? "its body did not end") : "there was no answer";
        fail(new DeadlineError(lacking, isEndless));
      },
      Math.max(0, options.deadline - performance.now()),
    );
    const readHead = (status: number, raw: Buffer[]): HeaderMap => {
      const headers = headersOf(raw, connection);
      // HTTP/2 has no reason phrase, so the standard one stands in.
      const statusLine = connection.filter?.statusLine ?? { status, statusText: STATUS_CODES[status] ?? "" };
      head = { ...statusLine, url: request.url, headers };
      return headers;
    };

    try {
      // These callbacks give the raw headers, and spare undici from parsing them as well.
      connection.dispatch(request, url, {
        onConnect(abort) {
          // When an HTTP/2 connection is lost, undici would send the request again.
          if (stage !== "unsent") abort(hangUp());
          stage = "sent";
        },
        onHeaders(status, raw, resume) {
          // Over HTTP/2 this is the stream's own method, which returns the stream.
          if (http2) stream = resume() as typeof stream;
          const headers = readHead(status, raw);
          if (proxy && status === 407) fail(proxyRefusal(proxy, 407));
          else reader = new BodyReader(headers, options, succeed, fail);
          return true;
        },
        onUpgrade(status, raw, socket) {
          readHead(status, raw as Buffer[]);
          socket.destroy();
          succeed(Buffer.alloc(0));
        },
        onData(chunk) {
          if (!isSettled) reader?.write(chunk);
          return true;
        },
        onComplete() {
          // Each of these is a cut body that undici takes for a whole one.
          const isShort =
            http2 && request.method !== "HEAD" && ![204, 304].includes(head?.status ?? 0) && reader?.isShort;
          if (connection.filter?.errored || stream?.rstCode || isShort) return fail(hangUp());
          stage = "complete";
          connection.responses++;
          try {
            reader?.end();
          } catch (error) {
            fail(error as Error);
          }
        },
        onError: fail,
      });
    } catch (error) {
      settle(() => reject(error));
    }
  });
}

function headersOf(raw: Buffer[], { filter }: Connection): HeaderMap {
  const headers: HeaderMap = {};
  for (let at = 0; at < raw.length; at += 2) {
    const [name, value] = [(raw[at] as Buffer).toString("latin1"), raw[at + 1] as Buffer];
    let end = value.length;
    while (value[end - 1] === 0x20 || value[end - 1] === 0x09) end--;
    // Over HTTP/2, undici has encoded each byte's character as UTF-8.
    addHeader(headers, filter?.originalName(name) ?? name, value.toString(filter ? "latin1" : "utf8", 0, end));
  }
  return headers;
}
