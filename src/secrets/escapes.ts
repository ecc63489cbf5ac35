const BYTE = String.raw`%[89ab][\da-f]`;
const ESCAPE = new RegExp(
  [
    String.raw`%[cd][\da-f]${BYTE}|%e[\da-f](?:${BYTE}){2}|%f[0-7](?:${BYTE}){3}|%[\da-f]{2}|\+`,
    String.raw`\\(?:u[\da-f]{4}|x[\da-f]{2}|[^\w]|[bfnrt])`,
    String.raw`&(?:amp|lt|gt|quot|apos|#\d{1,5}|#x[\da-f]{1,4});`,
    String.raw`\s{2,}|[^\S ]`,
  ].join("|"),
  "gi",
);

const NAMED: Record<string, string> = {
  "\\b": "\b",
  "\\f": "\f",
  "\\n": "\n",
  "\\r": "\r",
  "\\t": "\t",
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&apos;": "'",
};

function meaningOf(found: string): string {
  const named = NAMED[found.toLowerCase()];
  if (named) return named;
  if (found[0] === "%") return Buffer.from(found.replaceAll("%", ""), "hex").toString(found[3] ? "utf8" : "latin1");
  if (found[0] === "&") return String.fromCharCode(Number(`0${found.slice(2, -1)}`));
  if (found[0] !== "\\") return " ";
  return found.length === 2 ? found.slice(1) : String.fromCharCode(Number.parseInt(found.slice(2), 16));
}

/** Undoes one layer of the escapes of URLs, forms, JSON and HTML, and turns any white space into one space. */
export function unescapeOnce(text: string): string {
  return text.replace(ESCAPE, meaningOf);
}

/** For each position in `unescapeOnce(text)`, its end included, the position in `text`. */
export function originalPositions(text: string): number[] {
  const positions: number[] = [];
  let at = 0;
  for (const { 0: found, index } of text.matchAll(ESCAPE)) {
    while (at < index) positions.push(at++);
    for (let units = meaningOf(found).length; units > 0; units--) positions.push(at);
    at += found.length;
  }
  while (at <= text.length) positions.push(at++);
  return positions;
}
