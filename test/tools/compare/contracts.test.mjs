import { test } from "node:test";
import { expect } from "chai";
import { contractsIn } from "../../../dist/contract/contract.js";
import { Project } from "../../../dist/project/project.js";
import { Secrets } from "../../../dist/secrets/secrets.js";
import { allSteps } from "../../../dist/steps/vocabulary.js";
import { compareRevisions } from "../../../dist/tools/compare/contracts/index.js";
import { findingsOf } from "../../../dist/tools/compare/findings.js";

/** Each scenario is a list of steps. `STEP: <<TEXT` gives a step a doc string. */
function revisionOf(scenarios) {
  const step = (line) => `* ${line.replace(/ <<(.*)$/s, (_, text) => `\n"""\n${text}\n"""`)}`;
  const text = scenarios.map((lines, index) => {
    const tags = lines.filter((line) => line.startsWith("@"));
    return [...tags, `Scenario: S${index + 1}`, ...lines.slice(tags.length).map(step)].join("\n");
  });
  return {
    contracts: contractsIn("a.feature", `Feature: A\n${text.join("\n")}`, allSteps),
    project: new Project(),
    doubts: new Map(),
    isChosen: () => true,
  };
}

function between(before, after) {
  return findingsOf(compareRevisions(revisionOf(before), revisionOf(after)), () => new Secrets(), []).map(
    ({ level, sentence, places }) =>
      `${level} ${places.map((at) => Object.values(at).join(" ").trim()).join(", ")}: ${sentence}`,
  );
}

const status = (code) => `the response status should be ${code}`;
const match = (text) => `the response should match: <<${text}`;
const include = (text) => `the response should include: <<${text}`;
const at = (path, text) => `the response at "${path}" should be ${text}`;
const get = (url, ...checks) => [`I GET "${url}"`, status(200), ...checks];
const one = (...checks) => [get("/a", ...checks)];
const post = (body, url = "/a") => [[`I POST to "${url}" with: <<${body}`, status(201)]];
const ADA = get("/a/1", match('{ name: "Ada", age: 36 }'));
const BO = get("/a/2", match('{ name: "Bo", age: 7 }'));
const saving = (name, how) => [['I POST to "/a"', how, ...get(`/a/\${${name}}`, match(`{ id: \${${name}} }`))]];
const withVariable = (value, text) => [[`the variable "n" is ${value}`, ...get("/a", match(text))]];

