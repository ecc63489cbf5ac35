import { randomUUID } from "node:crypto";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { fromWire, toWire } from "../../http/charset";
import { type HeaderMap, mapHeaders } from "../../http/message";
import type { ContentHandlers } from "../../project/definitions/content-handlers";
import { DEFAULT_HEADERS, RUN_HEADER } from "../../runtime/exchanges/http-session";
import { MOCK_PROBE } from "../../runtime/scenario/writes";
import { clip, messageOf, reveal } from "../../text/words";
import type { StubCatalog } from "./compiling/catalog";
import { corsHeaders, isAllowed, preflightHeaders } from "./cors";
import { noContract, problem } from "./problem";
import { packed, responseOf } from "./replies/wire";
import { type MockRequest, requestOf } from "./request";
import type { Responder } from "./responder";
import type { Reply } from "./stub";

export interface Serving {
  catalog: StubCatalog;
  responder: Responder;
  /** The origins that may call it, besides those of this machine. */
  origins: string[];
  log?(line: string): void;
  /** In milliseconds, before each answer. */
  delay: number;
}

export const RESET_PATH = "/__contracts/reset";
const MAX_BODY_BYTES = 10 * 1024 * 1024;
const NO_BODY = Buffer.alloc(0);
const LONGEST_LINE = 300;

/** A reply that is kept is also written out only once. */
const written = new WeakMap<Reply, ReturnType<typeof responseOf>>();

export function listenerFor(serving: Serving): RequestListener {
  return async (request, response) => {
    const { method, url = "", headers } = request;
    // Contracts that are run against the mock get what they promise and no more, and each scenario its own state.
    const isRunner =
      headers["user-agent"] === DEFAULT_HEADERS["user-agent"] || headers.accept === DEFAULT_HEADERS.accept;
    const run = headers[RUN_HEADER]?.toString() ?? (isRunner ? randomUUID() : undefined);
    const origin = !isRunner && isAllowed(headers.origin, serving.origins) ? headers.origin : undefined;
    const finish = (reply: Reply, by: string): void => {
      send(response, reply, origin, run, serving.catalog.handlers);
      // The query is left out, since a caller's own secret may be there.
      serving.log?.(
        reveal(
          clip(
            serving.catalog.secrets.text(`${method} ${url.replace(/\?.*/s, "")} ${reply.status} ${by}`),
            LONGEST_LINE,
          ),
        ),
      );
    };
    try {
      const preflight = origin && preflightHeaders(method, headers);
      if (preflight) return finish({ status: 204, headers: preflight }, "(a browser's preflight)");
      const answered = await answer(request, run, serving);
      if (serving.delay > 0) await sleep(serving.delay, undefined, { ref: false });
      finish(...answered);
    } catch (error) {
      if (response.headersSent || request.socket.destroyed) response.destroy();
      else
        finish(
          problem(500, "The mock failed", serving.catalog.secrets.text(messageOf(error).split("\n")[0] ?? "")),
          "(the mock failed)",
        );
    }
  };
}

async function answer(
  request: IncomingMessage,
  run: string | undefined,
  serving: Serving,
): Promise<[Reply, by: string]> {
  const { method = "", url: target = "", headers } = request;
  const body = "content-length" in headers || "transfer-encoding" in headers ? await bodyOf(request) : NO_BODY;
  if (!body) return [problem(413, "The body is too large", "The mock takes at most 10 MiB."), "(too large)"];
  const url = target.startsWith("/") ? `http://${headers.host ?? "localhost"}${target}` : target;
  if (!URL.canParse(url)) return [problem(400, "Bad request", "Its address cannot be read."), "(malformed)"];
  const call = await requestOf(
    { method, url, headers: recoded(headers as HeaderMap, fromWire), body },
    serving.catalog.handlers,
  );
  const { responder, catalog } = serving;
  if (method === "POST" && call.pathname === RESET_PATH) {
    responder.reset();
    return [{ status: 204, headers: {} }, "(reset)"];
  }
  if (call.pathname.endsWith(MOCK_PROBE.path))
    return [{ status: 204, headers: { [MOCK_PROBE.header]: "true" } }, "(a run asks whether this is the mock)"];
  const asked =
    [withoutPrefix(call, catalog.prefix)].find((shorter) => shorter && catalog.stubIndex.find(call).length === 0) ??
    call;
  const outcome = responder.answer(asked, run);
  return outcome.reply
    ? [outcome.reply, outcome.stub?.contract.name ?? "(a clean-up)"]
    : [noContract(asked, outcome, catalog), "(no contract)"];
}

/** Headers are nearly always ASCII, which needs no copy. */
function recoded(headers: HeaderMap, recode: (line: string) => string): HeaderMap {
  const all = String(Object.values(headers));
  return recode(all) === all ? headers : mapHeaders(headers, recode);
}

/** The path of the `baseUrl` setting may come before that of a contract. */
function withoutPrefix(call: MockRequest, prefix: string[]): MockRequest | undefined {
  const { path } = call.parts;
  if (prefix.length === 0 || prefix.some((segment, index) => segment !== path[index])) return undefined;
  return { ...call, parts: { ...call.parts, path: path.slice(prefix.length) } };
}

/** Undefined for one that is too large. The rest of that is thrown away as it comes, so that the caller can read the answer. */
function bodyOf(request: IncomingMessage): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return resolve(void request.resume());
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_BODY_BYTES) chunks.push(chunk);
      else resolve(void chunks.splice(0));
    });
    request.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}

function send(
  response: ServerResponse,
  reply: Reply,
  origin: string | undefined,
  run: string | undefined,
  handlers: ContentHandlers,
): void {
  const plain = written.get(reply) ?? responseOf(reply, handlers);
  written.set(reply, plain);
  const body = packed(plain);
  const headers = {
    ...plain.headers,
    ...(origin && corsHeaders(origin, plain.headers)),
    ...(run && { [RUN_HEADER]: run }),
  } as HeaderMap;
  const keepsLength = response.req.method === "HEAD" && "content-length" in headers;
  if (!keepsLength && !("transfer-encoding" in headers) && ![204, 304].includes(reply.status))
    headers["content-length"] = String(body.length);
  response.sendDate = false;
  response.writeHead(plain.status, toWire(plain.statusText), recoded(headers, toWire)).end(body);
}
