// What is sent is what was written, what fails is what the tags say, and secrets stay secret.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { isCredentialName } from "../../dist/text/credentials.js";
import { gherkin as g, Project, SUPPORT } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";
import { resultsIn, suite } from "../helpers/suite.mjs";

const api = await startServer({
  "/graphql": json({ data: { me: null }, errors: [{ message: "not signed in" }] }),
  "/graphql/fine": json({ data: { me: null }, errors: [] }),
  "/graphql/bad": json({ errors: [{ message: "syntax" }] }, { status: 400 }),
  "/down": json({}, { status: 503 }),
  "/sign-in": json({ access_token: "tok-abcdef-123456", role: "guest" }),
  "/user": json({ n: 1, keys: { derived_key: "9f8e7d6c5b4a3928" }, hasPassword: true, password: ["is too short"] }),
});
const sent = (path) => api.received(path).at(-1);

describe("intent", () => {
  const { passes, fails, failsBeforeLast, isSkipped, checkMessages } = suite("intent", {
    baseUrl: api.url,
    support: `
      import { deepStrictEqual } from "node:assert";
      defineSession("admin", () => ({ headers: { Authorization: "Bearer abcdefgh1" }, cookies: { sid: "abcdefgh2" } }));
      defineSession("strict", async (setUp) => deepStrictEqual((await setUp.request("POST", "/sign-in")).body, {}));
      defineSession("wrapped", async (setUp) => {
        const { text } = await setUp.request("POST", "/sign-in");
        throw new Error("no entry", { cause: new Error(text, { cause: { text } }) });
      });
      Then("my check holds", function () { return contract(this).checkBody("{ ok: false }"); });
      Then("my code is broken", () => null.broken);`,
  });
  const withId = (value, url) => `Given the variable "id" is ${value}\nWhen I DELETE "${url}"`;
  for (const value of ["null", "[1]", "{ a: 1 }", '""'])
    fails(`${value} in a path`, withId(value, "/never/${id}?a=1"), () => expect(api.received("/never")).to.eql([]));
  fails("two empty halves of a segment", withId('""', "/never/${id}${id}/x"));
  passes(
    "an empty part of a segment, and null in a query",
    `Given the variable "n" is null\n${withId('""', "${id}/part/a${id}?n=${n}")}`,
    () => expect(sent("/part").url).to.equal("/part/a?n=null"),
  );

  for (const url of ["/never/{id}", "/never/:id/a", "/never?a={{id}}"])
    fails(`${url} for a variable`, withId("7", url));
  passes("braces that name no variable", withId("7", "/braces/{other}/a:id"));
  fails("an address without its scheme", 'When I GET "localhost:3000/never"');
  fails("a method in the path", 'When I GET "GET /never"');
  fails("a mistyped method", 'When I DELTE "/never"');
  passes("a rare method", 'When I PURGE "/a"');
  failsBeforeLast(
    "credentials after their request",
    'When I GET "/a"\nAnd I use the bearer token "abcdefgh"\nThen the response status should be 200',
  );
  passes(
    "credentials for a later request",
    'When I GET "/a"\nAnd I use the bearer token "abcdefgh"\nThen the response status should be 200\nWhen I GET "/a"',
  );

  const withheld =
    'Given the request header "Authorization" is not sent\nAnd the request header "Cookie" is not sent\n';
  const credentials =
    (path, ...wanted) =>
    () =>
      expect([sent(path).headers.authorization, sent(path).headers.cookie]).to.eql(wanted);
  passes(
    "a later session",
    `${withheld}And I have an admin session\nWhen I GET "/later"`,
    credentials("/later", "Bearer abcdefgh1", "sid=abcdefgh2"),
  );
  passes(
    "an earlier session",
    `Given I have an admin session\n${withheld}When I GET "/earlier"`,
    credentials("/earlier", undefined, undefined),
  );
  passes(
    "a later cookie",
    `${withheld}And the cookie "a" is "b"\nWhen I GET "/cookie"`,
    credentials("/cookie", undefined, "a=b"),
  );
  passes(
    "a session for one request",
    `Given I have an admin session\n${withheld}When I GET "/a" with an admin session\nAnd I GET "/after"`,
    credentials("/after", undefined, undefined),
  );

  const query = (path, then) => `When I send the GraphQL query to "${path}":\n"""\n{ me }\n"""\n${then}`;
  fails("errors beside data that is checked", query("/graphql", 'Then the response at "data.me" should be null'));
  fails("errors behind a gap", query("/graphql", 'Then the response at "$" should be { data: Wildcard, ... }'));
  fails("errors before another request", query("/graphql", 'When I GET "/a"'));
  passes(
    "errors in the template",
    query("/graphql", 'Then the response should include:\n"""\n{ errors: Wildcard }\n"""'),
  );
  passes("errors in the text", query("/graphql", 'Then the response text should contain "not signed in"'));
  fails("errors that a pattern passes over", query("/graphql", "Then the response text should match /data/"));
  passes("errors that a pattern finds", query("/graphql", "Then the response text should match /signed in/"));
  passes("no errors", query("/graphql/fine", ""));
  passes("errors with a status that is expected", query("/graphql/bad", "Then the response status should be 400"));

  isSkipped("@xfail covers a check in a project's step", '@xfail\nWhen I GET "/a"\nThen my check holds');
  fails("and no fault in that step", '@xfail\nWhen I GET "/a"\nThen my code is broken');
  fails("a check in a project's step, untagged", 'When I GET "/a"\nThen my check holds');

  const hides =
    (secret) =>
    (_, { output, messages }) =>
      expect(output + messages).not.to.include(secret);
  fails(
    "a credential by its name alone",
    'When I GET "/user"\nThen the response at "$" should be { n: 1 }',
    hides("9f8e7d6c"),
  );
  fails("an assertion in a session", "@xfail\nGiven I have a strict session", hides("tok-abcdef"));
  fails("a cause in a session", "Given I have a wrapped session", hides("tok-abcdef"));
  checkMessages();
});

