import { test } from "node:test";
import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const api = await startServer({
  "/sign-in/ada": json({ token: "ada-token" }, { headers: { "set-cookie": "who=ada; Path=/" } }),
  "/sign-in/eve": json({ error: "Locked out" }, { status: 403 }),
  "/table": reply("a,b", { type: "text/csv" }),
  "/special": reply('{"a":1}', { type: "application/vnd.special+json" }),
  "/gone": json({}, { status: 404 }),
});
const { passes, fails, isSkipped, finished, checkMessages } = suite("extending", {
  baseUrl: api.url,
  files: {
    "node_modules/contracts-even/index.js":
      'module.exports = { name: "even", wildcards: { Even: (value) => value % 2 === 0 } };',
  },
  support: `
    import { appendFileSync } from "node:fs";

    const signIn = (name) => async ({ request, get }) => {
      const { body } = await request("POST", "/sign-in/" + name + "?" + get("tag"));
      return { headers: { Authorization: "Bearer " + body.token } };
    };
    defineSession("ada", signIn("ada"));
    defineSession("eve", signIn("eve"));
    defineSession("guest", () => ({ cookies: { who: "guest" } }));
    defineSession("careless", () => ({ Authorization: "Bearer abc" }));

    defineFactory("category", (fields) => ({ id: 3, ...fields }));
    defineFactory("person", () => {}, { plural: "people" });
    defineFactory("glacier", () => new Promise(() => {}));

    const logged = (name, extra = {}) => defineFixture(name, {
      ...extra,
      start: () => { appendFileSync("fixtures.log", "+" + name + " "); return extra.start?.(); },
      stop: () => { appendFileSync("fixtures.log", "-" + name + " "); return extra.stop?.(); },
    });
    logged("outer");
    logged("inner");
    logged("shared", { scope: "worker" });
    logged("absent", { start: () => "skipped" });
    logged("unstartable", { start() { throw new Error("No database"); } });
    logged("unstoppable", { stop() { throw new Error("Still busy"); } });

    configure({ plugins: ["contracts-even"] });
    for (const name of ["first", "second"]) use({
      name,
      beforeRequest(request) { request.headers["X-Order"] = (request.headers["x-order"] ?? "") + name; },
      afterResponse: async (response) => ({ ...response, headers: { ...response.headers, "x-last": name } }),
      contentHandlers: [{
        accepts: (type) => type === "text/csv" || type === "application/vnd.special+json",
        parse: (text) => [name, ...text.split(",")],
        serialize: (value) => value.join(),
      }],
    });

    When("I look up {string}", async function (path) {
      contract(this).setHeader("X-Mine", "yes");
      const { status } = await contract(this).request("post", path, { body: { tag: contract(this).get("tag") } });
      contract(this).set("status", status);
    });
    Then("it reads {}", function (template) { return contract(this).checkBody(template); });
    Then("it is gone", function () { return contract(this).checkStatus(404); });
    When("I click {string}", (_) => {});`,
});
const headersAt = (prefix, name) => api.received(prefix).map(({ headers }) => headers[name]);

passes(
  "each session has its own headers and cookies, and signs in once",
  g`
    Given the variable "tag" is "once"
    When I GET "/as/1" with an ada session
    And I GET "/as/2"
    And I POST "/as/3" with a guest session and:
      """
      {}
      """
    Given I have an ada session
    When I GET "/as/4"
    And I GET "/as/5" with a guest session`,
  () => {
    expect(api.received("/sign-in/ada?once")).to.have.length(1);
    const bearer = "Bearer ada-token";
    expect(headersAt("/as/", "authorization")).to.eql([bearer, undefined, undefined, bearer, undefined]);
    expect(headersAt("/as/", "cookie")).to.eql(["who=ada", undefined, "who=guest", "who=ada", "who=guest"]);
  },
);
fails("an unknown session", "Given I have a gest session");
fails("a sign-in that is refused", 'When I GET "/never" with an eve session');
fails("a session that returns bare headers", 'When I PUT "/never" with a careless session and:\n"""\n{}\n"""');

