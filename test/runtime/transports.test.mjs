import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { after, describe } from "node:test";
import { expect } from "chai";
import { Folder, gherkin } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

function describeRequest(request, response) {
  const { httpVersion: version, url, headers } = request;
  response.writeHead(url === "/gone" ? 404 : 200, { "content-type": "application/json" });
  response.end(JSON.stringify({ version, url, host: headers.host ?? null }));
}

async function listening(server, ...address) {
  await once(server.listen(...address), "listening");
  after(() => server.close());
  return server;
}

const other = await startServer({ "/where": json("network") });
const http2 = await listening(createHttp2Server(describeRequest), 0, "127.0.0.1");
const socketPath = new Folder().path("api.sock");
await listening(createServer(describeRequest), socketPath);

describe("http2", () => {
  const { passes, fails, checkMessages } = suite("http2", {
    baseUrl: `http://127.0.0.1:${http2.address().port}`,
    support:
      'configure({ http2: true }); defineSession("admin", async (setUp) => void (await setUp.request("GET", "/in")));',
  });
  passes(
    "steps and sessions speak it",
    gherkin`
      When I GET "/a" with an admin session
      Then the response at "version" should be "2.0"`,
  );
  passes("a reason phrase can be checked", 'When I GET "/gone"\nThen the response status should be 404 Not Found');
  fails("a wrong status has its reason", 'When I GET "/gone"\nThen the response status should be 200 OK');
  fails("a server without it is named", `When I GET "${other.url}/where"`);
  checkMessages();
});

describe("socketPath", () => {
  const { passes, fails } = suite("socket", {
    baseUrl: "http://shop.test/v1",
    support: `configure({ socketPath: ${JSON.stringify(socketPath)} });`,
  });
  passes(
    "baseUrl gives the host and the prefix, and another origin is reached over the network",
    gherkin`
      When I GET "/a"
      Then the response at "$" should be { version: "1.1", url: "/v1/a", host: "shop.test" }
      When I GET "${other.url}/where"
      Then the response at "$" should be "network"`,
  );
  fails("its response is checked", 'When I GET "/a"\nThen the response at "url" should be "/a"');

  const absent = suite("no-socket", { support: 'configure({ socketPath: "absent.sock" });' });
  absent.fails("a socket that does not exist is named", 'When I GET "/a"', ({ message }) =>
    expect(message).to.include("absent.sock"),
  );
});
