import type { Cookie, CookieJar } from "tough-cookie";
import { StepError } from "../text/step-error";

const toughCookie = (): typeof import("tough-cookie") => require("tough-cookie");

export function parseSetCookie(line: string): Cookie | undefined {
  return toughCookie().Cookie.parse(line, { loose: true });
}

export class Cookies {
  private jar: CookieJar | undefined;
  /** The jar ignores ports and schemes, so it cannot tell which origin a cookie belongs to. */
  private readonly setBy = new WeakMap<Cookie, string>();
  private readonly given = new Map<string, string>();

  /** A cookie from the feature. It lasts until a response sets one of that name. */
  give(name: string, value: string): void {
    if (/[;=\s]/.test(name) || value.includes(";")) {
      throw new StepError(
        `The cookie "${name}" cannot be sent: a semicolon would end it early, and a name is one word.`,
      );
    }
    this.given.set(name, value);
  }

  clear(): void {
    this.jar = undefined;
    this.given.clear();
  }

  receive(url: URL, lines: readonly string[], isHome: boolean): void {
    for (const line of lines) {
      this.jar ??= new (toughCookie().CookieJar)(undefined, { looseMode: true });
      const cookie = this.jar.setCookieSync(line, url.href, { ignoreError: true });
      if (!cookie) continue;
      this.setBy.set(cookie, url.origin);
      if (isHome) this.given.delete(cookie.key);
    }
  }

  /** The `name=value` pairs to send. An origin that a response pointed to gets only what it set itself. */
  pairsFor(url: URL, isHome: boolean): string[] {
    if (!this.jar && this.given.size === 0) return [];
    const stored = (this.jar?.getCookiesSync(url.href) ?? []).filter((cookie) =>
      isHome ? !this.given.has(cookie.key) : this.setBy.get(cookie) === url.origin,
    );
    const given = isHome ? Array.from(this.given, ([name, value]) => `${name}=${value}`) : [];
    return [...given, ...stored.map((cookie) => cookie.cookieString())];
  }
}
