import { messageOf } from "../text/words";

/** A failure of the transfer, in words that finish "GET /x failed: ". */
export class TransferError extends Error {}

export class DeadlineError extends TransferError {}

const CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_(?:VERIFY|GET_ISSUER)/;

export function explainCause(error: Error, url: URL, progress: { answered: boolean; proxied: boolean }): TransferError {
  const code = "code" in error ? String(error.code) : "";
  const said = messageOf(error instanceof AggregateError ? error.errors[0] : error).trim();
  const peer = progress.proxied ? `${url.host}, or the proxy,` : url.host;
  const advice = (): string => {
    if (code === "ECONNREFUSED") return `${peer} refused the connection. Start the API, or correct its address.`;
    if (code === "ENOTFOUND" || code === "EAI_AGAIN") return `the host ${peer} was not found. Check its spelling.`;
    if (progress.answered) return `the connection was cut before the body was complete (${said}).`;
    if (/ALERT_(?:CERTIFICATE|BAD_CERT|UNKNOWN_CA)/.test(code)) {
      return `${url.host} demands a client certificate that it trusts. Give one in the tls setting, as cert and key.`;
    }
    if (CERTIFICATE.test(code)) {
      return `the certificate of ${url.host} is not trusted (${said}). Give its CA in the tls setting, or use the step: TLS certificates are not checked`;
    }
    if (/^ERR_SSL_(?:WRONG_VERSION|PACKET_LENGTH)/.test(code))
      return `${url.host} does not speak TLS. Try http:// instead.`;
    if (["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"].includes(code))
      return `${peer} closed the connection without answering (${said}).`;
    return said;
  };
  return new TransferError(advice());
}
