// Slips that Cucumber alone would let pass, because the step that should fail never runs as it was meant.
import { test } from "node:test";
import { expect } from "chai";
import { expectGolden, sections } from "../helpers/golden.mjs";
import { gherkin as g, Project, SUPPORT } from "../helpers/project.mjs";
import { startServer } from "../helpers/server.mjs";
import { resultsIn } from "../helpers/suite.mjs";

const api = await startServer();

const PLAIN = g`
  Feature: Plain
    Scenario: Small letters
      when I GET "/a"
      then the response status should be 404

    Scenario: Sound prose
      when I GET "/a" the API answers at once, and
      then the response should be a list of things.
      # Then the response status should be 404
      When I GET "/a"

    Scenario Outline: A mistyped column
      When I GET "/notes/<idd>"

      Examples:
        | id |
        | 1  |

    Scenario Outline: Sound brackets in a value
      When I GET "/notes?q=<q>"

      Examples:
        | q        |
        | <script> |

    Scenario Outline: No rows
      When I GET "/notes/<id>"

      Examples:
        | id |
`;

const MARKDOWN = `# Feature: Markdown

## Scenario: A numbered list

1. When I GET "/a"

## Scenario: A bold keyword

* When I GET "/a"
* **Then** the response status should be 404

## Scenario: No bullet

* When I GET "/a"

Then the response at "ok" should be false

## Scenario: Sound documentation

When I GET "/a" twice, the answers agree.

\`\`\`gherkin
Then the response status should be 404
\`\`\`

* When I GET "/a"

## Scenario Outline: A table at the margin

* When I GET "/<id>"

### Examples:

| id |
| -- |
| 1  |
`;

const project = new Project({
  "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
  "features/plain.feature": PLAIN,
  "features/markdown.feature.md": MARKDOWN,
  "features/background.feature": 'Feature: F\nBackground:\nwen I GET "/a"\nScenario: In a background\nWhen I GET "/a"',
  "features/old-mac.feature": PLAIN.replaceAll("\n", "\r"),
});

test("a run fails each such scenario, and no sound one", async () => {
  const { stderr } = await project.cucumber(["--format", "message:run.ndjson"]);
  const results = [...resultsIn(project.read("run.ndjson"))];
  expectGolden("steps/silent", sections(results.map(([name, { status, message }]) => [name, message ?? status])));
  for (const [name, { status, steps }] of results) {
    const failed = steps.some(({ text }) => text) ? "FAILED" : "SKIPPED";
    expect(status, name).to.equal(name.startsWith("Sound") ? "PASSED" : failed);
  }
  expect(stderr).to.include("plain.feature:3:5: this line is read as prose").and.include("markdown.feature.md:5:1: ");
});

test("a scenario that is left with no steps fails the run, in a worker too", async () => {
  for (const workers of ["0", "2"]) {
    const { code, output } = await project.cucumber(["features/plain.feature:2", "--parallel", workers]);
    expect([code, output.match(/1 scenario|read as prose/g).sort()], output).to.eql([
      1,
      ["1 scenario", "read as prose"],
    ]);
  }
});

test("check finds them too, and the scenarios that never run", async () => {
  const { code, output } = await project.command(["check"]);
  expectGolden("command/check-silent", output);
  expect(code).to.equal(1);
});
