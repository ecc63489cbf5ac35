export interface CurlRequest {
  method: string;
  url: string;
  headers: [string, string][];
  /** Null stands for a body that cannot be shown as text. */
  body?: string | null;
}

function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function curlLine({ method, url, headers, body }: CurlRequest): string {
  const words = ["curl"];
  if (method === "HEAD") words.push("--head");
  else if (method !== "GET" || body !== undefined) words.push("-X", method);
  if (/[[\]{}]/.test(url)) words.push("--globoff");
  if (/\/(?:\.|%2e){1,2}(?:[/?]|$)/i.test(url)) words.push("--path-as-is");
  words.push(url);
  for (const [name, value] of headers)
    if (name !== "user-agent") words.push("-H", value ? `${name}: ${value}` : `${name};`);
  if (body === null) words.push("--data-binary", "@body");
  else if (body !== undefined) words.push("--data-raw", body);
  return words.map(quote).join(" ");
}