test("names of credentials, and their harmless neighbours", () => {
  const secret =
    "apiKey api_key X-API-Key derived_key password_hash accessToken csrftoken client_secret Set-Cookie sessionId privateKey";
  const harmless =
    "key id token_type nextPageToken max_tokens hasPassword publicKey sortKey author secretary WWW-Authenticate passenger";
  expect(`${secret} ${harmless}`.split(" ").filter(isCredentialName)).to.eql(secret.split(" "));
});

test("a cell stays in the string that it lands in, and @xfail leaves a background alone", async () => {
  const project = new Project({
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
    "features/a.feature": g`
      Feature: F
        Scenario Outline: cells
          Given the variable "v" is "<text>"
          When I POST to "/cells" with:
            """
            // Ada's
            { a: "<text>", b: 'x<text>', c: <json>, v: @{v} }
            """
          Examples:
            | text          | json   |
            | 12" pan's     | "1"    |
            | C:\dir\       | ["\""] |
            | \"q\" \u0041  | 2      |`,
    "features/b.feature": g`
      Feature: F
        Background:
          When I GET "/down"
        @xfail
        Scenario: unchecked
          When I GET "/a"
        @xfail
        Scenario: checked
          Then the response status should be 200`,
  });
  const results = resultsIn((await project.cucumber(["--format", "message"])).stdout);
  const bodyOf = (text, c) => ({ a: text, b: `x${text}`, c, v: text });
  expect(api.received("/cells").map(({ body }) => JSON.parse(body))).to.eql([
    bodyOf("12\" pan's", "1"),
    bodyOf("C:\\dir\\", ['"']),
    bodyOf('"q" A', 2),
  ]);
  expect([results.get("unchecked").status, results.get("checked").status]).to.eql(["FAILED", "SKIPPED"]);
});

test("Ctrl-C ends a shell step's command too", async () => {
  const project = new Project({
    "features/support.mjs": 'import "cucumber-contracts/steps/shell";',
    "features/a.feature": 'Feature: F\nScenario: S\nWhen I run "echo $$ > started; mv started pid; exec sleep 60"',
  });
  const running = project.cucumber();
  while (!existsSync(project.path("pid"))) await sleep(20);
  running.child.kill("SIGINT");
  expect((await running).code).to.equal("SIGINT");
  await sleep(100);
  const state = spawnSync("cat", [`/proc/${project.read("pid").trim()}/stat`]).stdout.toString();
  expect(state).to.match(/^$|\) Z /);
});
