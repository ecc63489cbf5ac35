import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { inTurn, json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const api = await startServer({
  "/job": inTurn(reply("", { status: 404 }), reply("<html>", { type: "text/html" }), json({ state: "done", id: 4 })),
  "/both": inTurn(json({ a: 1, b: 0 }), json({ a: 0, b: 1 }), json({ a: 1, b: 1 })),
  "/never-both": inTurn(json({ a: 1, b: 0 }), json({ a: 0, b: 1 })),
  "/stuck": json({ state: "running" }),
  "/error": json({ state: "done" }, { status: 500 }),
  "/silent": () => {},
  "/waking": inTurn(() => {}, json({})),
});
const { passes, fails, failsBeforeLast, checkMessages } = suite("polling", { baseUrl: api.url });
const sentTo = (path, times) => () => expect(api.received(path)).to.have.length(times);

passes(
  "polling goes on until the checks hold, with the same request",
  g`
    Given the query parameters are:
      | verbose | yes |
    When I poll "/job" for up to 20 seconds every 0.01 seconds
    Then the response status should be 200
    And the response should match:
      """
      { state: "done", id: Save("id") }
      """
    And the response at "id" should be @{id}`,
  sentTo("/job?verbose=yes", 3),
);

const bothChecks = (path, seconds) => g`
  When I poll "${path}" for up to ${seconds} seconds every 0.02 seconds
  Then the response at "a" should be 1
  And the response at "b" should be 1`;
passes("all the checks hold on one response", bothChecks("/both", 20), sentTo("/both", 3));
fails("checks that hold only on different responses", bothChecks("/never-both", 1));

fails(
  "a job that never ends",
  'When I poll "/stuck" for up to 1 second\nThen the response at "state" should be "done"',
);
fails(
  "a mistake in a template is not retried",
  'When I poll "/stuck?mistake" for up to 20 seconds\nThen the response at "state" should be Wildcard(Strng)',
  sentTo("/stuck?mistake", 1),
);
fails(
  "the next request ends the polling",
  'When I poll "/stuck" for up to 20 seconds\nThen the response status should be 200\nWhen I GET "/stuck?next"\nThen the response at "state" should be "done"',
  sentTo("/stuck?next", 1),
);
fails("an unchecked error", 'When I poll "/error" for up to 1 second\nThen the response at "state" should be "done"');
failsBeforeLast(
  "a server that never answers",
  'When I poll "/silent" for up to 0.1 seconds\nThen the response status should be 200',
);
passes(
  "a try that times out is repeated",
  'Given requests time out after 0.2 seconds\nWhen I poll "/waking" for up to 20 seconds\nThen the response status should be 200',
);
fails("a poll that nothing checks", 'When I poll "/unchecked" for up to 1 second', sentTo("/unchecked", 0));
failsBeforeLast(
  "no pause between tries",
  'When I poll "/stuck" for up to 1 second every 0 seconds\nThen the response should be empty',
);

checkMessages();
