import { after, test } from "node:test";
import { expect } from "chai";
import { startEditor } from "../../helpers/editor.mjs";
import { gherkin as g, Project, SUPPORT } from "../../helpers/project.mjs";
import { startServer } from "../../helpers/server.mjs";

const api = await startServer();
const USER = "{\n  id: Wildcard(Integer), // its number\n  email: Optional(Wildcard(Email)),\n}\n";
const project = new Project({
  "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });
    console.log("Content-Length: 5\\r\\n\\r\\nnoise");
    setTimeout(() => { throw new Error("late"); }, 200);
    defineFactory("invoice", () => ({}));
    Given("the shop opens at {int}", () => {});`,
  "features/shapes/User.json5": USER,
  "features/set-up.feature": g`
    Feature: Set-up
      @session:owner
      Scenario: Sign in
        When I POST to "/login"

      @define
      Scenario: a user exists
        When I POST to "/users" with an owner session
        Then the response should match:
          """
          Wildcard(User)
          """
        And I save "$" as "user"`,
});
const editor = await startEditor(project);
after(async () => expect([await editor.stop(), api.received()]).to.eql([0, []]));

const FILE = "features/a.feature";
const feature = (...steps) => ["Feature: F", "  Scenario: S", ...steps.map((step) => `    ${step}`)].join("\n");
const matching = (template) => [
  'When I GET "/a"',
  "Then the response should match:",
  '  """',
  `  ${template}`,
  '  """',
];
const labels = async (text, file = FILE) =>
  (await editor.ask("completion", file, text)).items.map(({ label }) => label);
const placeOf = ({ uri, range: { start } }) => `${uri.split("features/")[1]}:${start.line + 1}:${start.character + 1}`;

test("each mistake is marked at its word, with a quick fix, in text that is not saved", async () => {
  const text = feature(...matching("{ a: Wildcard(Strng), b: Wildcard(Usr) }"), "And the reponse should be empty");
  const diagnostics = await editor.edit(FILE, text);
  const marked = ({ range: { start, end } }) => text.split("\n")[start.line].slice(start.character, end.character);
  expect(diagnostics.map(marked)).to.eql(["Strng", "Usr", "And the reponse should be empty"]);
  const actions = await editor.ask("codeAction", FILE, `‸${text}`, {
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  expect(actions.map(({ title }) => title)).to.eql([
    "Change to String",
    "Change to User",
    "Change to the response should be empty",
  ]);
  expect(
    await editor.edit(FILE, feature("Given the following invoice exists:", "  | a | 1 |", "And the shop opens at 9")),
  ).to.eql([]);
});

test("a Markdown feature and a shape are read too, and a shape's edit reaches the features", async () => {
  expect(await editor.edit("features/b.feature.md", '# Feature: F\n## Scenario: S\n* When I Get "/a"')).to.have.length(
    1,
  );
  expect(await editor.edit(FILE, feature(...matching("Wildcard(User)")))).to.eql([]);
  const ofFeature = editor.nextDiagnostics(FILE);
  expect((await editor.edit("features/shapes/User.json5", "{ id: Wildcard(Intger) }"))[0].message).to.include(
    "Did you mean Integer?",
  );
  expect((await ofFeature)[0].message).to.include("User.json5:1:16");
  expect(await editor.edit("features/shapes/User.json5", USER)).to.eql([]);
});

test("steps are completed with placeholders, and keep the arguments that are typed", async () => {
  const { items } = await editor.ask("completion", FILE, feature("When I POST‸"));
  expect(items.find(({ label }) => label === 'I POST to "…" with:').textEdit.newText).to.equal(
    'I POST to "${1}" with:',
  );
  expect(items.map(({ label }) => label)).to.include.members([
    "a user exists",
    "I have an owner session",
    "the following invoice exists:",
    "the shop opens at …",
  ]);
  expect(await labels(feature('When I GET "/a" wi‸'))).to.include('I GET "/a" with an owner session');
  expect(await labels("Feature: F\n  Some pro‸se")).to.eql([]);
});

test("wildcards, shapes, fields and the variables known at that line are completed", async () => {
  const inTemplate = (template) => labels(feature("Given a user exists", ...matching(template).slice(0, -1)));
  expect(await inTemplate("{ a: Wildcard(‸")).to.include.members(["User", "Email"]);
  expect(await inTemplate("{ a: Ea‸")).to.include.members(["Each", "Wildcard(User)"]);
  expect(await inTemplate("{ ...‸")).to.eql(["User"]);
  expect(await inTemplate("{ ...User, ‸")).to.eql(["id", "email"]);
  expect(await inTemplate("{ a: ${user.‸")).to.eql(["id", "email"]);
  expect(await inTemplate('{ a: "some ‸')).to.eql([]);
  expect(await labels(feature('When I GET "/a"', 'Then the response at "a" should be Wildcard(‸'))).to.include("UUID");
  expect(await labels("{ a: Wildcard(‸", "features/shapes/New.json5")).to.include("User");
  await editor.edit("features/shapes/New.json5", "1");
  const variables = await labels(feature("Given a user exists", 'When I GET "/${‸', 'Then I save "a" as "later"'));
  expect(variables).to.include.members(["user", "unique"]).and.not.include("later");
});

test("hover gives a shape or a wildcard in plain words", async () => {
  const hover = async (template) => (await editor.ask("hover", FILE, feature(...matching(template))))?.contents.value;
  expect(await hover("{ a: Wildcard(Int‸eger, { min: 1 }) }")).to.equal("a whole number, at least 1");
  expect(await hover("{ ...Us‸er }")).to.equal(
    "a User\n\n- **id**: a whole number \\(its number\\)\n- **email**: sometimes there: an email address",
  );
  expect(await hover("{ a‸a: 1 }")).to.equal(undefined);
});

test("definitions and references of shapes, defined steps, sessions and variables", async () => {
  const text = feature(
    "Given a us①er exists",
    'When I GET "/users/${us②er.id}" with an ow③ner session',
    'Then the response at "a" should be Wildcard(Us④er)',
  );
  const at = (mark) => text.replace(mark, "‸").replace(/[①-④]/g, "");
  const found = [];
  for (const mark of "①②③④") {
    const references = await editor.ask("references", FILE, at(mark), { context: { includeDeclaration: false } });
    found.push([placeOf(await editor.ask("definition", FILE, at(mark))), references.map(placeOf).sort().join(" ")]);
  }
  expect(found).to.eql([
    ["set-up.feature:7:3", "a.feature:3:11"],
    ["set-up.feature:13:24", "a.feature:4:24"],
    ["set-up.feature:3:3", "a.feature:4:44 set-up.feature:8:37"],
    ["shapes/User.json5:1:1", "a.feature:5:49 set-up.feature:11:16"],
  ]);
});

test("a document is formatted, unless it has a mistake", async () => {
  const format = (text) => editor.ask("formatting", FILE, `‸${text}`, { options: { tabSize: 2, insertSpaces: true } });
  expect((await format('Feature: F\nScenario: S\nWhen I GET "/a"'))[0].newText).to.equal(
    'Feature: F\n\n  Scenario: S\n    When I GET "/a"',
  );
  expect(await format("Feature: F\nScenario: S\nWhen pigs fly")).to.eql([]);
});

test("a feature that is cut off anywhere gets answers, and no crash", async () => {
  const whole = feature("Given a user exists", ...matching("{ ...User, a: [${user.id}, /x/] }"));
  for (let end = 0; end < whole.length; end += 7) {
    const text = `${whole.slice(0, end)}‸`;
    for (const method of ["completion", "hover", "definition"]) await editor.ask(method, FILE, text);
    expect((await editor.edit(FILE, whole.slice(0, end))).map(({ code }) => code)).not.to.include("invalid-project");
  }
});

test("broken support code is a diagnostic, and templates are still checked", async () => {
  const broken = await startEditor(
    new Project({ [FILE]: "", "features/support.mjs": "throw new Error('no database')" }),
  );
  const diagnostics = await broken.edit(FILE, feature("Given my own step", ...matching("{ a: 1 b: 2 }")));
  await broken.stop();
  expect(diagnostics.map(({ code }) => code)).to.eql(["support-code", "template-syntax"]);
  expect(diagnostics[0].message).to.include("no database");
});
