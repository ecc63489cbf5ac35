import { test } from "node:test";
import { expect } from "chai";
import { patternText } from "../../../dist/template/diff/groups.js";
import { sentenceOf } from "../../../dist/tools/compare/change.js";
import { compareTemplates, createComparer } from "../../../dist/tools/compare/templates/index.js";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { treeOf } from "./trees.mjs";

/** Each line is an old template and a new one. INT and TEXT are short for the wildcards. */
const CASES = {
  breaking: `
    { a: INT, b: INT }  →  { a: INT }
    { a: INT, b: INT }  →  { a: INT, ... }
    { userName: TEXT }  →  { user_name: TEXT }
    { a: { b: INT } }  →  { a: { b: TEXT } }
    { a: 1 }  →  { a: "1" }
    { a: INT }  →  { a: Optional(INT) }
    { a: INT }  →  { a: Nullable(INT) }
    { a: Nullable(INT) }  →  { a: Nullable(TEXT) }
    { a: Nullable({ b: 1, c: 2 }) }  →  { a: Nullable({ b: 1 }) }
    { a: Optional(INT) }  →  { ... }
    { a: INT }  →  { a: Wildcard }
    { a: INT }  →  { a: Absent }
    { a: 1, <any>: <any> }  →  { a: 1 }
    INT  →  Wildcard(Number)
    INT  →  OneOf(INT, TEXT)
    "a"  →  TEXT
    "a"  →  OneOf("a", "b")
    null  →  TEXT
    OneOf("a", "b")  →  OneOf("a", "b", "c")
    OneOf({ a: 1 }, { a: 1, b: INT })  →  OneOf({ a: 1 }, { a: 1, b: TEXT })
    OneOf({ cat: 1 }, { dog: 1 })  →  OneOf({ cat: 1 }, { dog: 1 }, { bird: 1 })
    Wildcard(UUID)  →  TEXT
    Wildcard(Date)  →  Wildcard(DateTime)
    /^a/  →  TEXT
    Wildcard(Integer, { min: 1, max: 9 })  →  Wildcard(Integer, { min: 1, max: 10 })
    Wildcard(Integer, { max: 9007199254740992 })  →  Wildcard(Integer, { max: 9007199254740993 })
    Wildcard(String, { minLength: 1 })  →  TEXT
    Wildcard(DateTime)  →  Wildcard(DateTime, { loose: true })
    Wildcard(Date, { min: "2026-02-01" })  →  Wildcard(Date, { min: "2026-01-01" })
    Jwt({ sub: TEXT, ... })  →  Jwt({ sub: INT, ... })
    Base64(TEXT)  →  TEXT
    Near(3, 0.1)  →  Near(3, 0.2)
    AllOf(Wildcard(Number, { max: 10 }), Not(10))  →  AllOf(Wildcard(Number, { max: 20 }), Not(20))
    AllOf(Wildcard(Number, { min: 0 }), Not(0))  →  Wildcard(Number, { min: 0 })
    Not(null)  →  Nullable(INT)
    Each(INT)  →  Each(INT, { min: 0 })
    Each(INT, { max: 5 })  →  Each(INT)
    Each(INT, { sortedBy: "$" })  →  Each(INT, { sortedBy: "$", order: "desc" })
    Each({ id: INT }, { uniqueBy: "id" })  →  Each({ id: INT })
    Each({ id: INT, name: TEXT })  →  Each({ id: INT })
    Each(INT)  →  Wildcard(Array, { minLength: 1 })
    [1]  →  []
    [1, 2]  →  Unordered([1, 2])
    [{ a: 1, b: 1 }, { a: 2, b: 2 }]  →  [{ a: 1 }, { a: 2 }]
    [{ a: 1 }]  →  [{ a: 1 }, { a: "2" }]
    EachValue(INT)  →  EachValue(TEXT)
    EachValue(INT, { keys: /^..$/ })  →  EachValue(INT)
    Json({ a: 1, b: 2 })  →  Json({ a: 1 })
    AllOf({ a: 1, ... }, { b: 2, ... })  →  { a: 1, ... }`,
  review: `
    { a: "vector" }  →  { a: "scalar" }
    true  →  false
    Nullable(1)  →  Nullable(2)
    { a: Absent, ... }  →  { ... }
    { a: Absent }  →  { a: INT }
    { a: Optional(INT) }  →  {}
    /^a/  →  /^b/
    Wildcard(UUID)  →  /^a/
    Text("a ...")  →  Text("b ...")
    Not("a")  →  Not("b")
    Not({ a: INT })  →  Not({ a: 1 })
    AllOf(TEXT, Not(""))  →  TEXT
    Wildcard(Sku)  →  Wildcard(Isbn)
    TEXT  →  Wildcard(Sku)
    INT  →  \${id}
    \${id}  →  \${other}
    Wildcard(Integer, { min: \${a} })  →  INT
    { ...\${a} }  →  { ...\${b} }
    Wildcard(Date, { min: \${today - 1 day} })  →  Wildcard(Date, { min: \${today - 2 days} })
    { a: Save("a"), b: Same("a") }  →  { a: Wildcard, b: Wildcard }
    [1, 2]  →  [2, 1]
    [1, 2]  →  [1, 2, 3]
    [1, ...]  →  [..., 1]`,
  safe: `
    { a: INT }  →  { a: INT, b: Optional(TEXT) }
    { a: INT, ... }  →  { a: INT, b: TEXT, c: Absent }
    { a: INT }  →  { a: INT, ... }
    { a: Optional(INT) }  →  { a: INT }
    Nullable(INT)  →  INT
    Wildcard  →  Wildcard(Sku)
    Wildcard(Number)  →  INT
    Wildcard(DateTime, { loose: true })  →  Wildcard(DateTime, { min: \${now - 5 minutes} })
    INT  →  7
    TEXT  →  OneOf("a", "b")
    TEXT  →  Wildcard(Email)
    TEXT  →  AllOf(TEXT, Not(""))
    /^a/  →  "ab"
    Not(null)  →  TEXT
    AllOf(Wildcard(Number, { max: 20 }), Not(20))  →  AllOf(Wildcard(Number, { max: 10 }), Not(10))
    AllOf(Wildcard(Number, { min: 0 }), Not(0))  →  5
    OneOf("a", "b", "c")  →  OneOf("b", "a")
    OneOf(1, 2, 3)  →  Wildcard(Integer, { min: 1, max: 2 })
    OneOf({ is: "cat" }, { is: "dog", name: TEXT })  →  OneOf({ is: "cat", name: TEXT }, { is: "dog", name: TEXT })
    Wildcard(Number, { min: 0 })  →  Near(3, 1)
    Wildcard(Object)  →  { a: 1 }
    Each(INT, { min: 0 })  →  Each(INT)
    Each(INT)  →  Each(INT, { uniqueBy: "$" })
    Each(INT)  →  [1, 2]
    [1, ...]  →  [1, 2, ...]
    Unordered([INT, 1])  →  [1, 2]
    EachValue(INT)  →  { a: 1 }`,
  none: `
    { a: 1, b: 2.0 }  →  { b: 2, /* first */ a: 1 }
    { a: Save("a", INT) }  →  { a: INT }
    { a: Not("a"), b: /x/, c: Wildcard(Sku), d: \${id} }  →  { a: Not('a'), b: Wildcard(/x/), c: Wildcard(Sku), d: \${id} }
    Nullable(INT)  →  OneOf(null, INT)
    OneOf(1, 2)  →  OneOf(2, 1)
    Wildcard(Null)  →  null
    AllOf({ a: 1, ... }, { b: 2, ... })  →  { a: 1, b: 2, ... }
    AllOf(Wildcard(Integer, { max: 10 }), Not(10))  →  Wildcard(Integer, { max: 9 })
    AllOf(INT, 1)  →  AllOf(1, INT)`,
};

