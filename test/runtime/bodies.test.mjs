import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const ORDER = {
  id: 7,
  note: null,
  items: [
    { sku: "A", price: 5 },
    { sku: "B", price: 12 },
  ],
  buyer: { name: "Ada" },
};
const hundred = Array.from({ length: 100 }, (_, id) => ({ id }));
const api = await startServer({
  "/order": json(ORDER),
  "/later": json({ ...ORDER, id: 8, buyer: { nick: "Ada" } }),
  "/hundred": json({ list: hundred }),
  "/one-more": json({ list: [{ id: -1 }, ...hundred] }),
  "/wrapped": json({ data: { order: { id: 7, total: 17 } } }),
  "/exact": reply('{"ids":[{"id":9007199254740993},{"id":9007199254740992}],"price":4.0}'),
  "/page": reply("<!doctype html>\n<title>Sign in</title>", { type: "text/html" }),
  "/empty": reply(""),
  "/null": reply("null"),
  "/comma": reply('{"a": 1,\n "b": 2 "c": 3}'),
  "/twice": reply('{"role":"user","role":"admin"}'),
  "/problem": json({ title: "Gone" }, { type: "application/problem+json" }),
  "/untyped": json({ a: 1 }, { type: "" }),
  "/lines": reply('{"n":1}\r\n\n{"n":2}\n', { type: "application/x-ndjson" }),
  "/bad-lines": reply('{"n":1}\n{"n":}\n', { type: "application/x-ndjson" }),
  "/form": reply("a=1&b=x+y&b=z", { type: "application/x-www-form-urlencoded" }),
  "/deep": reply("[".repeat(600) + "]".repeat(600)),
});
const { passes, fails, checkMessages } = suite("bodies", {
  baseUrl: api.url,
  support: `
    defineShape("Buyer", "{ name: Wildcard(String) }");
    defineWildcard("Sku", { test: /^[A-Z]$/, description: "a product code" });
    defineWildcard("Even", (value) => typeof value === "number" && value % 2 === 0);
    defineWildcard("Later", async () => false);`,
  files: {
    "features/shapes/Item.json5": "{\n  sku: Wildcard(Sku),\n  price: Wildcard(Integer, { max: 10 }),\n}\n",
    "features/data/order.json5":
      "{\n  id: 7,\n  note: null,\n  items: Wildcard(Array),\n  buyer: Wildcard(Buyer),\n}\n",
    "features/data/buyers.yaml": "buyers:\n  - name: Ada\n  - name: Wildcard(String)\n",
  },
});

/** A GET, and then a step with a template. */
const expecting = (path, step, template) =>
  `When I GET "${path}"\nThen the response ${step}\n  """\n${template.replace(/^/gm, "  ")}\n  """`;
const matching = (path, template) => expecting(path, "should match:", template);
const then = (path, step) => `When I GET "${path}"\nThen the response ${step}`;

passes("a whole body", matching("/order", "{ id: 7, note: nil, items: Each(Wildcard(Object)), buyer: { ...Buyer } }"));
fails(
  "an extra, a missing and a changed field",
  matching(
    "/order",
    "{\n  id: Wildcard(String),\n  note: null,\n  items: Wildcard,\n  buyer: {\n    email: Wildcard(Email),\n  },\n}",
  ),
);
fails("a fault inside a shape's own file", matching("/order", "{ items: Each(Wildcard(Item)), ... }"));
fails("a syntax error", matching("/order", "{\n  id: 7\n  note: null,\n}"));
fails("a mistyped type", matching("/order", "{ id: Wildcard(Integr) }"));
fails("an empty template", matching("/order", ""));
fails("a check before any request", 'Then the response should match:\n  """\n  {}\n  """');
fails("a template that is left out", then("/order", "should match:"));

fails("an HTML page", matching("/page", "Wildcard"));
fails("an empty body", matching("/empty", "Wildcard"));
fails("a missing comma", matching("/comma", "Wildcard"));
fails("a key that appears twice", matching("/twice", '{ role: "admin" }'));
fails("nesting past maxDepth", matching("/deep", "Wildcard"));
passes("a body that is null", matching("/null", "null"));
passes("a +json type", matching("/problem", '{ title: "Gone" }'));
passes("no stated type", matching("/untyped", "{ a: 1 }"));
passes("NDJSON", matching("/lines", "[{ n: 1 }, { n: 2 }]"));
fails("a bad line of NDJSON", matching("/bad-lines", "Wildcard"));
passes("a form", matching("/form", '{ a: "1", b: ["x y", "z"] }'));

passes(
  "including opens every object",
  expecting("/order", "should include:", '{ items: [{ sku: "A" }, { sku: "B" }] }'),
);
fails("including keeps the rules of arrays", expecting("/order", "should include:", '{ items: [{ sku: "A" }] }'));