passes(
  "factories get JSON5 values, and their results are saved",
  g`
    Given the following category exists:
      | name  | Books & more |
      | code  | "007"        |
      | shown | true         |
      | tags  | [1, 'two']   |
    And the following people exist:
      | name | category       |
      | Ada  | @{category.id} |
    And the following categories exist:
      """
      [{ name: "Maps" }]
      """
    When I POST "/made" with:
      """
      [@{category}, @{people}, @{categories}]
      """`,
  () =>
    expect(JSON.parse(api.received("/made")[0].body)).to.eql([
      { id: 3, name: "Books & more", code: "007", shown: true, tags: [1, "two"] },
      [{ name: "Ada", category: 3 }],
      [{ id: 3, name: "Maps" }],
    ]),
);
fails(
  "a factory that never finishes",
  "Given requests time out after 0.1 seconds\nAnd the following glacier exists:\n| a | 1 |",
);
fails("records that are not a list", 'Given the following people exist:\n"""\n{ name: "Ada" }\n"""');

const PASSING = 'When I GET "/fine"';
const FAILING = `${PASSING}\nThen the response status should be 201`;
fails("fixtures around a failure", `@fixture:shared @fixture:outer @fixture:inner\n${FAILING}`);
isSkipped("a fixture that skips", `@fixture:shared @fixture:absent @fixture:inner\n${FAILING}`);
fails("a fixture that cannot start", `@fixture:outer @fixture:unstartable\n${PASSING}`);
fails("a fixture that cannot stop", `@fixture:outer @fixture:unstoppable\n${PASSING}`);
fails("an unknown fixture", `@fixture:outre\n${PASSING}`);
test("fixtures nest in order, always stop, and may last the run", async () => {
  expect((await finished()).project.read("fixtures.log")).to.equal(
    "+shared +outer +inner -inner -outer +absent -absent +outer +unstartable -unstartable -outer " +
      "+outer +unstoppable -unstoppable -outer -shared ",
  );
});

isSkipped("@skip", '@skip\nWhen I GET "/never"', () => expect(api.received("/never")).to.be.empty);
isSkipped("@xfail with a failing check", `@xfail\n${FAILING}`);
isSkipped("@xfail with an unchecked error", '@xfail\nWhen I GET "/gone"');
fails("@xfail with no failure", `@xfail\n${PASSING}`);
fails("@xfail with a mistake in the feature", `@xfail\n${PASSING}\nThen the response at "ok" should be Wildcard(Bool)`);
passes("@verbose", '@verbose\nWhen I GET "/logged"', (_, { output }) =>
  expect(output).to.match(/GET http:\S+\/logged\naccept: [\s\S]*200 OK\n[\s\S]*\{"ok":true\}/),
);

passes(
  "plugins run in order, and the first content handler wins",
  g`
    Given the request header "Content-Type" is "text/csv"
    When I POST "/table" with:
      """
      [2, 4]
      """
    Then the response header "X-Last" should be "second"
    And the response at "$" should be ["first", "a", "b"]
    When I GET "/special"
    Then the response at "[0]" should be "first"
    And the response header "Keep-Alive" should match Not(Wildcard(Even))`,
  () => expect([api.received("/table")[0].body, ...headersAt("/table", "x-order")]).to.eql(["2,4", "firstsecond"]),
);

passes(
  "a project's own steps share the scenario",
  g`
    Given the variable "tag" is "mine"
    When I click "Save"
    And I look up "/own"
    Then the response status should be @{status}
    And it reads { ok: true }
    When I look up "/gone"
    Then it is gone`,
  () => expect([api.received("/own")[0].body, ...headersAt("/own", "x-mine")]).to.eql(['{"tag":"mine"}', "yes"]),
);
fails("a project's own check", `${PASSING}\nThen it reads { ok: false }`);
fails("a project's own request is held to the rule on errors", 'When I look up "/gone"');

checkMessages();
