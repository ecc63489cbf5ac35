import { test } from "node:test";
import { expect } from "chai";
import { expectGolden } from "../../helpers/golden.mjs";
import { Folder, gherkin as g, Project, ROOT, SUPPORT } from "../../helpers/project.mjs";
import { startServer } from "../../helpers/server.mjs";

const api = await startServer();
const support = {
  "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });
    defineSession("user", () => {});
    defineWildcard("Sku", /^S/);
    Given("my own step:", (text) => {});`,
};

const SOUND = g`
  Feature: Sound
    Scenario: S
      Given the shape "Local" is:
        """
        { sku: Wildcard(Sku) }
        """
      And my own step:
        """
        not { a template
        """
      When I GET "/a/@{unknown}" with a user session
      Then the response should match:
        """
        { ...Local, id: @{unknown} }
        """`;

const MISTAKEN = g`
  Feature: Mistaken
    Scenario: Templates
      When I POST to "/a" with:
        """
        { id: Wildcard }
        """
      Then the response should match:
        """
        { id: Wildcard(Strng) }
        """
      And the response should match:
        """
        { author: Wildcard(Usr) }
        """
      And the response should match:
        """
        """
      And the response should match the file "absent.json5"
      And the response at "a[" should be 1
      And the response status should be fine

    Scenario: Wordings
      Wen I GET "/a"
      When I Get "/a"
      And I GET “/a”
      Then the reponse should match:
        """
        1
        """
      And the response code should be 200
      And pigs fly

    @fixture:absent
    Scenario Outline: An outline
      When I GET "/a" with a usr session
      Then the response at "a" should be <template>

      Examples:
        | template       |
        | Wildcard(UUID) |
        | Wildcard(UID)  |`;

test("check reports every mistake with its place, and sends nothing", async () => {
  const project = new Project({
    ...support,
    "features/sound.feature": SOUND,
    "features/mistaken.feature": MISTAKEN,
    "features/shapes/User.json5": "{ id: 1 }",
    "features/shapes/Unused.json5": "{ id: 1 name: 2 }",
  });
  const { code, output } = await project.command(["check"]);
  expectGolden("command/check", output);
  expect([code, api.received()]).to.eql([1, []]);
});

test("check looks only at the paths that it is given", async () => {
  const project = new Project({ ...support, "features/sound.feature": SOUND, "features/mistaken.feature": MISTAKEN });
  const { code, output } = await project.command(["check", "features/sound.feature"]);
  expect([code, output]).to.eql([0, "No mistakes in 1 scenario in 1 file.\n"]);
});

test("check names the place of a Gherkin error, and a feature in the wrong encoding", async () => {
  const project = new Project({
    ...support,
    "features/a.feature": 'Feature: F\n  Scenario: S\n    When I GET "/"\n    oops\n',
    "features/c.feature": 'Feature: F\n  Scenario: S\n    When I GET "/"\n    then the response should be empty\n',
    "features/b.feature": Buffer.from(`\ufeff${SOUND}`, "utf16le"),
  });
  const { code, output } = await project.command(["check"]);
  expect(output).to.include("features/a.feature:4:5: ").and.include("b.feature:1:1: The file must be saved as UTF-8.");
  expect(output).to.match(/c\.feature:4:5: .*A step begins with: Then/);
  expect(code).to.equal(1);
});

test("check finds nothing wrong with the example contracts", async () => {
  const { code, output } = await new Folder().run("sh", ["-c", 'cd "$0" && node dist/cli/main.js check', ROOT]);
  expect(code, output).to.equal(0);
});

test("a step that is not found gets advice on defining it", async () => {
  const project = new Project({
    ...support,
    "features/a.feature": `Feature: F
      Scenario: a note exists\nWhen I POST to "/notes"
      @define\nScenario Outline: a note <title> is written\nWhen I POST to "/<title>"\nExamples:\n| title |\n| a |
      Scenario: S\nGiven a note exists\nAnd a note Hello is written\nAnd afterward I DELETE "/notes/1"`,
  });
  expectGolden("command/check-definitions", (await project.command(["check"])).output);
});
