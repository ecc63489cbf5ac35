import { TransferError } from "./causes";
import type { Cookies } from "./cookies";
import { decompress } from "./decompress";
import type { Route } from "./dispatchers";
import { filterHeaders, type HeaderMap, type HttpRequest, type HttpResponse, headerLines } from "./message";
import { type Limits, send } from "./send";
import { parseHttpUrl } from "./url";

export interface ClientOptions extends Limits {
  route: Route;
  followRedirects: boolean;
  cookies: Cookies;
  sendCookies: boolean;
  /** The one origin that may be given credentials. */
  home: string;
}

export interface Transfer {
  /** The first request, as it went out. */
  request: HttpRequest;
  response: HttpResponse;
  /** The `Set-Cookie` lines of the response and of the redirects that led to it. */
  setCookies: string[];
  milliseconds: number;
}

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
/** Any other header might be a credential, whatever its name. */
const HARMLESS = /^(?:accept(?:-\w+)?|content-(?:type|language|encoding)|user-agent|range|cache-control)$/;

export async function transfer(first: HttpRequest, options: ClientOptions): Promise<Transfer> {
  const started = performance.now();
  const setCookies: string[] = [];
  let sentFirst: HttpRequest | undefined;
  for (let request = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const url = new URL(request.url);
    const isHome = url.origin === options.home;
    const sent = { ...request, headers: headersFor(request.headers, url, isHome, options) };
    sentFirst ??= sent;
    const response = await send(sent, url, options.route, options);
    const lines = headerLines(response.headers, "set-cookie");
    options.cookies.receive(url, lines, isHome);
    setCookies.push(...lines);

    const [location] = headerLines(response.headers, "location");
    if (!options.followRedirects || location === undefined || !REDIRECTS.includes(response.status)) {
      const milliseconds = performance.now() - started;
      response.body = decompress(response, options.maxBodyBytes);
      return { request: sentFirst, response, setCookies, milliseconds };
    }
    request = redirected(request, response.status, parseHttpUrl(location, request.url).href);
  }
  throw new TransferError(`it was redirected more than ${MOST_REDIRECTS} times.`);
}

function headersFor(given: HeaderMap, url: URL, isHome: boolean, { cookies, sendCookies }: ClientOptions): HeaderMap {
  const headers = isHome ? given : filterHeaders(given, (name) => HARMLESS.test(name));
  const stored = sendCookies ? cookies.pairsFor(url, isHome) : [];
  if (stored.length === 0 && !Array.isArray(headers.cookie)) return headers;
  const written = headerLines(headers, "cookie").flatMap((line) => line.split(/;\s*/));
  const nameOf = (pair: string): string | undefined => pair.split("=")[0];
  const pairs = [...written, ...stored.filter((pair) => !written.map(nameOf).includes(nameOf(pair)))];
  return { ...headers, cookie: pairs.join("; ") };
}

function redirected(request: HttpRequest, status: number, url: string): HttpRequest {
  const becomesGet = status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
  if (!becomesGet) return { ...request, url };
  return { method: "GET", url, headers: filterHeaders(request.headers, (name) => !name.startsWith("content-")) };
}
