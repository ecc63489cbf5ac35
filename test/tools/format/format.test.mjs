import { test } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import { planOf } from "../../../dist/plan/planner.js";
import { readFeature } from "../../../dist/project/feature.js";
import { formatFeature } from "../../../dist/tools/format/feature.js";
import { expectGolden } from "../../helpers/golden.mjs";
import { projectOf } from "../../helpers/plans.mjs";
import { gherkin as g, Project, SUPPORT } from "../../helpers/project.mjs";

function read(text, file = "a.feature") {
  const project = projectOf({ [file]: text });
  const feature = readFeature(project, file);
  return { feature, plans: feature.contracts.map((contract) => planOf(contract, project)) };
}
const format = (text, file) => formatFeature(read(text, file).feature);

const UNTIDY = g`
  # language: en
  @shop
     Feature: Orders
        Customers read their orders.
          - an indented item


  Background:
  Given the request headers are:
  |Accept|application/json|
     |X-Size|größe\|b|
  # About the outline
  @slow
  Scenario Outline: Read <id>
          When I POST to "/orders" with:
    """text
      {  kept:as   it is }

    """
  Then the response should match:
  """
  // The order
  {id:<id>,total:9007199254740993.10,   // exact
    /* who */ buyer:{ // the customer
  'name':"Ada",tags:[1,2,],},

  // optional ones
  note:Optional( Wildcard(String,{maxLength:5}) ),state:OneOf("a","b"),lines:Each({sku:/^a\/*/},{min:0})
  // the end
  }
  """
  And the response at "id" should be   <id>
  Examples:
  |id|
  |7|
  Rule: Others
  Scenario: Raw
  Given the raw request body is:
   """
   {"a":1}
   """
  When I PUT "/x"`;

test("Gherkin, tables and templates are laid out, with every comment and digit, and texts are left alone", () => {
  expectGolden("command/format", format(UNTIDY));
});

test("line ends and a byte-order mark stay", () => {
  expect(format(`\ufeff${UNTIDY.replaceAll("\n", "\r\n")}\r\n`)).to.equal(
    `\ufeff${format(UNTIDY).replaceAll("\n", "\r\n")}\r\n`,
  );
});

test("in Markdown only the templates and tables change", () => {
  const page = (template) =>
    `# Feature: F\n\n\nSome   prose.\n## Scenario: S\n* When I GET "/a"\n* Then the response should match:\n  \`\`\`js\n  ${template}\n  \`\`\`\n`;
  expect(format(page("{a:1}"), "a.feature.md")).to.equal(page("{ a: 1 }"));
});

const space = fc.constantFrom(
  "",
  " ",
  "\n",
  "\n\n   ",
  " // note\n",
  "\n// above\n",
  " /* block */ ",
  "\n/* two\n lines */\n",
);
const leaf = fc.constantFrom(
  "1.50",
  "9007199254740993",
  '"a, // b"',
  "'x'",
  "/a\\/*/",
  "null",
  "${n}",
  "Wildcard(UUID)",
  '"<id>"',
  "<id>",
  `"${"long ".repeat(12)}"`,
);
const listOf = (open, entries, close) =>
  fc
    .tuple(fc.array(fc.tuple(space, entries, space), { maxLength: 3 }), space)
    .map(
      ([items, last]) =>
        open + items.map((parts, at) => parts.join("").replace("KEY", `k${at}`)).join(",") + last + close,
    );
const { template } = fc.letrec((tie) => ({
  template: fc.oneof(
    { maxDepth: 3 },
    leaf,
    listOf("[", tie("template"), "]"),
    listOf(
      "{",
      fc.tuple(fc.constantFrom("KEY:", '"KEY" : ', "KEY => "), tie("template")).map((parts) => parts.join("")),
      "}",
    ),
    fc
      .tuple(fc.constantFrom("Nullable", "Each"), space, tie("template"))
      .map(([name, gap, inner]) => `${name}(${gap}${inner})`),
    fc
      .tuple(fc.constantFrom("OneOf", "AllOf"), tie("template"), space, tie("template"))
      .map(([name, first, gap, second]) => `${name}(${first},${gap}${second})`),
  ),
}));
const margin = fc.constantFrom("", " ", "\t", "      ");
const feature = fc
  .tuple(template, fc.array(margin, { minLength: 13, maxLength: 13 }), fc.constantFrom("\n", "\r\n"))
  .map(([template, margins, end]) =>
    [
      ...[
        "Feature: F",
        "Scenario Outline: S",
        "Given the variables are:",
        "|n|  2 |",
        "| other\\|x |\\n|",
        '# why\nWhen I POST to "/a" with:',
      ],
      ...[
        '"""text\n  some\n\n text \n"""',
        "Then the response should match:",
        `"""\n${template}\n"""`,
        "",
        "Examples:",
        "|id|",
        "| 77 |",
      ],
    ]
      .map((lines, index) => lines.replace(/^/gm, margins[index]))
      .join("\n")
      .replaceAll("\n", end),
  );

/** A plan's requests and responses, without the places of their texts. The comments on fields stay. */
function meaningOf({ plans }) {
  const exchanges = plans.flatMap((plan) =>
    plan.exchanges.map(({ request, response, step }) => [request, response.body, [...step.resolver.variables.own]]),
  );
  return JSON.stringify(exchanges, (key, value) =>
    key === "written"
      ? value?.syntax?.comment
      : key === "at" || key === "source"
        ? undefined
        : key === "regex"
          ? String(value)
          : value,
  );
}

test("the plan is the same afterwards, no comment is lost, and a second run changes nothing", () => {
  let changed = 0;
  fc.assert(
    fc.property(feature, (before) => {
      const after = format(before);
      changed += Number(before.replace(/^\s+/gm, "") !== after.replace(/^\s+/gm, ""));
      expect(meaningOf(read(after))).to.equal(meaningOf(read(before)));
      expect(after.match(/note|above|block|why/g)).to.eql(before.match(/note|above|block|why/g));
      expect(format(after)).to.equal(after);
    }),
    { seed: 30, numRuns: 400 },
  );
  expect(changed).to.be.above(300);
});

test("the command writes features and shapes, --check writes nothing, and a file with a mistake stays", async () => {
  const files = {
    "features/a.feature": UNTIDY,
    "features/wrong.feature": 'Feature: F\nScenario: S\nWhen I Get "/a"',
    "features/shapes/Pet.json": '{"id":1,\r\n"tags":[]}',
    "features/support.mjs": SUPPORT,
  };
  const project = new Project(files);
  const checked = await project.command(["format", "--check"]);
  expect([checked.code, project.read("features/a.feature")]).to.eql([1, UNTIDY]);
  expect(checked.output).to.include("2 of 3 files would change").and.include("there is no step");
  await project.command(["format"]);
  expect(["a.feature", "wrong.feature", "shapes/Pet.json"].map((name) => project.read(`features/${name}`))).to.eql([
    format(UNTIDY),
    files["features/wrong.feature"],
    '{\r\n  "id": 1,\r\n  "tags": []\r\n}\r\n',
  ]);
  expect((await project.command(["format", "--check", "features/a.feature", "features/shapes"])).code).to.equal(0);
});