passes("an envelope", expecting("/wrapped", "should have the following order:", "{ id: 7, total: 17 }"));
fails("an envelope is strict", expecting("/wrapped", "should have the following order:", "{ id: 7 }"));
fails("an envelope with another name", expecting("/wrapped", "should have the following orders:", "Wildcard"));

passes("a template file", then("/order", 'should match the file "../data/order.json5"'));
fails("a difference from a template file", then("/later", 'should match the file "../data/order.json5"'));
fails("a template file that is not there", then("/order", 'should match the file "../data/orders.json5"'));
passes("a part of a YAML file", then("/order", 'at "buyer" should be File("../data/buyers.yaml", "$.buyers[0]")'));
fails("YAML is data, not a template", then("/order", 'at "buyer" should be File("../data/buyers.yaml", "buyers[1]")'));

passes("a path with many matches gives an array", expecting("/order", 'at "$..sku" should match:', '["A", "B"]'));
passes("a filter with one match gives an array too", then("/order", 'at "items[?@.price > 10].sku" should be ["B"]'));
fails(
  "a difference under a path",
  expecting("/order", 'at "items[*]" should match:', "Each({ sku: Wildcard, price: 5 })"),
);
fails(
  "a difference under a path, with open objects",
  expecting("/order", 'at "items[1]" should include:', "{ price: 5 }"),
);
fails("a path that leads nowhere", then("/order", 'at "buyer.nam" should be Wildcard'));
fails("a path that is not one", then("/order", 'at "items[?" should not exist'));
passes(
  "a filter does not round",
  then("/exact", 'at "ids[?@.id == 9007199254740993].id" should be [9007199254740993]'),
);
fails("a path's value is not rounded", then("/exact", 'at "ids[0].id" should be 9007199254740992'));
passes("null exists", then("/order", 'at "note" should exist'));
fails("null is not absent", then("/order", 'at "note" should not exist'));
fails("a filter without matches does not exist", then("/order", 'at "items[?@.price > 99]" should exist'));
fails("an inherited property does not exist", then("/order", 'at "constructor" should exist'));
fails("another number of items", then("/order", 'at "items" should have 1 item'));
fails("a string has no items", then("/order", 'at "buyer.name" should have 3 items'));
passes("an empty body is empty", then("/empty", "should be empty"));
fails("null is not empty", then("/null", "should be empty"));

passes("a custom wildcard", then("/order", 'at "items[1]" should be { sku: Wildcard(Sku), price: Wildcard(Even) }'));
fails("custom wildcards reject", then("/order", 'at "$" should be { id: Wildcard(Even), note: Wildcard(Sku), ... }'));
fails("a custom wildcard that gives no answer", then("/order", 'at "id" should be Wildcard(Later)'));

const comparing = (first, second, step) =>
  `When I GET "${first}"\nAnd I save the response as "before"\n${then(second, `should be the same as "before"${step}`)}`;
passes("the same body", comparing("/order", "/order", ""));
passes("the same but for what is ignored", comparing("/order", "/later", ' ignoring "id", "$.buyer"'));
fails("another body", comparing("/order", "/later", ""));
fails("ignoring only some differences", comparing("/order", "/later", ' ignoring "buyer"'));
fails("one item inserted before a hundred", comparing("/hundred", "/one-more", ""));
fails("a response that was never saved", then("/order", 'should be the same as "before"'));

passes(
  "saved values keep their digits and their types",
  g`
    When I GET "/exact"
    Then the response should match:
      """
      { ids: Each({ id: Save("ids") }), price: Save("price", 4) }
      """
    And I save "ids[0].id" as "first"
    And I save the response as "exact"
    When I GET "/order?@{first}&@{ids[1]}&@{price}&@{exact.status}&@{exact.body.price}"
    Then the response at "id" should be Not(@{first})`,
  () => expect(api.received("/order?9007199254740993&9007199254740992&4.0&200&4.0")).to.have.length(1),
);
fails("saving what is not there", 'When I GET "/order"\nThen I save "token" as "token"');
fails("saving a secret that is not there", 'When I GET "/order"\nThen I save "items[2]" as the secret "token"');
fails("saving under a built-in name", 'When I GET "/order"\nThen I save the response as "response"');
fails("a variable that is a wildcard", 'Given the variable "id" is Wildcard(Integer)');
fails("a variable that is unquoted text", 'Given the variable "name" is Ada');
fails("a variable's name with a space", "Given the variables are:\n  | first name | Ada |");
fails("a secret that is not set", g`Given the secret "key" is "@{env.NOT_SET}"`);
fails(
  "a shape with a mistake",
  'Given the shape "Line" is:\n  """\n  { n: Wildcard(Integer, { min: 2, max: 1 }) }\n  """',
);
fails(
  "a scenario's shape hides another",
  `Given the shape "Buyer" is:\n  """\n  { name: "Grace" }\n  """\n${then("/order", 'at "buyer" should be Wildcard(Buyer)')}`,
);
passes("and is gone in the next scenario", then("/order", 'at "buyer" should be Wildcard(Buyer)'));

checkMessages();
