import type { Segment } from "../../json/path";
import { lowerCaseWords } from "../../text/names";

/** The names around a value: its field's, and that of the field which holds its object. Empty at the top. */
export interface Place {
  key: string;
  holder: string;
}

export const TOP: Place = { key: "", holder: "" };

const HINTS = {
  id: /\b(?:(?:[cgopstux]|[cgu]u|ul)?id|rev|revision|etag|hash|sha\d*|shasum|digest|checksum|fingerprint|nonce|cursor|ref|key|salt|seq|signature|handle)s?$/,
  time: /\b(?:at|time|timestamp|ts|date|created|updated|modified|expires)$/,
  measure:
    /\b(?:uptime|up time|elapsed|took|latency|(?:response|execution|processing|query|eval|exec) time|p?pid|cpu|mem|rss|heap|alloc|goroutines?|usage|load ?(?:avg|average))\b/,
  countdown: /\b(?:expires in|ttl|time left|remaining)$/,
  fraction: /\b(?:percent|pct|ratio|rate|load(?:avg)?|cpu|avg|average|mean|duration|seconds)\b/,
  counter: /\b(?:count|counter|total|size|bytes|seq|sequence|revision|index|hits|num|used|free|memory)\b/,
  fixed: /\b(?:lat|latitude|lng|lon|long|longitude|coordinates?|max|min|limit|price|amount|phone|cores|num cpu)\b/,
  port: /\bport$/,
  variant: /^(?:type|typename|kind|object|event)$/,
};

/** Such a name says where something stands, and not what it is. */
const WRAPPER = /^(?:|data|item|result|row|value|list|record|entry|edge|node|content|payload|body|response)$/;

export function placeAt(path: readonly Segment[]): Place {
  return path.filter((segment) => typeof segment === "string").reduce(inside, TOP);
}

export function inside({ key, holder }: Place, next: string): Place {
  return { key: next, holder: nounOf(key) ? key : holder };
}

export function hints(name: string, hint: keyof typeof HINTS): boolean {
  return HINTS[hint].test(lowerCaseWords(name));
}

/** What one of the things under this name is called: "order line" for "orderLines". Empty for a mere wrapper. */
export function nounOf(name: string): string {
  const noun = lowerCaseWords(name)
    .replace(/(?<!ser|spec|mov|cook)ies$/, "y")
    .replace(/(?<=ss|x|tch|nch|sh|tus)es$|(?<![su]|[^e]i|serie|specie|new)s$/, "");
  return WRAPPER.test(noun) ? "" : noun;
}
