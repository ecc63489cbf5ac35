import { readFileSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { parse } from "yaml";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { gherkin, Project, SUPPORT } from "../../helpers/project.mjs";

const project = new Project({
  "shop.yaml": readFileSync(new URL("../../openapi/shop.yaml", import.meta.url)),
  "features/support.mjs": `${SUPPORT}configure({ headers: { "X-Api-Key": "SECRET-in-settings" }, redact: ["pin"] });`,
  "features/shapes/Order.json5":
    '// One purchase.\n{\n  id: Wildcard(Integer),\n  state: OneOf("no", "paid"), // how far it has got\n}',
  "features/orders.feature": gherkin`
    Feature: Orders
      Scenario: Place an order
        It is charged at once.

        Given I use the bearer token "SECRET-token"
        When I POST to "/orders" with:
          """
          { total: 9007199254740993, pin: "SECRET-pin", note: "my SECRET-token" }
          """
        Then the response status should be 201
        And the response header "Location" should match /^\/orders/
        And the response should match:
          """
          { id: Save("orderId", Wildcard(Integer)), token: OneOf("SECRET-one", "SECRET-two") }
          """
        When I GET "/orders/@{orderId}?full=true"
        Then the response status should be 200
        And the response should match:
          """
          { id: @{orderId}, "@{orderId}": 1 }
          """

      Scenario: Read an order
        When I GET "/orders/7"
        Then the response should match:
          """
          Wildcard(Order)
          """
        When I follow the Location header

      Scenario: A total is needed
        When I POST to "/orders" with:
          """
          { total: "none" }
          """
        Then the response status should be 422
        And the response at "title" should be "No"

      Scenario: Cancel, and cancel again
        When I DELETE "/orders/7"
        Then the response status should be 204
        When I DELETE "/orders/7"
        Then the response status should be 410
        Given the cookie "sid" is "SECRET"
        When I GET "/refunds"
        Then the response status should be 200

      @skip
      Scenario: List
        When I GET "/orders"
        Then the response status should be 200`,
});

test("export merges scenarios, holds no secret, and gives the same as YAML and as JSON", async () => {
  const [{ output }] = await Promise.all(
    ["api.yaml", "api.json"].map((file) => project.command(["export", "--out", file])),
  );
  expectGolden(
    "openapi/export",
    sections([
      ["output", output],
      ["api.yaml", project.read("api.yaml")],
    ]),
  );
  expect(project.read("api.yaml")).not.to.include("SECRET");
  expect(parse(project.read("api.yaml"), { version: "1.1" })).to.eql(JSON.parse(project.read("api.json")));
});

test("export replaces only a file that it is given", async () => {
  project.write({ "openapi.yaml": "mine" });
  expect([(await project.command(["export"])).code, project.read("openapi.yaml")]).to.eql([2, "mine"]);
});

test("coverage lists each response and what the file lacks, and --min sets the exit code", async () => {
  const [enough, short] = await Promise.all(
    ["50", "51"].map((least) => project.command(["coverage", "shop.yaml", "features", "--min", least])),
  );
  expectGolden("openapi/coverage", short.output);
  expect([enough.code, short.code]).to.eql([0, 1]);
});

test("a scenario that saves or checks some fields loosens the schema only if it has a field of its own", async () => {
  const schemaWith = async (step) => {
    const own = new Project({
      "features/support.mjs": SUPPORT,
      "features/a.feature": `Feature: F
        Scenario: Whole\nWhen I POST to "/a"\nThen the response at "$" should be { id: Wildcard(Integer), tags: ["a"] }
        Scenario: Part\nWhen I POST to "/a"\nThen ${step}`,
    });
    await own.command(["export", "--out", "out.json"]);
    return JSON.parse(own.read("out.json")).paths["/a"].post.responses["2XX"].content["application/json"].schema;
  };
  for (const step of ['I save "$" as "a"', 'I save "id" as "a"', 'the response at "id" should be 7'])
    expect(await schemaWith(step), step).to.deep.include({ required: ["id", "tags"], additionalProperties: false });
  expect((await schemaWith('the response at "owner" should be 7')).anyOf).to.have.length(2);
});
