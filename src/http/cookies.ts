import type { Cookie, CookieJar } from "tough-cookie";
import { StepError } from "../text/step-error";
import { fromWire, toWire } from "./charset";

const toughCookie = (): typeof import("tough-cookie") => require("tough-cookie");

export function parseSetCookie(line: string): Cookie | undefined {
  return toughCookie().Cookie.parse(line, { loose: true });
}

/** Where a request goes. */
interface Site {
  url: URL;
  /** Whether it may be given credentials. */
  isHome: boolean;
  /** A Host header that the feature set. */
  host?: string;
}

/** Lines and pairs are as on the wire, so that a value goes back in the bytes that it came in. */
export class Cookies {
  private jar: CookieJar | undefined;
  /** The jar ignores ports and schemes, so it cannot tell which origin a cookie belongs to. */
  private readonly setBy = new WeakMap<Cookie, string>();
  private received: [site: Site, line: string, time: number][] = [];
  private readonly given = new Map<string, string>();

  /** A cookie from the feature. It lasts until a response sets one of that name. */
  give(name: string, value: string): void {
    if (/\p{Cc}/u.test(name + value))
      throw new StepError(
        `The cookie ${JSON.stringify(name)} cannot be sent: it holds a line break or another control character.`,
      );
    if (/[;=\s]/.test(name) || value.includes(";")) {
      throw new StepError(
        `The cookie "${name}" cannot be sent: a semicolon would end it early, and a name is one word.`,
      );
    }
    this.given.set(toWire(name), toWire(value));
  }

  /** A copy that changes apart from this one. */
  copy(): Cookies {
    const copy = new Cookies();
    for (const [site, line, time] of this.received) copy.receive(site, [line], time);
    for (const [name, value] of this.given) copy.given.set(name, value);
    return copy;
  }

  clear(): void {
    this.received = [];
    this.jar = undefined;
    this.given.clear();
  }

  receive(site: Site, lines: readonly string[], time = Date.now()): void {
    for (const line of lines) {
      this.received.push([site, line, time]);
      this.jar ??= new (toughCookie().CookieJar)(undefined, { looseMode: true });
      const parsed = parseSetCookie(line);
      // The jar compares it with the request's path after decoding that.
      if (parsed?.path) parsed.path = decodePath(fromWire(parsed.path));
      // The jar would count Max-Age from the cookie's last use.
      if (typeof parsed?.maxAge === "number")
        [parsed.expires, parsed.maxAge] = [new Date(time + Math.min(parsed.maxAge, 1e10) * 1000), null];
      // The jar takes a one-word Domain for a public suffix. For the host itself, it means the same as none.
      if (parsed?.domain && !parsed.domain.includes(".") && parsed.domain === new URL(addressOf(site)).hostname)
        parsed.domain = null;
      const cookie = parsed && this.jar.setCookieSync(parsed, addressOf(site), { ignoreError: true });
      if (!cookie) continue;
      this.setBy.set(cookie, site.url.origin);
      if (site.isHome) this.given.delete(cookie.key);
    }
  }

  /** The `name=value` pairs to send. An origin that a response pointed to gets only what it set itself. */
  pairsFor(site: Site): string[] {
    const { url, isHome } = site;
    if (!this.jar && this.given.size === 0) return [];
    const stored = (this.jar?.getCookiesSync(addressOf(site)) ?? []).filter((cookie) =>
      isHome ? !this.given.has(cookie.key) : this.setBy.get(cookie) === url.origin,
    );
    const given = isHome ? Array.from(this.given, ([name, value]) => `${name}=${value}`) : [];
    return [...given, ...stored.map((cookie) => cookie.cookieString())];
  }
}

/** The server sets its cookies for the name that it was called by. Loopback stays as good as HTTPS. */
function addressOf({ url, host }: Site): string {
  if (host === undefined) return url.href;
  const protocol = /^(?:localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname) ? "https:" : url.protocol;
  return (URL.parse(`${protocol}//${host}${url.pathname}`) ?? url).href;
}

function decodePath(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}
