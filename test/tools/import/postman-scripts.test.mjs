import { test } from "node:test";
import { expect } from "chai";
import { expectGolden } from "../../helpers/golden.mjs";
import { Project, SUPPORT } from "../../helpers/project.mjs";
import { json, reply, startServer } from "../../helpers/server.mjs";
import { resultsIn } from "../../helpers/suite.mjs";
import { collection, imported, pairs, request } from "./postman-collection.mjs";

const status = (code) => json({}, { status: code });
const header = (name, value) => json({}, { headers: { [name]: value } });
const text = (body) => reply(body, { type: "text/plain" });
const ofField =
  (source) =>
  (check, ...values) => [source(check), ...values.map((v) => json({ v }))];
const chai = ofField((chain) => `pm.test("t", () => { const { v } = pm.response.json(); pm.expect(v).to.${chain}; });`);
const old = ofField((condition) => `var body = JSON.parse(responseBody), v = body.v; tests["t"] = ${condition};`);

/** A script, a response that passes it in Newman, and those that fail it. */
const CASES = [
  ["pm.response.to.have.status(201)", status(201), status(200)],
  ['pm.response.to.have.status("Not Found")', status(404), status(200)],
  ["pm.response.to.not.be.error", status(201), status(400)],
  ["pm.expect(pm.response.code).to.be.at.least(200).and.below(300)", status(202), status(400)],
  ["tests.t = responseCode.code === 200 || responseCode.code === 404", status(404), status(201)],
  ['pm.response.to.have.header("X-A", "1")', header("x-a", "1"), header("x-a", "2"), status(200)],
  ['pm.response.to.not.have.header("Server")', status(200), header("server", "a")],
  ['pm.expect(pm.response.headers.get("Content-Type")).to.include("json")', status(200), text("{}")],
  [
    'pm.expect(pm.cookies.get("theme")).to.eql("dark")',
    header("set-cookie", "theme=dark"),
    header("set-cookie", "theme=x"),
  ],
  ['tests["t"] = responseBody.has("${a}")', text("a ${a}"), text("a")],
  ['pm.response.to.have.body("a ... b")', text("a ... b"), text("a x b")],
  ["console.log(pm.response.json())", status(200), text("a")],
  ['pm.response.to.have.jsonBody("a[0].b", 1)', json({ a: [{ b: 1 }] }), json({ a: [{ b: 2 }] })],
  chai("eql({ a: [1] })", { a: [1] }, { a: [1], b: 2 }),
  chai('equal("Wildcard")', "Wildcard", "a"),
  chai("not.eql(5)", undefined, 5),
  chai("exist", 0, null, undefined),
  chai("not.exist", null, 0),
  chai("be.undefined", undefined, null),
  chai("be.ok", [], 0, "", undefined),
  chai("not.be.empty", { a: 1 }, {}, "", 5),
  chai('be.an("array").that.is.empty', [], "", [1]),
  chai('be.an("object")', {}, [], null),
  chai("be.oneOf([1, null])", null, "1"),
  chai("be.above(0)", 0.5, 0, "1"),
  chai("have.lengthOf(2)", "ab", [1], 2),
  chai("have.length.above(1)", [1, 2], [1]),
  chai('include("a.")', ["a."], "ab", ["a.b"]),
  chai('not.include("a")', "b", "bab", ["a"], 5),
  chai("deep.include({ a: { b: 1 } })", { a: { b: 1 }, c: 2 }, { a: { b: 1, c: 2 } }),
  chai("match(/^a\\/b/gi)", "A/b", "ca/b"),
  chai('have.property("a b").that.is.a("number")', { "a b": 1 }, { "a b": "1" }),
  chai('not.have.property("a")', {}, { a: null }, null, undefined),
  chai('have.nested.property("a.b", 1)', { a: { b: 1 } }, { "a.b": 1 }),
  chai('have.all.keys("a")', { a: 1 }, { a: 1, b: 2 }),
  chai('include.keys("a", "b")', { a: 1, b: 2, c: 3 }, { a: 1 }),
  chai("have.members([1, 2])", [2, 1], [1, 2, 3]),
  chai('eql(pm.variables.get("five"))', "5", 5),
  chai('eql(Number(pm.variables.get("five")))', 5, "5"),
  ["var id = pm.response.json().user.id", json({ user: {} }), json({})],
  ['tests["Id " + JSON.parse(responseBody).user.id] = true', json({ user: {} }), json({ user: null })],
  old("v.a.b.c === 1", { a: { b: { c: 1 } } }, { a: null }),
  [
    'pm.expect(pm.response.json().errors.password).to.eql("is blank")',
    json({ errors: { password: "is blank" } }),
    json({ errors: {} }),
  ],
  old("v == 5", "5", 6),
  old('typeof v === "object"', null, "a"),
  old("Array.isArray(v) && v.length > 0", [1], [], "a"),
  old('v.hasOwnProperty("a")', { a: null }, {}),
  old("v.total === v.items.length", { total: 1, items: [7] }, { total: 2, items: [7] }, { total: "1", items: [7] }),
  [
    "var ok = responseCode.code === 200; tests.t = ok; if (ok) { tests.u = JSON.parse(responseBody).a === 1 }",
    json({ a: 1 }),
    json({ a: 2 }),
  ],
  [
    'const { v } = pm.response.json(), was = pm.variables.get("five"); pm.variables.set("five", v); pm.expect(v).to.not.eql(was); pm.variables.unset("five")',
    json({ v: "6" }),
    json({ v: "5" }),
  ],
];

const server = await startServer();
const items = CASES.flatMap(([tests, ...responses], index) =>
  responses.map((response, turn) => {
    server.routes[`/${index}/${turn}`] = response;
    // Each is a collection, so that a cookie or a variable joins none of them.
    return collection([request(`${index} ${turn}`, `GET /${index}/${turn}`, { tests })], {
      variable: pairs({ five: "5" }),
    });
  }),
);
const results = items.map((item) => imported(item));
const project = new Project({
  ...Object.fromEntries(results.map(({ text }, index) => [`features/${index}.feature`, text])),
  "features/support.mjs": SUPPORT,
});
await project.cucumber(["--format", "message:run.ndjson"], { env: { CONTRACTS_BASE_URL: server.url } });
const verdicts = resultsIn(project.read("run.ndjson"));

for (const [index, [source, ...responses]] of CASES.entries()) {
  test(source, () => {
    for (const turn of responses.keys()) {
      const { status, message } = verdicts.get(`${index} ${turn}`);
      expect(status, `response ${turn}: ${message}`).to.equal(turn === 0 ? "PASSED" : "FAILED");
      if (turn > 0) expect(message).to.include(" answered ");
    }
  });
}

test("the steps are the golden ones", () => {
  const firsts = results.filter(({ features }) => features[0].scenarios[0].name.endsWith(" 0"));
  const steps = firsts.map(
    ({ text }, index) => `${CASES[index][0]}\n${text.replace(/^.*When I GET [^\n]*\n(?:[^\n]*anything\n)?/s, "")}`,
  );
  expectGolden("import/postman-scripts", steps.join("\n"));
});
