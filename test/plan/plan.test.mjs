import { test } from "node:test";
import { expect } from "chai";
import { toValue } from "../../dist/template/bind/data.js";
import { runTemplate } from "../../dist/template/match/run.js";
import { planOf, plansIn } from "../helpers/plans.mjs";

const accepts = (template, value) => runTemplate(template, value).findings.length === 0;
const texts = (named) => [...named.values()].map(({ name, value }) => `${name}=${value.text}`);
const doc = (text) => `\n"""\n${text}\n"""`;

test("all the checks of a body are one template, in which a saved field must be there", () => {
  const [{ response, captures }] = planOf(`When I GET "/cart"
    Then the response at "lines" should have 2 items
    And the response at "secret" should not exist
    And the response at "lines[*].id" should be Each(Wildcard(Integer))
    And I save "user.id" as "user"`).exchanges;
  const good = { lines: [1, 2], user: { id: 1 } };
  expect(accepts(response.body, good)).to.equal(true);
  for (const change of [{ lines: [1] }, { user: {} }, { secret: 1 }])
    expect(accepts(response.body, { ...good, ...change })).to.equal(false);
  expect(response.residual.map(({ path }) => path)).to.eql(["$.lines[*].id"]);
  expect(response.status).to.eql({ codes: ["2XX"] });
  expect(captures[0]).to.deep.include({ name: "user", from: "body", segments: ["user", "id"] });
});

test("a request has what was prepared for it alone, and the credentials of its session", () => {
  const requests = planOf(`Given the variable "size" is 5
    And the cookie "a" is "1"
    And the cookies are cleared
    And the cookie "b" is "2"
    And I use the bearer token "\${env.TOKEN}"
    And the query parameters are:
      | size | \${size} |
    When I POST to "/notes?q=a+b%26&n=\${size + 1}" with:${doc("{ size: ${size} }")}
    And I GET "/notes" with an admin session
    And the request header "Authorization" is not sent
    And I GET "/notes"`).exchanges.map(({ request }) => request);
  expect(requests.map(({ query }) => texts(query))).to.eql([["q=a b&", "n=6", "size=5"], [], []]);
  expect(requests.map(({ cookies }) => texts(cookies))).to.eql([["b=2"], [], ["b=2"]]);
  expect(requests.map(({ auth }) => auth?.credentials.text)).to.eql(["${env.TOKEN}", undefined, undefined]);
  expect(requests[1].session).to.equal("admin");
  expect(toValue(requests[0].body.template, "")).to.eql({ size: 5 });
});

test("each variable has its origin", () => {
  const { steps } = planOf(`Given the variable "a" is "x"
    And the variable "b" is "\${a}-\${random.uuid}"
    When I GET "/a"
    Then the response should match:${doc('{ items: Each({ id: Save("ids", Wildcard(Integer)) }) }')}
    And I GET "/b"`);
  const { variables } = steps.at(-1).resolver;
  const kinds = ["a", "b", "ids", "env", "other"].map((name) => variables.originOf(name).kind);
  expect(kinds).to.eql(["constant", "computed", "captured", "environment", "unknown"]);
  expect(variables.originOf("ids").capture).to.include({ place: "$.items[*].id", isList: true });
});

test("the checks after a project's own step may be about another response", () => {
  const [{ checks, opaque, response }] = planOf(`When I DELETE "/a"
    And the janitor has been
    Then the response status should be 204`).exchanges;
  expect([checks.length, opaque.length, response.status.written]).to.eql([0, 2, undefined]);
});

test("a Background and the Given steps before a When are set-up", () => {
  const plans = plansIn(`Background:\nWhen I POST to "/a"
    Scenario: One\nGiven I POST to "/b"\nAnd I POST to "/c"\nWhen I GET "/d"
    Scenario: Two\nGiven I POST to "/b"`);
  expect(plans.map(({ exchanges }) => exchanges.map(({ role }) => role))).to.eql([
    ["set-up", "set-up", "set-up", "own"],
    ["set-up", "own"],
  ]);
});

test("a mistake is a diagnostic of its exchange, unless a project's own step could have mended it", () => {
  const steps = (between) => `Given the variable "a" is { b: 1 }\n${between}\nWhen I GET "/x/\${a.c}"`;
  const { diagnostics, exchanges } = planOf(steps(""));
  expect(diagnostics).to.have.length(1);
  expect(diagnostics[0].span).to.eql({
    file: "a.feature",
    start: { line: 5, column: 16 },
    end: { line: 5, column: 22 },
  });
  expect(exchanges[0].diagnostics).to.eql(diagnostics);
  expect(planOf(steps("And the janitor has been")).diagnostics).to.eql([]);
});