const CASES = {
  "scenarios in another order": [
    [ADA, BO],
    [BO, ADA],
  ],
  "a scenario repeated": [[ADA], [ADA, ADA]],
  "a repeated scenario dropped": [[ADA, ADA], [ADA]],
  "a scenario that checks less added": [[ADA], [ADA, get("/a/2", at("age", 36)), ['I GET "/a/3"']]],
  "a scenario that checks less dropped": [[ADA, get("/a/2")], [ADA]],
  "a scenario split in two": [one(include("{ a: 1, b: 2 }")), [get("/a", at("a", 1)), get("/a", at("b", 2))]],
  "checks at paths joined": [one(at("a.b", 1), at("c", 2)), one(include("{ a: { b: 1 }, c: 2 }"))],
  "a check that repeats the template": [
    one(match("{ a: 1 }")),
    one(match("{ a: 1 }"), 'the response at "a" should exist'),
  ],
  "an envelope spelled out": [one("the response should have the following a: <<1"), one(at("data.a", 1))],
  "a full response taken apart": [
    [['I GET "/a"', "the full response should match: <<200 OK\nETag: x\n\n{ a: 1 }"]],
    one('the response header "etag" should be "x"', match("{ a: 1 }")),
  ],
  "fields moved into a step's shape": [
    one(match("{ a: 1 }")),
    [['the shape "A" is: <<{ a: 1 }', ...get("/a", match("Wildcard(A)"))]],
  ],
  "a saved variable renamed": [saving("id", 'I save "id" as "id"'), saving("aId", 'I save "$.id" as "aId"')],
  "a constant named": [one(match('{ a: 1, b: "is 1" }')), withVariable(1, '{ a: ${n}, b: "is ${n}" }')],
  "other values sent": [post("{ a: 1, b: 2 }"), post("{ a: 3 }")],

  "one of several scenarios loses a field": [
    [ADA, BO],
    [get("/a/2", match('{ name: "Bo" }')), ADA],
    "breaking GET /a/{id} 200 $.age: The field age is gone.",
  ],
  "a scenario with other values added": [
    [ADA],
    [ADA, BO],
    "review GET /a/{id} 200: The endpoint has a new example with other values, in “S2”.",
  ],
  "a scenario with wildcards added beside an exact one": [
    [ADA],
    [ADA, get("/a/2", match("{ name: Wildcard(String), age: OneOf(1, 2) }"))],
    "review GET /a/{id} 200: The endpoint has a new example with other values, in “S2”.",
  ],
  "a credential within a template that is quoted": [
    one(match('Not({ token: "t-1" })')),
    one(match("Not({ token: 't-2' })")),
    'review GET /a 200 $: The response\'s body was Not({ token: "[secret]" }), and is now Not({ token: "[secret]" }); check whether clients can handle the new values.',
  ],
  "a scenario with a null added for another request": [
    [ADA],
    [ADA, get("/a/2", match('{ name: "Bo", age: null }'))],
    "review GET /a/{id} 200: The endpoint has a new example with other values, in “S2”.",
  ],
  "an accepted request refused, while its status stays in use": [
    [...post("{ a: 1 }"), ...post("{ a: 2 }")],
    [...post("{ a: 1 }"), ['I POST to "/a" with: <<{ a: 2 }', status(422)]],
    "breaking POST /a 201: The request in “S2” was answered with 201, and is now answered with 422.",
  ],
  "a refused request accepted": [
    [get("/a/1"), ['I GET "/a/2"', status(403)], ['I GET "/a/3"', status(403)]],
    [get("/a/1"), get("/a/2"), ['I GET "/a/3"', status(403)]],
    "review GET /a/{id} 403: The request in “S2” was answered with 403, and is now answered with 200.",
  ],
  "a request repeated in another state of the API": [
    [[...get("/a/1"), 'I DELETE "/a/1"', 'I GET "/a/1"', status(404)]],
    [['I GET "/a/1"', status(404), ...get("/a/1"), 'I DELETE "/a/1"', 'I GET "/a/1"', status(404)]],
  ],
  "another prefixed id": [[get("/a/ord_123")], [get("/a/ord_456")]],
  "a cookie set and cleared": [one(), [['the cookie "a" is "b"', "the cookies are cleared", ...get("/a")]]],
  "the only save of a field dropped": [
    one(at("a", 1), 'I save "b" as "b"'),
    one(at("a", 1)),
    "breaking GET /a 200 $.b: The field b is no longer promised.",
  ],
  "another Accept header": [
    [['the request header "Accept" is "text/v1"', ...get("/a")]],
    [['the request header "Accept" is "text/v2"', ...get("/a")]],
    "review GET /a 200: In the request, the header accept was sent as text/v1, and is now sent as text/v2.",
  ],
  "another type of body": [
    post("{ a: 1 }"),
    [['the request header "Content-Type" is "application/merge-patch+json"', ...post("{ a: 1 }")[0]]],
    "review POST /a 201: In the request, the body was sent as application/json, and is now sent as application/merge-patch+json.",
  ],
  "another GraphQL argument": [
    [['I send the GraphQL query to "/q": <<{ user(id: "a: 1") { name } }']],
    [['I send the GraphQL query to "/q": <<{ user(key: "a: 1") { name } }']],
    "review POST /q unchecked: The request now also sends the GraphQL argument key of user.",
  ],
  "redirects and polling needed": [
    one(),
    [["redirects are followed", "the next request is retried for up to 2 seconds", ...get("/a")]],
    "review GET /a 200: A client must now follow redirects.",
    "review GET /a 200: A client must now repeat the request until it gets this answer.",
  ],
  "a header's digits written as a number": [
    one('the response header "N" should be "5"'),
    one('the response header "N" should match 5'),
  ],
  "a header's digits out of their old bounds": [
    one('the response header "N" should match Wildcard(Integer, { max: 10 })'),
    one('the response header "N" should be "20"'),
    "breaking GET /a 200 N: The header N was a whole number, at most 10, and is now exactly 20.",
  ],
  "a scenario with a null added for the same request": [
    [ADA],
    [ADA, get("/a/1", match('{ name: "Bo", age: Nullable(36) }'))],
    "breaking GET /a/{id} 200 $.age: The field age can now be null.",
  ],
  "a scenario for a new parameter added": [
    [ADA],
    [ADA, get("/a/1?only=age", match("{ age: 36 }"))],
    "review GET /a/{id} 200: The endpoint has a new example with other values, in “S2”.",
  ],
  "a scenario dropped": [
    [ADA, BO],
    [ADA],
    "review GET /a/{id} 200: The endpoint has lost its example in “S2”, and no other promises the same.",
  ],
  "the only scenario with a body dropped": [
    [ADA, get("/a/2")],
    [get("/a/2")],
    "breaking GET /a/{id} 200 $: The response's body is no longer promised.",
  ],
  "a check at a path dropped": [
    one(at("a", 1), at("b[1].c", 2)),
    one(at("a", 1)),
    "breaking GET /a 200 $.b: The field b is no longer promised.",
  ],
  "a template changed beside a check at a path": [
    one(match("{ a: Each({ b: 1, c: 2 }) }"), at("a[0].b", 1), 'the response at "a" should have 2 items'),
    one(match("{ a: Each({ b: 1 }) }"), at("a[0].b", 1), 'the response at "a" should have 2 items'),
    "breaking GET /a 200 $.a[*].c: The field a[*].c is gone.",
  ],
  "another count": [
    one(match("Each(1)"), 'the response at "$" should have 2 items'),
    one(match("Each(1)"), 'the response at "$" should have 3 items'),
    "review GET /a 200 $: The response's body had exactly 2 items, and now has exactly 3 items.",
  ],
  "a check of many matches retyped": [
    one(at("a[*].b", "Each(1)")),
    one(at("a[*].b", 'Each("1")')),
    "breaking GET /a 200 $.a[*].b: What is at $.a[*].b was a number, and is now text.",
  ],
  "absences dropped": [
    one(at("a", 1), 'the response at "pin" should not exist', 'the response header "Server" should not exist'),
    one(at("a", 1)),
    "review GET /a 200 $.pin: The field pin was never there, and may now be.",
    "review GET /a 200 Server: The header Server was never there, and may now be.",
  ],
  "a header dropped": [
    one('the response header "ETag" should exist'),
    one(),
    "breaking GET /a 200 ETag: The header ETag is no longer promised.",
  ],
  "another endpoint": [
    one(),
    [get("/b")],
    "breaking GET /a 200: The endpoint GET /a is gone.",
    "safe GET /b 200: The endpoint GET /b is new.",
  ],
  "another status": [
    one(),
    [['I GET "/a"', status("201 Created")]],
    "breaking GET /a 200: The status 200 of GET /a is gone.",
    "safe GET /a 201: The status 201 of GET /a is new.",
  ],
  "a looser status": [
    one(),
    [['I GET "/a"', status("2xx")]],
    "breaking GET /a 200: The status was 200, and can now be 2xx.",
  ],
  "a status checked at last": [
    [['I GET "/a"']],
    one(),
    "safe GET /a unchecked: The status was unchecked, and is now 200.",
  ],
  "more sent": [
    post("{ a: 1 }"),
    post('{ a: "1", b: { c: 1 } }', "/a?page=1"),
    "review POST /a 201: The request now also sends the query parameter page and the field b.",
    "review POST /a 201: In the request, the field a was sent as a number, and is now sent as text.",
  ],
  "a token needed": [
    one(),
    [['I use the bearer token "${env.T}"', ...get("/a")]],
    "review GET /a 200: The request now also sends the header authorization.",
  ],
  "a constant retyped": [
    withVariable(1, "{ a: ${n} }"),
    withVariable("true", "{ a: ${n} }"),
    "breaking GET /a 200 $.a: The field a was a number, and is now true or false.",
  ],
  "a variable saved from elsewhere": [
    saving("id", 'I save "id" as "id"'),
    saving("id", 'I save "slug" as "id"'),
    "breaking POST /a unchecked $.id: The field id is no longer promised.",
    "review GET /a/{id} 200 $.id: The field id was the value of ${id_from_POST_a}, and is now the value of " +
      "${slug_from_POST_a}; check whether clients can handle the new values.",
    "safe POST /a unchecked $.slug: The field slug is now promised.",
  ],
  "a template that cannot be read": [
    one(match("{ a: 1 }")),
    one(match("{ a: Wildcrd }")),
    'review GET /a 200: The new contract could not be compared in full: a.feature:7:6: "Wildcrd" means nothing here.',
  ],
  "a project's own check dropped": [
    one("it is signed"),
    one(),
    "review GET /a 200: The step “it is signed” is gone or has changed.",
  ],
  "a change after a project's own request": [
    [["I order", status(200), match("{ a: 1 }")]],
    [["I order", status(200), match("{}")]],
    "breaking I order 200 $.a: The field a is gone.",
  ],
  "a scenario skipped": [
    one(),
    [["@skip", ...get("/a")]],
    "review GET /a 200: The contract is now skipped, or expected to fail.",
  ],
  "a credential's value": [
    one(match('{ apiKey: "k-1", user: { password: 1234 } }')),
    one(match('{ apiKey: "k-2", user: { password: Wildcard(Integer) } }')),
    'breaking GET /a 200 $.user.password: The field user.password was exactly "[secret]", and can now be a whole number.',
    'review GET /a 200 $.apiKey: The field apiKey was exactly "[secret]", and is now exactly "[secret]".',
  ],
};

