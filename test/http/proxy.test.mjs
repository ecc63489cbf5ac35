import { test } from "node:test";
import { expect } from "chai";
import { proxyFor } from "../../dist/http/network/proxy.js";
import { failure, send } from "../helpers/client.mjs";
import { closedPort, reply, startServer } from "../helpers/server.mjs";

function chosen(url, variables) {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  Object.assign(process.env, variables);
  return proxyFor(new URL(url), undefined)?.origin;
}

test("a proxy's address needs no scheme, but must be an HTTP one", () => {
  expect(chosen("http://a.test", { HTTP_PROXY: "proxy:8080" })).to.equal("http://proxy:8080");
  expect(chosen("http://a.test", { HTTPS_PROXY: "proxy:8080" })).to.equal(undefined);
  expect(() => chosen("http://a.test", { HTTP_PROXY: "socks5://proxy" })).to.throw("not an HTTP one");
});

test("NO_PROXY takes domains, addresses, ranges and ports", () => {
  for (const [NO_PROXY, exempt, other] of [
    ["::1", "[::1]:81", "[::2]"],
    ["[::1]:81", "[::1]:81", "[::1]:82"],
    ["10.0.0.0/8", "10.2.3.4", "11.0.0.1"],
    ["fd00::/8", "[fd12::1]", "[fe00::1]"],
    ["10.0.0.0/99, 10.0.0.0/ 127.0.0.1", "127.0.0.1", "10.0.0.1"],
    ["A.test", "b.a.test", "ba.test"],
    ["*.a.test:80", "a.test", "a.test:81"],
  ]) {
    const proxies = [exempt, other].map((host) => chosen(`http://${host}`, { HTTP_PROXY: "proxy", NO_PROXY }));
    expect(proxies, NO_PROXY).to.eql([undefined, "http://proxy"]);
  }
  expect(chosen("http://a.test", { HTTP_PROXY: "proxy", no_proxy: "b.test,*" })).to.equal(undefined);
});

test("a proxy gets its login and the path as typed, and its refusal is no response", async () => {
  chosen("http://a.test", {});
  const target = await closedPort();
  const proxy = await startServer({
    [`${target}/%2e%2e`]: (_, response) => response.writeHead(200, "Quite fine").end(),
    [`${target}/locked`]: reply("", { status: 407 }),
  });
  proxy.server.on("connect", (_, socket) => socket.end("HTTP/1.1 403 Forbidden\r\n\r\n"));
  const through = (url) => send(url, { proxy: proxy.url.replace("//", "//ada:p%40ss@") });
  expect((await through(`${target}/%2e%2e`)).response.statusText).to.equal("Quite fine");
  expect(proxy.received()[0].headers["proxy-authorization"]).to.equal(`Basic ${btoa("ada:p@ss")}`);
  expect((await failure(through(`${target}/locked`))).message).to.include("answered 407");
  expect((await failure(through(target.replace("http", "https")))).message).to.include("answered 403");
});
