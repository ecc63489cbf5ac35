import { randomUUID } from "node:crypto";
import { test } from "node:test";
import { expect } from "chai";
import { gherkin as g, Project, SUPPORT } from "../../helpers/project.mjs";
import { json, startServer } from "../../helpers/server.mjs";

const api = await startServer({
  "/repos": (seen, response) => json({ ...JSON.parse(seen.body), fork: false }, { status: 201 })(seen, response),
  "/echo": (seen, response) => json({ link: `/of/${seen.url.split("=")[1]}` })(seen, response),
  "/times": (seen, response) => json({ updated_at: "2026-01-01T00:00:00Z", id: randomUUID() })(seen, response),
  "/closed": json({ closed_at: "2026-01-01T00:00:00Z" }),
  "/notify": (seen, response) => {
    json({})(seen, response);
    fetch(JSON.parse(seen.body).url, { method: "POST", body: '{"event":"paid"}' }).catch(() => {});
  },
});

async function recorded(scenarios, args = []) {
  const project = new Project({
    "features/a.feature": `Feature: F\n${scenarios.replaceAll("EMPTY", '\n"""\n"""')}`,
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });
      defineFactory("repo", () => ({ name: "repo-" + crypto.randomUUID().slice(0, 6) + "1a" }));`,
  });
  const { output } = await project.command(["update", ...args]);
  const run = await project.cucumber();
  expect(run.code, output + run.output).to.equal(0);
  return project.read("features/a.feature");
}

test("a defined outline is recorded with its arguments, and with unique", async () => {
  const text = await recorded(g`
    @define
    Scenario Outline: a repository about "<topic>" exists
      When I POST to "/repos" with:
        """
        { name: "r-@{unique}", about: "<topic>", private: <private> }
        """
      Then the response should match:EMPTY
      Examples:
        | topic | private |
        | Cats  | false   |
    Scenario: Other arguments
      Given a repository about "Dogs" exists with:
        | private | true |`);
  expect(text).to.include('\n  name: "r-${unique}",\n  about: "<topic>",\n  private: <private>,\n  fork: false,');
});

test("a name that a factory made is recorded as its variable", async () => {
  const text = await recorded(g`
    Scenario: S
      Given the following repo exists:
        | a | 1 |
      When I GET "/echo?name=@{repo.name}"
      Then the response should match:EMPTY`);
  expect(text).to.include(g`"/of/@{repo.name}"`);
});

test("one time is not tied to another that it equals by chance", async () => {
  const steps =
    'Scenario: S\n* I GET "/times"\n* I save "$" as "repo"\n* I GET "/closed"\n* the response should match:EMPTY';
  expect(await recorded(steps, ["--samples", "2"])).to.include("closed_at: Wildcard(DateTime)");
});

test("an empty webhook is recorded", async () => {
  const text = await recorded(g`
    Scenario: S
      Given a webhook listener "hook"
      When I POST to "/notify" with:
        """
        { url: "@{hook.url}" }
        """
      Then the listener "hook" should receive a POST within 20 seconds
      And the received body should match:EMPTY`);
  expect(text).to.include('event: "paid"');
});

test("a small number is recorded as its variable only in the field that it was sent in", async () => {
  const text = await recorded(g`
    Scenario: S
      Given the variable "me" is { id: 1 }
      When I POST to "/repos" with:
        """
        { userId: @{me.id}, stars: 1 }
        """
      Then the response should match:EMPTY`);
  expect(text.split("should match")[1]).to.include("userId: ${me.id}").and.include("stars: 1");
});
