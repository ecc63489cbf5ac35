import { test } from "node:test";
import { expect } from "chai";
import { wordsOf } from "../../helpers/book.mjs";
import { expectGolden } from "../../helpers/golden.mjs";
import { gherkin, Project, SUPPORT } from "../../helpers/project.mjs";

const TYPES = `Any String Number Integer Boolean Null Array Object UUID Email URL Date Time DateTime LocalDateTime
  Duration IPv4 IPv6 Timestamp`.split(/\s+/);

const FORMS = gherkin`
  "text"
  4.0
  null
  @{name}
  "Order @{name}"
  Number(@{env.N})
  <timestamp>
  /^a+$/i
  Wildcard(Integer, { min: 1 })
  Wildcard(Number, { min: 0.5, max: 9 })
  Wildcard(String, { minLength: 2, maxLength: 2 })
  Wildcard(Array, { maxLength: 1 })
  Wildcard(User)
  Wildcard(Sku)
  Wildcard(Even)
  Optional(Wildcard(String))
  Absent
  Nullable(Wildcard(DateTime))
  OneOf("a", "b", null)
  OneOf({ card: Wildcard(String) }, { iban: Wildcard(String) })
  AllOf(Wildcard(String), Not(""))
  Near(3.14, 0.01)
  Text("Order ... shipped")
  Json({ a: 1 })
  Each(Wildcard(User))
  Each(Wildcard(Integer), { min: 0, uniqueBy: "$" })
  Each({ id: Wildcard }, { min: 2, max: 5, sortedBy: "id", order: "desc" })
  EachValue(Wildcard(Number), { keys: Wildcard(UUID) })
  []
  [1, 2]
  [1, ..., 9]
  [1, <any>]
  Unordered([1, 2])
  Unordered([Wildcard(String), ...])
  {}
  { a: 1, ... }
  { a: 1, <any>: <any> }
  { ...User, role: "admin" }
  Save("id", Wildcard(Integer))
  Save("n", /order (.+)/, { group: 1 })
  Base64(Text("Hello ..."))
  Jwt({ sub: Wildcard(String), ... })
  @{count + 1}
  @{today + 7 days}
  Wildcard(DateTime, { min: @{now - 5 minutes}, max: @{now} })
  Wildcard(Date, { min: "2026-01-05" })
  Wildcard(DateTime, { loose: true })
  Each(Wildcard, { sortedBy: "by.name" })
  File("pet.json")
`.split("\n");

test("every form of the language has its wording", async () => {
  const fields = [...TYPES.map((type) => `Wildcard(${type})`), ...FORMS].map(
    (form) => `${JSON.stringify(form.replaceAll('"', "'").replaceAll("${", () => "$${"))}: ${form},`,
  );
  const project = new Project({
    "features/forms.feature": `Feature: Forms\nScenario: All\nWhen I GET "/"\nThen the response should match:\n"""\n{\n${fields.join("\n")}\nid: Save("own"), parent: Same("own")\n}\n"""`,
    "features/pet.json": '{ "name": "Rex" }',
    "features/support.mjs": `${SUPPORT}
      defineShape("User", "{ name: Wildcard(String) }");
      defineWildcard("Sku", { test: /^SKU/, description: "a stock number" });
      defineWildcard("Even", (value) => value % 2 === 0);`,
  });
  const { code, output } = await project.command(["report", "features"]);
  expect(code, output).to.equal(0);
  expectGolden("book/wording", /^Field \|.*?\n(?=The template)/ms.exec(wordsOf(project.read("contracts.html")))[0]);
});
