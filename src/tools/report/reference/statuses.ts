import { STATUS_CODES } from "node:http";

const MEANINGS: Record<string, string> = {
  200: "It worked.",
  201: "It worked, and something new was made.",
  202: "The request was accepted, and the work is done later.",
  204: "It worked, and there is nothing to send back.",
  304: "Nothing has changed since the caller last asked.",
  400: "The request is not understood.",
  401: "The caller is not signed in, or the credentials are wrong.",
  403: "The caller is not allowed to do this.",
  404: "There is no such thing.",
  405: "This address does not take this method.",
  409: "The request conflicts with what is there already.",
  410: "The thing was there, and is gone.",
  412: "The thing has changed since the caller last read it.",
  413: "The request is too large.",
  415: "The body is of a type that is not accepted.",
  422: "A value in the request is not accepted.",
  429: "The caller has sent too many requests.",
  503: "The API cannot answer for now.",
  2: "It worked.",
  3: "The answer is at another address.",
  4: "The request is refused.",
  5: "The API has a fault of its own.",
};

/** For a status as the plan gives it: `404`, `2XX`, `301 or 302`, or `default`. */
export function statusWords(status: string): { name: string; meaning: string } {
  if (status === "default") return { name: "Any status", meaning: "" };
  const meaning = MEANINGS[status] ?? MEANINGS[status.charAt(0)] ?? "";
  return { name: `${status.replaceAll("X", "x")} ${STATUS_CODES[status] ?? ""}`.trim(), meaning };
}