const spelled = (text) => text.replaceAll("INT", "Wildcard(Integer)").replaceAll("TEXT", "Wildcard(String)");
const told = (changes) =>
  changes.map((each) => `${each.level} ${each.code} $${patternText(each.path)}: ${sentenceOf(each)}`);

for (const [level, lines] of Object.entries(CASES)) {
  test(`changes of the level ${level}`, () => {
    const results = lines
      .trim()
      .split(/\n */)
      .map((line) => [line, compareTemplates(...line.split("  →  ").map((text) => treeOf(spelled(text))))]);
    const worst = (changes) => Object.keys(CASES).find((name) => changes.some((each) => each.level === name)) ?? "none";
    expect(results.filter(([, changes]) => worst(changes) !== level).map(([line]) => line)).to.eql([]);
    if (level !== "none")
      expectGolden(`compare/${level}`, sections(results.map(([line, changes]) => [line, told(changes).join("\n")])));
  });
}

function between(text, before, after, nextText = text) {
  return told(compareTemplates(treeOf(text, before), treeOf(nextText, after)));
}

test("a change to a shape is told once, however the shape is used", () => {
  const text = "{ a: Wildcard(User), b: Each(Nullable(Wildcard(User))), c: { ...User, role: 1 } }";
  expect(between(text, { User: "{ id: 1, home: { city: 1 } }" }, { User: "{ id: 1, home: {} }" })).to.eql([
    "breaking gone $.a.home.city: The field home.city of User is gone.",
  ]);
});