for (const [name, [before, after, ...expected]] of Object.entries(CASES))
  test(`${expected.length > 0 ? "reported" : "no change"}: ${name}`, () =>
    expect(between(before, after)).to.eql(expected));

const sends = (body, code, ...checks) => [`I POST to "/a" with: <<${body}`, status(code), ...checks];
const afterStep = (step) => [[step, ...get("/a")]];
const header = (name, value) => afterStep(`the request header "${name}" is "${value}"`);
const graphql = (query) => [[`I send the GraphQL query to "/graphql": <<${query}`, match("{ data: Wildcard }")]];
const webhook = (template) => [
  [
    'a webhook listener "hook"',
    'I POST to "/a"',
    'the listener "hook" should receive a POST within 1 second',
    `the received body should match: <<${template}`,
  ],
];
const defined = (...lines) => [['I POST to "/a"', status(201), ...lines]];

/** Each has the levels that its worst finding may have. */
const WORST = {
  "a value that was accepted is refused": [[sends("{ n: 0 }", 201)], [sends("{ n: 0 }", 422)], "breaking"],
  "a request without an optional field is refused, beside an older 400": [
    [sends("{ a: 1 }", 201), sends("{}", 400)],
    [sends("{ a: 1, b: 1 }", 201), sends("{ a: 1 }", 400), sends("{}", 400)],
    "breaking",
  ],
  "a forbidden request is allowed": [[sends("{}", 403)], [sends("{}", 204)], "review breaking"],
  "one request goes from 201 to 202, and both stay in use": [
    [sends("{ a: 1 }", 201), sends("{ a: 2 }", 201), sends("{ a: 3 }", 202)],
    [sends("{ a: 1 }", 201), sends("{ a: 2 }", 202), sends("{ a: 3 }", 202)],
    "review breaking",
  ],
  "another Accept": [
    header("Accept", "application/v1+json"),
    header("Accept", "application/v2+json"),
    "review breaking",
  ],
  "other GraphQL arguments": [graphql("{ post(id: 1) { id } }"), graphql("{ post(key: 1) { id } }"), "review breaking"],
  "redirects are needed": [one(), afterStep("redirects are followed"), "review breaking"],
  "polling is needed": [one(), afterStep("the next request is retried for up to 5 seconds"), "review breaking"],
  "the only step that needs a field is deleted": [defined('I save "user.id" as "id"'), defined(), "review breaking"],
  "an exclusive bound is raised": [
    one(match("AllOf(Wildcard(Number, { max: 5 }), Not(5))")),
    one(match("AllOf(Wildcard(Number, { max: 9 }), Not(9))")),
    "breaking",
  ],
  "a webhook loses a field": [webhook("{ a: 1, b: 2 }"), webhook("{ a: 1 }"), "breaking"],
  "a second 422 is about another field": [
    [sends("{ a: 0, b: 1 }", 422, match('{ a: "too small" }'))],
    [
      sends("{ a: 0, b: 1 }", 422, match('{ a: "too small" }')),
      sends("{ a: 1, b: 0 }", 422, match('{ b: "too small" }')),
    ],
    "none safe review",
  ],
  "a request that never succeeded is refused": [
    [sends("{ a: 1 }", 201)],
    [sends("{ a: 1 }", 201), sends("{}", 422)],
    "none safe review",
  ],
  "a header is narrowed to digits": [
    one('the response header "Age" should match Wildcard(String)'),
    one('the response header "Age" should match Wildcard(Integer)'),
    "none safe",
  ],
  "a clean-up is added": [defined(), defined('afterwards I DELETE "/a/1"'), "none"],
};

for (const [name, [before, after, allowed]] of Object.entries(WORST))
  test(`${allowed}: ${name}`, () => {
    const found = between(before, after);
    const worst = ["breaking", "review", "safe"].find((level) => found.some((line) => line.startsWith(level)));
    expect(worst ?? "none", found.join("\n")).to.be.oneOf(allowed.split(" "));
  });

test("a mistake before the first request is reported with that request, and is no new endpoint", () => {
  const steps = ['I GET "/a"', status(200)];
  const found = between([steps], [['the variable "a" is Wildcard(Emial)', ...steps]]);
  expect(found).to.have.length(1);
  expect(found[0]).to.match(/^review GET \/a 200.*Emial/s);
});
