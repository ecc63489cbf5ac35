import { test } from "node:test";
import { expect } from "chai";
import { SECRETS, shopProject, steadyWords, wordsOf } from "../../helpers/book.mjs";
import { expectGolden } from "../../helpers/golden.mjs";
import { FORMATTER, Project, SUPPORT } from "../../helpers/project.mjs";

const { api, project } = await shopProject();
const book = project.read("book.html");

test("the formatter writes the golden book", () => {
  expectGolden("book/run", steadyWords(book));
});

test("the command makes the same book from the message file", async () => {
  const { code, output } = await project.command(["report", "run.ndjson"]);
  expect([code, output]).to.eql([1, "Wrote contracts.html. 4 of 8 promises hold, and 2 are broken.\n"]);
  expect(project.read("contracts.html")).to.equal(book);
});

test("every link within the page has one target", () => {
  const ids = Array.from(book.matchAll(/ id="([^"]*)"/g), ([, id]) => id);
  const links = Array.from(book.matchAll(/ href="#([^"]*)"/g), ([, id]) => id);
  expect(new Set(ids).size).to.equal(ids.length);
  expect(links).to.include.members(["orders-read-an-invoice", "shape-user", "get-orders-id"]);
  expect(ids).to.include.members(links);
});

test("features alone make a book that is marked as not run, and no request", async () => {
  const requests = api.received().length;
  const { code } = await project.command(["report", "--out", "docs/unrun.html", "--title", "Shop", "features"]);
  expect([code, api.received().length]).to.eql([0, requests]);
  expectGolden("book/not-run", steadyWords(project.read("docs/unrun.html")));
});

test("secrets are masked, however little is attached", async () => {
  const pages = [book];
  for (const attach of ["failures", "never"]) {
    const parameters = JSON.stringify({ contracts: { attach } });
    await project.cucumber(["--world-parameters", parameters, "--format", "message:lean.ndjson"]);
    await project.command(["report", "--out", "lean.html", "lean.ndjson"]);
    pages.push(project.read("lean.html"));
  }
  const spellings = [...SECRETS, Buffer.from(`ada:${SECRETS[1]}`).toString("base64")];
  for (const page of pages) {
    expect(wordsOf(page)).to.include("4 of 8 promises hold").and.include('I authenticate as "ada" with password');
    for (const spelling of spellings) expect(page).not.to.include(spelling);
  }
});

test("a template's mistake, or Gherkin's, is a finding in a book that was not run", async () => {
  const steps = 'When I GET "/a"\nThen the response at "a" should be Wildcard(Strng)';
  const alone = new Project({
    "a.feature": `Feature: A\nScenario: One\n${steps}`,
    "b.feature": "Feature: B\nScenario: Two\nWhen x\nnot Gherkin",
  });
  const [first, second] = [await alone.command(["report", "a.feature"]), await alone.command(["report", "b.feature"])];
  expect(first.output).to.include("1 step could not be read");
  expect(second.output).to.include("b.feature has a mistake in its Gherkin");
  expect([first.code, second.code]).to.eql([1, 1]);
});

test("--since adds what changed in the contracts, to a run's book or to one that was not run", async () => {
  project.write({
    "old/features/orders.feature": project.read("features/orders.feature"),
    "old/features/guide.feature.md": project.read("features/guide.feature.md"),
    "old/features/shapes/User.json5": '{ name: Wildcard(String), "<b>": 1 }',
  });
  for (const input of ["run.ndjson", "features"]) {
    const { output } = await project.command(["report", "--since", "old", "--out", "since.html", input]);
    const changes = /What changed since old\n(.*)Skip the contents/s.exec(wordsOf(project.read("since.html")));
    expectGolden("book/since", changes?.[1] ?? output);
  }
  expect((await project.command(["report", "--since", "nowhere", "run.ndjson"])).code).to.equal(2);
});

test("with the openapi setting, the book tells what its promises cover", async () => {
  const content = { "application/json": { schema: { type: "object" } } };
  const get = { summary: "<b>One</b>", responses: { 200: { description: "", content }, 404: { description: "" } } };
  const covered = new Project({
    "api.json": JSON.stringify({ openapi: "3.0.3", info: { title: "", version: "" }, paths: { "/a": { get } } }),
    "features/a.feature":
      'Feature: A\nScenario: One\nWhen I GET "/a"\nThen the response should match:\n"""\n{ ok: true }\n"""',
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}", openapi: "api.json" });`,
  });
  await covered.cucumber(["--format", `"${FORMATTER}":"book.html"`]);
  expect(wordsOf(covered.read("book.html")))
    .to.include("These promises fully cover 1 of the 2 answers in api.json (50%).")
    .and.include("<b>One</b> | 200 | Whole body")
    .and.include("404 | Not covered");
});
