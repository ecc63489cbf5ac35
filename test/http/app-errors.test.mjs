import { createServer } from "node:http";
import { after, test } from "node:test";
import { expect } from "chai";
import jsonServer from "json-server";
import { AppHost } from "../../dist/http/app-server.js";
import { failure, send } from "../helpers/client.mjs";

const host = new AppHost();
after(() => host.stop());

function check({ url }) {
  if (url.endsWith("/bad")) throw new TypeError("no such user");
}
const listener = (request, response) => response.end(check(request));

for (const [name, app] of Object.entries({
  "a listener": listener,
  "an async listener": async (request, response) => listener(await request, response),
  "a server": createServer(listener),
  "an Express app": jsonServer.create().set("env", "test").use(listener),
  "a fetch app": { fetch: async (request) => new Response(check(request)) },
})) {
  test(`the error that ${name} throws is kept, and its request gets a 500`, async () => {
    const url = await host.serve(app);
    expect((await send(`${url}/bad`)).response.status).to.equal(500);
    expect(host.takeError()).to.be.instanceOf(TypeError).and.include({ message: "no such user" });
    expect((await send(`${url}/good`)).response.status).to.equal(200);
    expect(host.takeError()).to.equal(undefined);
  });
}

test("an error after the response has begun cuts it", async () => {
  const url = await host.serve((request, response) => response.write("[") && check(request));
  expect((await failure(send(`${url}/bad`))).message).to.include("connection");
  expect(host.takeError().message).to.equal("no such user");
});

test("an error that an app catches as Hono does is kept, if its own handler answers with a 5xx", async () => {
  const app = {
    errorHandler: (_error, { url }) => new Response("handled", { status: url.includes("known") ? 404 : 503 }),
    onError: (errorHandler) => Object.assign(app, { errorHandler }),
    fetch: (request) => app.errorHandler(new TypeError("no such user"), request),
  };
  const url = await host.serve(app);
  expect((await send(`${url}/bad`)).response.status).to.equal(503);
  expect(host.takeError().message).to.equal("no such user");
  expect((await send(`${url}/known`)).response.status).to.equal(404);
  expect(host.takeError()).to.equal(undefined);
});
