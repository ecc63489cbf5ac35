import { test } from "node:test";
import { expect } from "chai";
import { expectGolden } from "../helpers/golden.mjs";
import { Project, SUPPORT } from "../helpers/project.mjs";
import { startServer } from "../helpers/server.mjs";
import { resultsIn } from "../helpers/suite.mjs";

const api = await startServer();
const GET = 'When I GET "/a"';
const outline = (step, columns = "| email |\n| a |") =>
  `Feature: F\nScenario Outline: S\n${step}\nExamples:\n${columns}`;
const posting = (body, mark = "") => `When I POST "/a" with:\n"""${mark}\n${body}\n"""`;
const markdown = (text) => `# Feature: F\n\n## Scenario: S\n\n${text}\n`;

const MISREAD = {
  "own-step.feature": `Feature: F\nScenario: S\ngiven the shop is open\n${GET}`,
  "full-stop.feature": `Feature: F\nScenario: S\ngiven it is noon.\n${GET}`,
  "colon.feature": `Feature: F\nScenario: S\nGiven: redirects are followed\n${GET}`,
  "no-keyword.feature": `Feature: F\nScenario: S\nthe shop is open\n${GET}`,
  "german.feature": '# language: de\nFunktionalität: F\nSzenario: S\ngegeben sei the shop is open\nWenn I GET "/a"',
  "english-in-french.feature":
    '# language: fr\nFonctionnalité: F\nScénario: S\nGiven the shop is open\nQuand I GET "/a"',
  "background.feature": `Feature: F\nBackground\nGiven the shop is open\nScenario: S\n${GET}`,
  "rule.feature": `Feature: F\nRule:\n${GET}\nScenario: S\n${GET}`,
  "no-break.feature": `Feature: F\nScenario: S\nGiven\u00a0the shop is open\n${GET}`,
  "comment.feature": `Feature: F\nScenario: S\n${GET}\n# and\rThen the response status should be 404\n`,
  "case.feature": outline(posting('{ a: "<Email>" }')),
  "own-cell.feature": outline("Given these people:\n| <emial> |"),
  "second-table.feature": outline(posting('"<email>"'), "| email |\n| a |\nExamples:\n| other |\n| b |"),
  "no-examples.feature": `Feature: F\nScenario Outline: S\n${posting('"<email>"')}`,
  "poll.feature": 'Feature: F\nScenario: S\nWhen I poll "/a" for up to 1 second\nAnd I save the response as "a"',
  "dash.feature.md": markdown(`* Given the query parameters are:\n  | a | 1 |\n  | b | 2 |\n  | - | - |\n* ${GET}`),
  "examples-dash.feature.md": `# Feature: F\n## Scenario Outline: S\n* ${GET}\n### Examples:\n  | a | b |\n  | - | - |\n  | 1 | 2 |\n  | - | 3 |`,
  "skip.feature.md": `# Feature: F\n\nWe never use \`@skip\` here.\n\n## Scenario: S\n\n* ${GET}`,
};

const SOUND = {
  "prose.feature": `Feature: F\nWhen a customer comes, the shop is open\n> ${GET}\nScenario: S\ngiven the shop is open.\n${GET}`,
  "html.feature": outline(
    posting("<b><email></b><br><emails></emails><any>", "html"),
    "| email | a | hr |\n| a | b | c |",
  ),
  "separator.feature.md": markdown(
    `* Given the query parameters are:\n  | a | 1 |\n  | - | - |\n  | b | 2 |\n* ${GET}\n\n| x | - |\n| - | - |`,
  ),
  "tag.feature.md": `# Feature: F\n\n\`@skip\` \`@slow\`\n## Scenario: S\n\n* ${GET}`,
};

const named = (files, folder) =>
  Object.entries(files).map(([name, text]) => [
    `features/${folder}/${name}`,
    text.replace(/: S$/m, `: ${folder}/${name}`),
  ]);
const project = new Project({
  ...Object.fromEntries([...named(MISREAD, "misread"), ...named(SOUND, "sound")]),
  "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });
    Given("the shop is open", () => {});
    Given("it is noon.", () => {});
    Given("these people:", (table) => {});`,
});

test("each misread feature fails a plain run, and its honest neighbour does not", async () => {
  const results = resultsIn((await project.cucumber(["--format", "message"])).stdout);
  const failed = [...results].filter(([, { status }]) => status === "FAILED").map(([name]) => name);
  expect(failed).to.have.members(Object.keys(MISREAD).map((name) => `misread/${name}`));
  expect([...results].filter(([name]) => name.startsWith("sound")).map(([, { status }]) => status)).to.have.members([
    ...Array(3).fill("PASSED"),
    "SKIPPED",
  ]);
});

test("check names each of them, and what Gherkin cannot read", async () => {
  expectGolden("command/check-lint", (await project.command(["check"])).output);
  project.write({ "unread/a.feature": `Feature: F\nScenario: S\n${GET}\nScenario\u00a0: T\n` });
  expect((await project.command(["check", "unread"])).output).to.include(
    "a.feature:4:1: this line has a no-break space",
  );
});

test("check says once that no steps are loaded", async () => {
  const bare = new Project({ "features/a.feature": `Feature: F\nScenario: S\n${GET}\n${GET}` });
  expect((await bare.command(["check"])).output.match(/No steps are loaded|there is no step/g)).to.eql([
    "No steps are loaded",
  ]);
});

test("a message file with prose that begins like a step opens with no support code", async () => {
  await project.cucumber(["--format", "message:prose.ndjson", "features/sound/prose.feature"]);
  expect((await project.command(["report", "--out", "prose.html", "prose.ndjson"])).output).to.include("Wrote");
});
