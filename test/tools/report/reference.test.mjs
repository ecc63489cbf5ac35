import { test } from "node:test";
import { expect } from "chai";
import { pathWords, withoutPaths } from "../../../dist/tools/report/page/plain-paths.js";
import { steadyWords } from "../../helpers/book.mjs";
import { expectGolden } from "../../helpers/golden.mjs";
import { FORMATTER, gherkin as g, Project, SUPPORT } from "../../helpers/project.mjs";
import { json, startServer } from "../../helpers/server.mjs";

const api = await startServer({
  "/pages": (seen, response) => json({ slug: "home", ...JSON.parse(seen.body) }, { status: 201 })(seen, response),
  "/pages/home": json({ slug: "home", title: "Home", tags: [{ name: "a" }] }),
  "/pages/no-such-page": json({ error: "Unknown page" }, { status: 404 }),
  "/hooks": (seen, response) => {
    json({})(seen, response);
    fetch(JSON.parse(seen.body).url, { method: "POST", body: '{"event":"saved"}' }).catch(() => {});
  },
});

const feature = (rows) => g`
  Feature: Pages
    @define
    Scenario: a page exists
      Given I use the bearer token "a-token-to-mask"
      When I POST to "/pages" with:
        """
        { title: "Home" }
        """
      Then the response status should be 201
      And I save "slug" as "slug"
      And afterwards I DELETE "/trash/@{slug}"

    Scenario: A page with tags
      Given I GET "/warm-up"
      When I POST to "/pages" with:
        """
        { title: "Home", tags: [{ name: "a" }] }
        """
      Then the response status should be 201

    Scenario Outline: Read a page
      Given a page exists
      When I GET "/pages/@{slug}?lang=<lang>"
      Then the response at "title" should be "Home"
      And the response at "tags[*].name" should be Each(Wildcard(String))
      And the response at "draft" should not exist

      Examples:
        | lang |
        ${rows}

    Scenario: An unknown page
      When I GET "/pages/no-such-page"
      Then the response status should be 404
      And the response at "tags[0].nope" should exist

    Scenario: A webhook
      Given a webhook listener "hook"
      When I POST to "/hooks" with:
        """
        { url: "@{hook.url}" }
        """
      Then the listener "hook" should receive a POST within 20 seconds
      And the received body should match:
        """
        { event: Wildcard(String) }
        """`;

async function bookWith(rows) {
  const project = new Project({
    "features/pages.feature": feature(rows),
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
  });
  await project.cucumber(["--format", `"${FORMATTER}":"book.html"`]);
  return project.read("book.html");
}
const book = await bookWith("| en |\n| fr |");

test("each endpoint has an entry, made from its promises and not from set-up or clean-up", () => {
  const entries = steadyWords(book.slice(book.indexOf('<section id="endpoints"')));
  expectGolden("book/reference", entries.replace(/(?<=PORT\/)[\w-]{16,}/g, "KEY"));
});

test("an endpoint with several parameters names them, as its table does", async () => {
  const project = new Project({
    "features/a.feature":
      'Feature: F\nScenario: S\nWhen I GET "/shops/7/orders/8"\nThen the response status should be 200',
    "features/support.mjs": SUPPORT,
  });
  await project.command(["report", "features", "--out", "book.html"]);
  const page = project.read("book.html");
  expect(page).to.include("/shops/{shopId}/orders/{orderId}").and.include("<code>orderId</code>");
});

test("a defined step links to its definition, clean-up is folded away, and a webhook shows what it sent", () => {
  expect(book).to.include('<a href="#pages-a-page-exists">a page exists</a>');
  expect(book).to.match(/<summary>Clean-up<\/summary><ol><li><p class="step"><b>And <\/b>afterwards/);
  expect(book).to.match(/What the webhook sent<\/summary><pre>POST [^<]*saved/);
});

test("a row's link survives a new row above it, and the links of earlier books still lead somewhere", async () => {
  const idsOf = (page) => page.match(/(?<=<article id=")pages-read-a-page[^"]*/g);
  expect(idsOf(await bookWith("| de |\n| en |\n| fr |")).slice(1)).to.eql(idsOf(book));
  for (const id of ["pages-read-a-page-example-2", "get-pages-no-such-page", "get-warm-up"])
    expect(book).to.include(` id="${id}"`);
});

test("a path is put into words", () => {
  expect(["$", "$.a.b", "$.items[0].price", "$..id", "$.a[?@.b[0] == ']'][*]", "$['a b'][-1]"].map(pathWords)).to.eql([
    "the response",
    "“b” of “a”",
    "“price” of item 1 of “items”",
    "“id” at any depth",
    "each item of the matching items of “a”",
    "the last item of “a b”",
  ]);
  expect(withoutPaths("Its body has nothing at $.nope.\nThe path ends at $. It has id.")).to.equal(
    "Its body has nothing at “nope”. It has id.",
  );
  expect(withoutPaths('The API sent the text "$.5" for $5.')).to.equal('The API sent the text "$.5" for $5.');
  expect(book.replace(/<pre>.*?<\/pre>|<script.*|<style.*?<\/style>/gs, "")).not.to.match(/\$[.[]/);
});

test("a field that a scenario narrows keeps its shape's rule in the entry, unless that is a secret", async () => {
  const project = new Project({
    "features/shapes/User.json5": '{ role: OneOf("editor", "admin"), password: "SECRET-of-the-shape" }',
    "features/a.feature":
      'Feature: F\nScenario: S\nWhen I GET "/me"\nThen the response at "$" should be { ...User, role: "admin", password: "" }',
    "features/support.mjs": SUPPORT,
  });
  await project.command(["report", "features", "--out", "book.html"]);
  const page = project.read("book.html");
  expect(page.slice(page.indexOf('<section id="endpoints"'))).to.include("&quot;editor&quot; or &quot;admin&quot;");
  expect(page).not.to.include("SECRET");
});
