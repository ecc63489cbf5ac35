import { expect } from "chai";
import { transfer } from "../../dist/http/client.js";
import { Cookies } from "../../dist/http/cookies.js";
import { createNetworkTransport } from "../../dist/http/network/index.js";

export { Cookies };

const transport = createNetworkTransport();

/** One transfer in this process, without Cucumber. */
export function send(url, { method = "GET", headers = {}, body, proxy = false, route, ...options } = {}) {
  return transfer(
    { method, url, headers, body },
    {
      transport,
      route: { tls: {}, proxy, ...route },
      deadline: performance.now() + 20_000,
      maxBodyBytes: 1e6,
      cookies: new Cookies(),
      sendCookies: true,
      home: new URL(url).origin,
      ...options,
    },
  );
}

export const failure = (promise) =>
  promise.then(
    () => expect.fail("It did not fail"),
    (error) => error,
  );
