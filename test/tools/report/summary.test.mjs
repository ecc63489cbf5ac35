import { test } from "node:test";
import { expect } from "chai";
import { wordsOf } from "../../helpers/book.mjs";
import { expectGolden } from "../../helpers/golden.mjs";
import { FORMATTER, gherkin, Project, SUMMARY, SUPPORT } from "../../helpers/project.mjs";
import { closedPort, inTurn, json, reply, startServer } from "../../helpers/server.mjs";
import { steady } from "../../helpers/suite.mjs";

const SECRET = "sk-4f9a8b7c6d5e";
const range = (length) => Array.from({ length }, (_, index) => index + 1);
const user = (id) => ({ id, fullName: `User ${id}` });

const api = await startServer({
  ...Object.fromEntries(range(40).map((id) => [`/users/${id}`, json(user(id))])),
  "/users": json([user(1), user(2)]),
  "/posts/1": json({ author: user(1), likes: "12" }),
  "/photos/1": json({ likes: "7", title: "Sea" }),
  "/songs/1": json({ likes: 3, title: "Sky" }),
  "/fresh": json({ id: "7d1c9a52-8e3b-4f60-a2d4-91b5c6e7f803" }),
  "/me": json({ apiKey: SECRET }),
  "/down": json({ at: 1 }, { status: 503 }),
  "/also-down": reply("::error::mine\n", { status: 503, type: "text/plain" }),
  "/flaky": inTurn(json({ ok: false }), json({ ok: true })),
});
const [other, closed] = [await startServer(), await closedPort()];

const scenario = (name, ...steps) => `Scenario: ${name}\n${steps.join("\n")}\n`;
const matching = (name, url, template) =>
  scenario(name, `When I GET "${url}"`, `Then the response should match:\n"""\n${template}\n"""`);
const feature = (...scenarios) => `Feature: F\n${scenarios.join("")}`;

const MIXED = gherkin`
  Feature: Mixed
    Scenario: A later request fails
      When I GET "/healthy"
      Then the response at "ok" should be true
      When I GET "/down"
      Then the response status should be 200
    Scenario: An error that nothing checks
      When I GET "/also-down"
    Scenario: A whole response
      When I GET "/whole"
      Then the full response should match:
        """
        HTTP/1.1 200 OK
        Content-Type: text/csv
        ETag: x

        { ok: 1 }
        """
    Scenario: A header
      When I GET "/header"
      Then the response header "Content-Type" should be "text/csv"
    Scenario: Another host
      When I GET "http://localhost:${other.port}/healthy"
      Then the response status should be 200
    Scenario: Undefined steps
      Given I have 3 apples
      When I eat "one"
    Scenario: The same undefined step
      Given I have 4 apples
    Scenario: An ambiguous step
      Given two fit
    Scenario: A pending step
      Then this is still to be written:
        """
        the total
        """
    Scenario: The project's own error
      When I GET "/me"
      Then my own check fails
    @untidy
    Scenario: A step and a hook fail
      When I GET "/healthy"
      Then the response at "gone" should exist
    Scenario: Nothing recorded
      When I GET "/new"
      Then the response should match:
        """
        """
    Scenario: No check
      Given my own step
      When I GET "/healthy"
    Scenario: The project's own check
      When I GET "/healthy"
      Then my own step
`;

