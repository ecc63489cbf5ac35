import type { Seen } from "../infer/known";
import { type RedactionPolicy, recordBodies } from "../infer/recorder";
import { recordTexts } from "./text";

/** What is recorded of a response before its body. */
export interface Head {
  statusLine: string;
  headers: [name: string, value: string][];
}

/** The others tell of the server and the transport, and not of the API. */
export const RECORDED_HEADERS = ["Content-Type", "Location"];

/** The doc string of a full response. Undefined if nothing of its text can be promised. */
export function recordMessage(
  samples: (Seen & { head: Head })[],
  isText: boolean,
  redaction: RedactionPolicy,
): string | undefined {
  const headers = RECORDED_HEADERS.flatMap((name) => {
    const lines = samples.flatMap(({ head, known }) =>
      head.headers.filter(([each]) => each === name).map(([, value]) => ({ value, known })),
    );
    if (lines.length !== samples.length) return [];
    const text = recordTexts(lines);
    if (text === undefined) return [`${name}: Wildcard(String)`];
    return [`${name}: ${text.includes("...") ? `Text(${JSON.stringify(text)})` : text}`];
  });
  const head = [samples[0]?.head.statusLine, ...headers].join("\n");
  if (isText && samples.every(({ value }) => value === "")) return head;
  const body = isText ? recordTexts(samples as Seen<string>[]) : recordBodies(samples, redaction);
  return body && `${head}\n\n${body}`;
}
