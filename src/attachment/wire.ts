import type { ExchangeRecord, MessageRecord } from "./format";

function messageText(firstLine: string, { headers, body, size }: MessageRecord): string {
  const head = [firstLine, ...headers.map(([name, value]) => `${name}: ${value}`)].join("\n");
  if (body === undefined) return head;
  if (body === null) return `${head}\n\n(${size} bytes that are not text)`;
  return `${head}\n\n${body}${size === undefined ? "" : `\n… (cut; ${size} bytes in all)`}`;
}

export function requestText({ request }: Pick<ExchangeRecord, "request">): string {
  return messageText(`${request.method} ${request.url}`, request);
}

export function responseText({ response }: ExchangeRecord): string {
  return messageText(`${response.status} ${response.statusText}`, response);
}
