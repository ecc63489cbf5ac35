import { StepError } from "../text/step-error";
import { TransferError } from "./causes";
import { fromWire, toWire } from "./charset";
import type { Cookies } from "./cookies";
import {
  filterHeaders,
  type HeaderMap,
  type HttpRequest,
  type HttpResponse,
  headerLines,
  isHeaderName,
  mapHeaders,
} from "./message";
import type { SendOptions, Transport } from "./transport";
import { parseHttpUrl } from "./url";

export interface TransferOptions extends SendOptions {
  transport: Transport;
  followRedirects: boolean;
  cookies: Cookies;
  sendCookies: boolean;
  /** The one origin that may be given credentials. */
  home: string;
}

export interface Transfer {
  /** The first request, as it went out. */
  request: HttpRequest;
  /** A redirect may change it. */
  lastMethod?: string;
  response: HttpResponse;
  /** The `Set-Cookie` lines of the response and of the redirects that led to it. */
  setCookies: string[];
  milliseconds: number;
}

const MOST_REDIRECTS = 20;
export const isRedirect = (status: number): boolean => [301, 302, 303, 307, 308].includes(status);
/** Any other header might be a credential, whatever its name. */
const HARMLESS = /^(?:accept(?:-\w+)?|content-(?:type|language|encoding)|user-agent|range|cache-control)$/;

export async function transfer(first: HttpRequest, options: TransferOptions): Promise<Transfer> {
  const started = performance.now();
  const setCookies: string[] = [];
  let sentFirst: HttpRequest | undefined;
  for (let request = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const url = new URL(request.url);
    const isHome = url.origin === options.home;
    const given = isHome ? request.headers : filterHeaders(request.headers, (name) => HARMLESS.test(name));
    const site = { url, isHome, host: headerLines(given, "host")[0] };
    const headers = withCookies(mapHeaders(given, sendable), options.sendCookies ? options.cookies.pairsFor(site) : []);
    sentFirst ??= { ...request, headers: mapHeaders(headers, fromWire) };
    const raw = await options.transport({ ...request, headers }, options);
    options.cookies.receive(site, headerLines(raw.headers, "set-cookie"));
    const response = { ...raw, statusText: fromWire(raw.statusText), headers: mapHeaders(raw.headers, fromWire) };
    setCookies.push(...headerLines(response.headers, "set-cookie"));

    const [location] = headerLines(response.headers, "location");
    if (!options.followRedirects || location === undefined || !isRedirect(response.status))
      return {
        request: sentFirst,
        lastMethod: request.method,
        response,
        setCookies,
        milliseconds: performance.now() - started,
      };
    request = redirected(request, response.status, parseHttpUrl(location, request.url).href);
  }
  throw new TransferError(`it was redirected more than ${MOST_REDIRECTS} times.`);
}

function sendable(value: string, name: string): string {
  if (!isHeaderName(name)) throw new StepError(`${JSON.stringify(name)} is not a header name.`);
  if (/[\r\n]/.test(value)) throw new StepError(`the value of the header ${name} holds a line break.`);
  if (/[^\t\x20-\x7e\x80-\uffff]/.test(value)) {
    throw new StepError(`the value of the header ${name} holds a character that HTTP cannot carry. Percent-encode it.`);
  }
  return toWire(value);
}

function withCookies(headers: HeaderMap, stored: string[]): HeaderMap {
  if (stored.length === 0 && !Array.isArray(headers.cookie)) return headers;
  const written = headerLines(headers, "cookie").flatMap((line) => line.split(/;\s*/));
  const nameOf = (pair: string): string | undefined => pair.split("=")[0];
  const pairs = [...written, ...stored.filter((pair) => !written.map(nameOf).includes(nameOf(pair)))];
  return { ...headers, cookie: pairs.join("; ") };
}

function redirected(request: HttpRequest, status: number, url: string): HttpRequest {
  const becomesGet = status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
  if (!becomesGet) return { ...request, url };
  return {
    method: "GET",
    url,
    headers: filterHeaders(request.headers, (name) => !/^(?:content-|transfer-encoding$|expect$)/.test(name)),
  };
}
