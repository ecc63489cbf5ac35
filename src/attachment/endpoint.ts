const IDENTIFIER = /^(?:\d+|[\da-f]{8}-[\da-f-]{27}|[\da-f]{24,}|.*\$\{.*)$/i;

/** `GET /comments/{id}`, from a URL as a step writes it. */
export function endpointOf(method: string, url: string): string {
  const path = url.replace(/^(?:[a-z]+:\/\/[^/]*|\$\{api\.url\})/i, "").replace(/[?#].*/s, "");
  const segments = path.split("/").filter(Boolean);
  return `${method} /${segments.map((segment) => (IDENTIFIER.test(segment) ? "{id}" : segment)).join("/")}`;
}
