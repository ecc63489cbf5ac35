import { messageOf } from "../text/words";

/** A failure of the transfer, in words that finish "GET /x failed: ". */
export class TransferError extends Error {}

/** The connection was refused or cut, as happens while a server starts. */
export class ConnectionError extends TransferError {}

export class DeadlineError extends TransferError {
  /** @param isStream The body is a stream of events, which may never end. */
  constructor(
    message: string,
    readonly isStream = false,
  ) {
    super(message);
  }
}

export const MAX_HEADER_KIB = 256;

const HANG_UPS = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET", "UND_ERR_INFO", "ERR_HTTP2_STREAM_ERROR"];
const WRONG_LENGTH = "UND_ERR_RES_CONTENT_LENGTH_MISMATCH";
const CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_(?:VERIFY|GET_ISSUER)/;

export function tooLarge(maxBodyBytes: number): TransferError {
  return new TransferError(`the body is larger than ${maxBodyBytes} bytes. Raise the maxBodyBytes setting to read it.`);
}

export function noHttp2(host: string): TransferError {
  return new TransferError(`${host} does not speak HTTP/2. Turn off the http2 setting.`);
}

export function hangUp(): NodeJS.ErrnoException {
  return Object.assign(new Error("other side closed"), { code: "ECONNRESET" });
}

export function isHangUp({ code = "", message }: NodeJS.ErrnoException): boolean {
  return HANG_UPS.includes(code) || message.endsWith("(Invalid EOF state)");
}

export function explainCause(
  error: NodeJS.ErrnoException,
  url: URL,
  progress: { answered: boolean; proxied: boolean; isFirstHttp2: boolean; socketPath?: string },
): TransferError {
  if (error instanceof TransferError) return error;
  const { socketPath } = progress;
  const peer = socketPath ? `the socket ${socketPath}` : progress.proxied ? `${url.host}, or the proxy,` : url.host;
  if (socketPath && error.code === "ENOENT")
    return new ConnectionError(`${peer} does not exist. Start the API, or correct the socketPath setting.`);
  if (error.code === "ECONNREFUSED")
    return new ConnectionError(`${peer} refused the connection. Start the API, or correct its address.`);
  if (progress.isFirstHttp2 && error.code === "ERR_HTTP2_ERROR" && !progress.answered) return noHttp2(url.host);
  if (!isHangUp(error) && !(progress.answered && error.code === WRONG_LENGTH))
    return new TransferError(adviceFor(error, url.host, peer));
  return new ConnectionError(
    progress.answered
      ? "the connection was cut before the body was complete (other side closed)."
      : `${peer} closed the connection without answering (other side closed).`,
  );
}

function adviceFor(error: NodeJS.ErrnoException, host: string, peer: string): string {
  const { code = "" } = error;
  const said = messageOf(error instanceof AggregateError ? error.errors[0] : error).trim();
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return `the host ${peer} was not found. Check its spelling.`;
  if (code === "UND_ERR_HEADERS_OVERFLOW") return `the response's headers are past the limit of ${MAX_HEADER_KIB} KiB.`;
  if (code === WRONG_LENGTH) return "the response is not valid HTTP/1.1 (a bad head, or a bad Content-Length).";
  if (error.name === "HTTPParserError") return `the response is not valid HTTP/1.1 ${said.replace(/^[^(]*/, "")}.`;
  // OpenSSL's reason is in the code or only in the message, by whether a read or a write met it.
  if (/alert (?:certificate|bad cert|unknown ca)/.test(said))
    return `${host} demands a client certificate that it trusts. Give one in the tls setting, as cert and key.`;
  if (CERTIFICATE.test(code))
    return `the certificate of ${host} is not trusted (${said}). Give its CA in the tls setting, or use the step: TLS certificates are not checked`;
  return /wrong version number|packet length too long/.test(said)
    ? `${host} does not speak TLS. Try http:// instead.`
    : said;
}