const project = new Project({
  "features/shapes/User.json5": "{\n  id: Wildcard(Integer),\n  name: Wildcard(String),\n}",
  "features/users.feature": feature(
    ...range(36).map((id) => matching(`User ${id}`, `/users/${id}`, "Wildcard(User)")),
    matching("A list", "/users", "Each(Wildcard(User))"),
    matching("A spread", "/posts/1", "{ author: { ...User }, ... }"),
    matching("No shape", "/users/39", '{ id: 39, name: "User 39" }'),
    matching("An open template", "/users/40", "{ name: Wildcard(String), ... }"),
  ),
  "features/likes.feature": feature(
    matching("A post", "/posts/1", "{ likes: Wildcard(Integer), ... }"),
    matching("A photo", "/photos/1", '{ likes: 7, title: "Lake" }'),
    matching("A song", "/songs/1", '{ likes: 4, title: "Moon" }'),
    matching("A generated value", "/fresh", '{ id: "0b9f6c1e-52f4-4c1b-9d0e-3a7c2f8e4d11" }'),
  ),
  "features/refused.feature": feature(...range(200).map((id) => scenario(`R${id}`, `When I GET "${closed}/r${id}"`))),
  "features/flaky.feature": feature(matching("Flaky", "/flaky", "{ ok: true }")),
  "features/mixed.feature": MIXED,
  "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });
    Given("my own step", () => {});
    Given("two fit", () => {});
    Given(/^two f.t$/, () => {});
    Then("my own check fails", function () { throw new Error(\`no: \${contract(this).response.body.apiKey}\`); });
    After("@untidy", () => { throw new Error("the cleaning failed"); });`,
});

async function run(names, args = [], env = {}) {
  const paths = names.map((name) => `features/${name}.feature`);
  const result = await project.cucumber([...paths, "--format", `"${SUMMARY}"`, ...args], {
    env: { GITHUB_ACTIONS: "", ...env },
  });
  return {
    ...result,
    text: steady(result.output)
      .replaceAll(project.root, "")
      .replace(/\(file:.*\)/g, "(FILE)"),
  };
}

const ALL = ["users", "likes", "refused", "mixed"];
const whole = await run(ALL, ["--format", `"${FORMATTER}":"book.html"`]);
const afterProgress = (text) => text.slice(text.indexOf("\n"));

test("each cause is told once, and nothing else is lost", () => {
  expect(whole.code).to.equal(1);
  expectGolden("summary/causes", whole.text);
});

test("the book opens with the same causes, and blames only the endpoints at fault", () => {
  const words = steady(wordsOf(project.read("book.html")));
  const opening = words.slice(words.indexOf("What went wrong"), words.indexOf("\nShapes\n") + 1);
  expectGolden("summary/book", opening.replace(/^(?:. )?(?:R|User |GET \/r)\d\d*\b.*\n/gm, ""));
  expect(words).to.include("2 of 258 promises hold, 254 are broken, 1 is not recorded yet and 1 checks nothing");
  expect(words).not.to.include(SECRET);
});

test("workers change nothing but the order of progress", async () => {
  expect(afterProgress((await run(ALL, ["--parallel", "2"])).text)).to.equal(afterProgress(whole.text));
});

test("a retried scenario counts once, and forty with one cause take few lines", async () => {
  const { text } = await run(["users", "flaky"], ["--retry", "1"], { FORCE_COLOR: "1", NO_COLOR: "1" });
  expectGolden("summary/retried", text);
});

test("one failure alone is shown whole, and in colour if that is asked for", async () => {
  const { text } = await run(["likes"], ["--name", "A photo"], { FORCE_COLOR: "1", NO_COLOR: "" });
  expect(text).to.include('+   likes: "7",').and.include("\u001b[31m1 failed");
});

test("a dry run shows the undefined steps, and passes as it does in Cucumber", async () => {
  const { code, text } = await run(["mixed"], ["--dry-run"]);
  expect(code).to.equal(0);
  expect(text).to.include("Given('I have {int} apples'").and.include("(1 ambiguous, 2 undefined, 11 skipped)");
  expect(text).not.to.include("Passed");
});

test("with nothing attached, messages are whole, and still masked", async () => {
  const { text } = await run(["likes", "mixed"], ["--world-parameters", '{"contracts":{"attach":"never"}}']);
  expect(text.match(/its body differs from the contract/g)).to.have.length(5);
  expect(text).to.include("no: [secret]").and.include("not recorded yet").and.not.include(SECRET);
});

test("GitHub Actions gets an annotation for each cause, and none from a response", async () => {
  const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: project.root };
  const { text } = await run(["users", "mixed"], ["--name", "User|nothing checks"], env);
  expectGolden(
    "summary/annotations",
    `${text
      .match(/^\s*::.*/gm)
      .join("\n")
      .trim()}\n`,
  );
  expect(text).to.include(": :error::mine");
});