test("and so it is where the shape is now spread, or has a new name", () => {
  const gone = (name) => [`breaking gone $.a: The field a of ${name} is gone.`];
  const [old, next] = [{ User: "{ a: 1, b: 1 }" }, { User: "{ b: 1 }" }];
  expect(between("Wildcard(User)", old, next, "{ ...User }")).to.eql(gone("User"));
  expect(between("{ ...User }", old, next, "Wildcard(User)")).to.eql(gone("User"));
  const [A, B] = ["{ a: 1, up: Optional(Wildcard(A)) }", "{ up: Optional(Wildcard(B)) }"];
  expect(between("Wildcard(A)", { A }, { B }, "Wildcard(B)")).to.eql(gone("A (now B)"));
});

test("a retyped field is one change, whatever values its examples have", () => {
  expect(between("[{ a: 1 }, { a: 2 }]", {}, {}, '[{ a: "1" }, { a: "2" }]')).to.eql([
    "breaking retyped $[*].a: The field a was a number, and is now text.",
  ]);
});

test("moving fields into a shape, or renaming one, is no change", () => {
  expect(between("{ id: 1, a: 2 }", {}, { User: "{ id: 1 }" }, "{ ...User, a: 2 }")).to.eql([]);
  expect(between("Wildcard(A)", { A: "[Wildcard(A), ...]" }, { B: "[[Wildcard(B), ...], ...]" }, "Wildcard(B)")).to.eql(
    [],
  );
});

test("a field that one use of a shape overrides is no change to the shape", () => {
  const shapes = { User: "{ id: 1 }" };
  expect(between("{ ...User }", shapes, shapes, "{ ...User, id: Absent }")).to.eql([
    "breaking gone $.id: The field id is gone.",
  ]);
});

test("shapes that all hold each other end, and a change deep among them is found", () => {
  const names = Array.from({ length: 40 }, (_, index) => `S${index}`);
  const links = names.map((name) => `${name}: Nullable(Wildcard(${name}))`).join();
  const shapes = Object.fromEntries(names.map((name) => [name, `{ ${name}Id: 1, ${links} }`]));
  const changes = between("Wildcard(S0)", shapes, { ...shapes, S39: `{ ${links} }` });
  expect(changes).to.eql(["breaking gone $.S39.S39Id: The field S39Id of S39 is gone."]);
});

test("a change at the end of a chain of thousands of shapes is found", () => {
  const chain = Array.from({ length: 3000 }, (_, at) => [`S${at}`, `{ next: Optional(Wildcard(S${at + 1})) }`]);
  const [before, after] = ["{ id: 1 }", "{}"].map((S3000) =>
    treeOf("Wildcard(S0)", { ...Object.fromEntries(chain), S3000 }),
  );
  expect(compareTemplates(before, after).map((each) => sentenceOf(each))).to.eql(["The field id of S3000 is gone."]);
});

test("a comparer that is reused finds every change from each shape of a circle", () => {
  const shapes = (field) => ({ A: `{ b: Optional(Wildcard(B)), ${field} }`, B: `{ a: Wildcard(A), ${field} }` });
  const [before, after] = ["id: 1", ""].map((field) => treeOf("[Wildcard(A), Wildcard(B)]", shapes(field)).items);
  const compare = createComparer();
  for (const at of [0, 1])
    expect(compare(before[at], after[at]).map((each) => sentenceOf(each))).to.have.members([
      "The field id of A is gone.",
      "The field id of B is gone.",
    ]);
});

test("a shape that is used within Not, or that spreads itself, is followed", () => {
  const [text, A] = ["Not(Wildcard(A))", "{ a: Wildcard(Number), up: Optional({ ...A }) }"];
  expect(between(text, { A }, { A })).to.eql([]);
  expect(between(text, { A }, { A: A.replace("Number", "Integer") })[0]).to.match(/^review undecided/);
  expect(between("Wildcard(A)", { A }, { A: A.replace("Number", "String") })[0]).to.match(/^breaking retyped \$\.a:/);
});
