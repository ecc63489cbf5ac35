import { test } from "node:test";
import { expect } from "chai";
import { JsonError, match, parseJson, parseTemplate, TemplateError } from "cucumber-contracts";
import { expectGolden, sections } from "../helpers/golden.mjs";

const OPTIONS = {
  variables: { order: { items: [] }, word: "seven", n: 7 },
  shapes: { Jwt: "{}", Loop: "Nullable(Wildcard(Loop))", Spread: "{ ...Spread }", List: "[1]", Broken: "{\n  a 1 }" },
};

const BAD_TEMPLATES = [
  ...["", "// nothing", "{ a: 1", "[1 2]", "{ a: 1 } x", "{ a: 1, a: 2 }", "{ first-name: 1 }", "{ a: “b” }", "[1, …]"],
  ...[
    '"open',
    "NaN",
    "-Infinity",
    "007",
    "{ a: 1 # why\n}",
    "/(/",
    "/a/g",
    "process.exit(1)",
    "{ a: ... }",
    "{ a: <id> }",
  ],
  ...["Wildcard(Strng)", "Wildcard(Bool)", 'Wildcard("String")', "Wilcard(String)", "Integer", "Wildcard(Customer)"],
  ...["Wildcard(String, { min: 1 })", "Wildcard(Integer, { min: 2, max: 1 })", "Wildcard(Boolean, { min: 1 })"],
  ...["[Optional(1)]", "{ a: Nullable(Absent) }", "OneOf()", "Not(1, 2)", "Near(1, -1)", "Text(1)", "Unordered(1)"],
  ...["Each(1, { mn: 0 })", "Each(1, { max: 0 })", 'Each(1, { order: "desc" })', "Each(1, { min: 0.5 })"],
  ...['[Save("a"), Save("a")]', 'Not(Save("a"))', 'File("a.json")'],
  ...["${ordr}", "${order.itms}", "${order.items[0]}", '"${1 + 1}"', "Number(${word})", "/${word}/"],
  ...["Wildcard(Loop)", "Wildcard(Spread)", "{ ...List }", "Wildcard(Broken)"],
  ...["${n + 1 + 1}", "${now - 5 minuts}", "${now - 5minutes}", "${now + 5}", "${word + 1}", "${n + 1 day}", "${n-1}"],
  ...["${today + 0.5 months}", "${now + 9000 years}", "${n + 1e2000}", "{ :id => :a }", "Base64({ a: 1 })", "Jwt"],
  ...['Same("id")', '[Save("id"), Same("ids")]', 'Save("a", [Same("a")])', 'Save("a", "x", { group: 1 })'],
  ...['Save("a", /(x)/, { group: 2 })', 'Save("a", /(x)/, { group: "length" })', "Wildcard(Date, { loose: true })"],
  ...["Wildcard(Date, { min: 2026 })", 'Wildcard(DateTime, { max: "2026-01-05T09:00:00" })'],
  ...['Wildcard(Date, { min: "2026-02-30" })', 'Wildcard(Timestamp, { min: "2026-01-02", max: "2026-01-01" })'],
  // A mistake counts even in a part that the value never reaches.
  "OneOf(Wildcard, { a: Optional(Wildcard(Nope)) })",
];

const BAD_JSON = [
  ...["", " \n", "{", "[1,]", '{"a":1,}', "{a:1}", "'a'", "1 2", "{} // ok", "01", "1.", "+1", "NaN", '"\t"', '"\\x"'],
  ...['{"a":1,\n"\\u0061":2}', '[{"__proto__":1,"__proto__":2}]', "[9007199254740993e]", "1e1234567890123456"],
];

function errorOf(type, action) {
  try {
    action();
  } catch (error) {
    expect(error).to.be.instanceOf(type);
    return error;
  }
  return expect.fail(`nothing was thrown by ${action}`);
}

test("each mistake in a template says where, what, and what to write", () => {
  const messageOf = (template) => errorOf(TemplateError, () => match(template, null, OPTIONS)).message;
  expectGolden("template-errors", sections(BAD_TEMPLATES.map((text) => [JSON.stringify(text), messageOf(text)])));
});

test("each mistake in JSON says where and what", () => {
  const messageOf = (text) => errorOf(JsonError, () => parseJson(text)).message;
  expectGolden("json-errors", sections(BAD_JSON.map((text) => [JSON.stringify(text), messageOf(text)])));
});

test("both errors carry a line and a column", () => {
  expect(errorOf(TemplateError, () => parseTemplate("{\n  a: Wild }"))).to.include({ line: 2, column: 6 });
  expect(errorOf(JsonError, () => parseJson('{\n  "a": x }'))).to.include({ line: 2, column: 8 });
});

test("a template that is read without being run shows the mistakes that need no value, and no others", () => {
  for (const text of ["${a + 1 dya}", 'Same("a")', 'Save("a", /a/, { group: 1 })', 'Wildcard(Date, { min: "soon" })']) {
    expect(() => parseTemplate(text), text).to.throw(TemplateError);
  }
  for (const text of ['[Wildcard(User), Same("a")]', '{ ...User, b: Same("a") }', "Base64(${a})", "${a + b days}"]) {
    expect(parseTemplate(text).source).to.equal(text);
  }
});

test("a long chain of shapes is not nesting", () => {
  const links = Array.from({ length: 600 }, (_, index) => [`S${index}`, `{ next: Optional(Wildcard(S${index + 1})) }`]);
  const shapes = { ...Object.fromEntries(links), S600: "1" };
  expect([{ next: {} }, { next: 1 }].map((value) => match("Wildcard(S0)", value, { shapes }).ok)).to.eql([true, false]);
});

test("past a limit of nesting or size, the refusal names the limit", () => {
  const nested = (depth, open = "[", close = "]") => `${open.repeat(depth)}1${close.repeat(depth)}`;
  expect(match(nested(512), parseJson(nested(512))).ok).to.equal(true);
  expect(match(nested(512), parseJson(nested(511))).differences).to.have.length(1);
  expect(() => parseJson(nested(513))).to.throw(JsonError, "512");
  expect(() => parseJson("[".repeat(5_000_000))).to.throw(JsonError, "512");
  expect(() => parseTemplate(nested(513))).to.throw(TemplateError, "512");
  expect(() => parseTemplate(nested(100_000, "Not(", ")"))).to.throw(TemplateError, "512");
  expect(() => parseTemplate(`"${"a".repeat(17 * 2 ** 20)}"`)).to.throw(TemplateError, "16 MiB");
});
