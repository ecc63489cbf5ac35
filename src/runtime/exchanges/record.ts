import { isUtf8 } from "node:buffer";
import type { ExchangeRecord, MessageRecord } from "../../attachment/format";
import { curlLine } from "../../http/curl";
import { jsonIn } from "../../json/parse";
import { stringify } from "../../json/print";
import type { Secrets } from "../../secrets/secrets";
import { clip, indent, reveal } from "../../text/words";
import type { Exchange } from "./exchange";

const ATTACHED_BYTES = 64 * 1024;
const QUOTED_CHARACTERS = 500;
const CURL_BODY_CHARACTERS = 2000;

function requestText({ request: { body } }: Exchange): string | undefined {
  return body && isUtf8(body) && !body.includes(0) ? body.toString() : undefined;
}

export function learnSecretsOf(exchange: Exchange, secrets: Secrets): void {
  const { request, response, transfer } = exchange;
  secrets.learnHeaders(request.headers);
  secrets.learnHeaders(response.headers);
  if (transfer.setCookies.length > 0) secrets.learnHeaders({ "set-cookie": transfer.setCookies });
  if (secrets.mayNameOne(request.url))
    for (const [name, value] of new URL(request.url).searchParams) secrets.learnFields({ [name]: value });
  const sent = requestText(exchange) ?? "";
  if (secrets.mayNameOne(sent)) secrets.learnFields(jsonIn(sent) ?? Object.fromEntries(new URLSearchParams(sent)));
  const text = exchange.textIfAny() ?? "";
  // A body that is cut off, or is not JSON, is searched as text.
  if (secrets.mayNameOne(text)) secrets.learnFields(exchange.dataIfAny() ?? text, false);
}

/** JSON has many spellings for one string, so it is masked as data where that changes anything. */
function maskBody(text: string, secrets: Secrets): string {
  const data = !secrets.isEmpty || secrets.mayNameOne(text) ? jsonIn(text) : undefined;
  if (data === undefined) return secrets.rawText(text);
  const masked = stringify(secrets.value(data));
  return masked === stringify(data) ? text : masked;
}

function bodyRecord(
  bytes: Buffer | undefined,
  text: string | undefined,
  secrets: Secrets,
): Omit<MessageRecord, "headers"> {
  if (!bytes?.length) return {};
  if (text === undefined) return { body: null, size: bytes.length };
  const body = maskBody(text, secrets);
  if (Buffer.byteLength(body) <= ATTACHED_BYTES) return { body };
  const start = Buffer.from(body.slice(0, ATTACHED_BYTES)).subarray(0, ATTACHED_BYTES);
  return { body: new TextDecoder().decode(start, { stream: true }), size: bytes.length };
}

export function recordExchange(exchange: Exchange, secrets: Secrets): ExchangeRecord {
  const { request, response, transfer } = exchange;
  return {
    request: {
      method: request.method,
      url: secrets.text(request.url),
      headers: secrets.headers(request.headers),
      ...bodyRecord(request.body, requestText(exchange), secrets),
    },
    response: {
      status: response.status,
      statusText: secrets.text(response.statusText),
      headers: secrets.headers(response.headers),
      ...bodyRecord(response.body, exchange.textIfAny(), secrets),
    },
    milliseconds: Math.round(transfer.milliseconds),
  };
}

/** The start of a masked text, set off for a message. */
export function quoteStart(text: string): string {
  const lines = clip(text.trim(), QUOTED_CHARACTERS).split(/\r?\n/);
  return indent(reveal([...lines.slice(0, 12), ...(lines.length > 12 ? ["…"] : [])].join("\n")));
}

export function quoteBody(exchange: Exchange, secrets: Secrets): string {
  const text = exchange.textIfAny();
  if (text === undefined) return `Its body is ${exchange.response.body.length} bytes that are not text.`;
  return text === "" ? "Its body is empty." : `Its body begins:\n\n${quoteStart(maskBody(text, secrets))}`;
}

/** The start of the body, and a command that sends the request again. */
export function evidenceOf(exchange: Exchange, secrets: Secrets): string {
  const { request } = recordExchange(exchange, secrets);
  const curl = curlLine({ ...request, body: (request.body?.length ?? 0) > CURL_BODY_CHARACTERS ? null : request.body });
  return `${quoteBody(exchange, secrets)}\n\nTo send it again:\n\n  ${curl}`;
}
