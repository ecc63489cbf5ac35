import { once } from "node:events";
import { createServer } from "node:http";
import { describe, test } from "node:test";
import { expect } from "chai";
import { gherkin as g, Project, SUPPORT } from "../helpers/project.mjs";
import { closedPort, inTurn, json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const endless = (type, chunk) => (_, response) => {
  const timer = setInterval(() => response.write(chunk), 5);
  response.writeHead(200, { "content-type": type }).on("close", () => clearInterval(timer));
};
const cut = ({ socket }) => socket.destroy();
const times = [];
const api = await startServer({
  "/users": json({
    users: [
      { id: 7, name: "Ada" },
      { id: 8, name: "Bo" },
      { id: 9, name: "Bo" },
    ],
  }),
  "/page": json([], { headers: { link: '</page/2>; rel="next", </page/9>; rel="last"' } }),
  "/jobs": inTurn(cut, json({}, { status: 503 }), json({ done: true })),
  "/cut": cut,
  "/timed": (...args) => times.push(Date.now()) && json({})(...args),
  "/events": endless("text/event-stream", 'data: {"n":1}\n\nevent: note\nid: 4\ndata: plain\n\n'),
  "/lines": endless("application/x-ndjson", '{"n":1}\n'),
  "/logo": reply(Buffer.from([137, 80, 0, 255]), { type: "image/png" }),
  "/sign-in": json({ token: "worker-token-1" }, { headers: { "set-cookie": "sid=first-cookie" } }),
  "/sign-out": json({}, { headers: { "set-cookie": "sid=; Max-Age=0" } }),
  "/echo": ({ headers }, response) => json({ seen: headers.authorization })({}, response),
});
const closed = await closedPort();

describe("steps", () => {
  const { passes, fails, checkMessages } = suite("real-apis", {
    baseUrl: api.url,
    files: {
      "features/logo.png": Buffer.from([137, 80, 0, 255]),
      "features/other.png": Buffer.from([137, 80, 1, 255]),
    },
    support: `
      defineSession("shared", async (setUp) => {
        const { body } = await setUp.request("POST", "/sign-in");
        setUp.set("me", 7);
        return { headers: { Authorization: "Bearer " + body.token } };
      }, { scope: "worker" });
      use({ name: "off", enabled: false, beforeRequest() { throw new Error("it ran"); } });
      Then("the bytes are {string}", function (hex) {
        if (contract(this).response.bytes.toString("hex") !== hex) throw new Error("other bytes");
      });
      Then("the text has {int} characters", function (length) {
        if (contract(this).response.text.length !== length) throw new Error("another length");
      });
      When("I add a plugin", () => use({ name: "late" }));`,
  });
  const users = 'When I GET "/users"\n';

  passes(
    "the only match",
    `${users}And I save the only "users[?@.name=='Ada'].id" as "id"\nAnd I GET "/only/\${id}"`,
    () => expect(api.received("/only/7")).to.have.length(1),
  );
  fails("several matches", `${users}And I save the only "users[?@.name=='Bo'].id" as "id"`);
  fails("no match", `${users}And I save the only "users[?@.name=='Cy'].id" as "id"`);
  passes(
    "a count from a variable",
    `Given the variable "n" is 3\n${users}Then the response at "users" should have \${n} items`,
  );
  fails(
    "another count",
    `Given the variable "n" is 3\n${users}Then the response at "users" should have \${n + 1} items`,
  );
  fails(
    "a count that is none",
    `Given the variable "n" is "x"\n${users}Then the response at "users" should have \${n} items`,
  );
  passes("the response before", `${users}And I GET "/page"\nAnd I GET "/before/\${previous.body.users[0].id}"`, () =>
    expect(api.received("/before/7")).to.have.length(1),
  );
  fails("no response before", `${users}Then the response at "users" should be \${previous.body}`);
  passes(
    "a variable named previous",
    `Given the variable "previous" is 7\n${users}${users}Then the response at "users[0].id" should be \${previous}`,
  );

  passes("a relation", 'When I GET "/page"\nAnd I follow the Link header to "Next"', () =>
    expect(api.received("/page/2")).to.have.length(1),
  );
  fails("a relation that is not there", 'When I GET "/page"\nAnd I follow the Link header to "prev"');

  passes(
    "a retried POST outlasts a cut connection",
    g`
      Given the next request is retried for up to 20 seconds every 0.01 seconds
      When I POST to "/jobs" with:
        """
        { a: 1 }
        """
      Then the response status should be 200`,
    () => expect(api.received("/jobs").map(({ body }) => body)).to.eql(Array(3).fill('{"a":1}')),
  );
  fails(
    "a retry that never holds",
    'Given the next request is retried for up to 0.3 seconds\nWhen I PUT "/a"\nThen the response status should be 201',
  );
  fails("a retry of no length", "Given the next request is retried for up to 0 seconds");
  fails("a retry with no pause", "Given the next request is retried for up to 1 second every 0 seconds");
  fails(
    "a retry that nothing checks",
    'Given the next request is retried for up to 1 second\nWhen I PUT "/unchecked"',
    () => expect(api.received("/unchecked")).to.eql([]),
  );
  passes("a pause", 'When I GET "/timed"\nAnd the next request waits 0.3 seconds\nAnd I GET "/timed"', () =>
    expect(times[1] - times[0]).to.be.at.least(295),
  );
  fails("a pause of no length", "Given the next request waits 0 seconds");
  fails("a pause before no request", `${users}And the next request waits 1 second`);

  const events = 'Given only the first 2 events are read\nWhen I GET "/events"\nThen the response at "$" should be ';
  passes("events", `${events}[{ event: "message", data: { n: 1 } }, { event: "note", id: "4", data: "plain" }]`);
  fails("other events", `${events}Each({ event: "message", data: { n: 1 } })`);
  passes(
    "lines",
    'Given only the first 1 event is read\nWhen I GET "/lines"\nThen the response at "$" should be [{ n: 1 }]',
  );
  fails("no events", "Given only the first 0 events are read");
  fails("an endless stream", 'Given requests time out after 1 second\nWhen I GET "/events"');

  passes(
    "the same bytes",
    'When I GET "/logo"\nThen the response should be the file "../logo.png"\nAnd the bytes are "895000ff"',
  );
  fails("other bytes", 'When I GET "/logo"\nThen the response should be the file "../other.png"');
  passes("the text, in a step of the project", 'When I GET "/a"\nThen the text has 11 characters');

  passes(
    "form parts keep their order and types",
    g`
      Given the form part "meta" is:
        """
        { a: 1 }
        """
      And the form fields are:
        | b | 2 |
      And the form part "note" is:
        """xml
        <c/>
        """
      When I POST to "/parts"`,
    () =>
      expect(api.received("/parts")[0].body).to.match(
        /name="meta"\r\nContent-Type: application\/json\r\n\r\n\{"a":1\}\r\n.*name="b"\r\n\r\n2\r\n.*name="note"\r\nContent-Type: application\/xml\r\n\r\n<c\/>/s,
      ),
  );
  fails("a form part with a matcher", 'Given the form part "meta" is:\n"""\n{ a: Wildcard }\n"""');

  passes("a worker's session", 'Given I have a shared session\nWhen I GET "/sign-out"');
  fails(
    "a worker's session, later",
    'When I GET "/echo?me=${me}" with a shared session\nThen the response at "seen" should be 1',
    () => {
      expect(api.received("/sign-in")).to.have.length(1);
      expect(api.received("/echo?me=7")[0].headers.cookie).to.equal("sid=first-cookie");
    },
  );
  fails("a plugin that is added during a step", "When I add a plugin");
  checkMessages();
});

test("a poll waits for a server to start, gives up on one that never does, and a pending step is not green", async () => {
  const late = await closedPort();
  const poll = (url, seconds) =>
    `When I poll "${url}" for up to ${seconds} seconds\nThen the response status should be 200`;
  const project = new Project({
    "features/support.mjs": SUPPORT,
    "features/a.feature": `Feature: F\nScenario: a\n${poll(`${api.url}/cut`, 0.3)}\nScenario: b\n${poll(closed, 0.3)}
      Scenario: c\nWhen I GET "${api.url}/start"\n${poll(late, 20)}\nScenario: d\nThen this is still to be written:\n"""\n\${x\n"""`,
  });
  const server = createServer((_, response) => response.end());
  api.routes["/start"] = (...args) =>
    setTimeout(() => server.listen(new URL(late).port, "127.0.0.1"), 400) && json({})(...args);
  const { output } = await project.cucumber();
  await once(server.close(), "close");
  expect(output).to.include("4 scenarios (2 failed, 1 pending, 1 passed)");
  expect(output).to.match(/Gave up after \d+ tries in 300 ms\. GET \S+ failed: \S+ refused the connection/);
});

test("what an app throws is shown with its failure, and a plugin may be an ES module only", async () => {
  const project = new Project({
    "node_modules/modern/package.json": '{ "type": "module", "exports": { ".": { "import": "./index.js" } } }',
    "node_modules/modern/index.js": 'export default { name: "modern", wildcards: { Yes: /^yes$/ } };',
    "features/support.mjs": `${SUPPORT}configure({ plugins: ["modern"], app(request, response) {
      if (request.url === "/bad") throw new RangeError("the ledger is closed");
      response.end('"yes"');
    } });`,
    "features/a.feature": g`
      Feature: F
        Scenario: a
          When I GET "/bad"
        Scenario: b
          When I GET "/good"
          Then the response at "$" should be Wildcard(Yes)`,
  });
  const { output } = await project.cucumber();
  expect(output).to.include("2 scenarios (1 failed, 1 passed)");
  expect(output).to.match(/answered 500.*The app threw:\s+RangeError: the ledger is closed\s+at .*support\.mjs/s);
});
