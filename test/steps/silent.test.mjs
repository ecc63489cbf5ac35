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
  const results = [...resultsIn((await project.cucumber(["--format", "message"])).stdout)];
  expectGolden("steps/silent", sections(results.map(([name, { status, message }]) => [name, message ?? status])));
  for (const [name, { status }] of results)
    expect(status, name).to.equal(name.startsWith("Sound") ? "PASSED" : "FAILED");
});

test("check finds them too, and the scenarios that never run", async () => {
  const { code, output } = await project.command(["check"]);
  expectGolden("command/check-silent", output);
  expect(code).to.equal(1);
});
