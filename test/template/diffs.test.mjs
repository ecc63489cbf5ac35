import { test } from "node:test";
import { AssertionError, expect, use } from "chai";
import { formatDifferences, match, parseJson } from "cucumber-contracts";
import plugin from "cucumber-contracts/chai";
import { expectGolden, sections } from "../helpers/golden.mjs";

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const records = (length) => range(length, (id) => ({ id, name: `n${id}` }));
const shapes = { Cat: '{\n  kind: "cat",\n  lives: Wildcard(Integer),\n}', Dog: '{\n  kind: "dog",\n  good: true,\n}' };

const EXAMPLES = {
  "all three kinds": [
    "{\n  id: 7,\n  text: Wildcard(String),\n  author: {\n    id: 101,\n    handle: Wildcard(String),\n  },\n  likes: Wildcard(Integer),\n}",
    { id: 7, text: "Hi", author: { id: 101, karma: 12 }, likes: "12" },
  ],
  "a renamed field": ["{ createdAt: Wildcard(DateTime) }", { created_at: "2026-01-05T10:30:00Z" }],
  "several renamed fields, among other faults": [
    "{\n  created_at: Wildcard(Date),\n  handle: Wildcard(String),\n  likes: Wildcard(Integer),\n  name: Wildcard(String),\n}",
    { fullName: "Ada", likes: "12", login: "ada", createdAt: "2026-01-05" },
  ],
  "the same fault in many items": [
    "{ items: Each({ id: Wildcard(Integer), price: Wildcard(Number) }) }",
    { items: range(500, (id) => ({ id, price: "9.50" })) },
  ],
  "an empty list": ["{ items: Each(Wildcard) }", { items: [] }],
  "items inserted, removed and changed": [
    JSON.stringify(records(100)),
    [{ id: -1, name: "new" }, ...records(100).with(50, { id: 50, name: "other" }).toSpliced(80, 1)],
  ],
  gaps: [
    '[{ step: "start" }, ..., { step: "end", ok: true }]',
    [{ step: "start" }, { step: "work" }, { step: "end", ok: false }],
  ],
  Unordered: [
    'Unordered([\n  { id: 1, name: "a" },\n  { id: 2, name: "b" },\n  { id: 3, name: "c" },\n])',
    [
      { id: 3, name: "c" },
      { id: 1, name: "A" },
    ],
  ],
  "OneOf of shapes": ["{ pet: OneOf(Wildcard(Cat), Wildcard(Dog)) }", { pet: { kind: "dog", good: "yes" } }],
  "OneOf of values": ['{ role: OneOf("editor", "admin") }', { role: "guest" }],
  "order and uniqueness": [
    'Each(Wildcard(Object), { uniqueBy: "id", sortedBy: "n" })',
    [
      { id: 1, n: 2 },
      { id: 1, n: 1 },
    ],
  ],
  "generated keys": ["EachValue(Wildcard(Integer), { keys: /^[a-z]{2}$/ })", { en: 1, German: 2, fr: null }],
  "numbers with many digits": [
    "{ id: 9007199254740993, total: Near(3.14, 0.01) }",
    parseJson('{"id":9007199254740992,"total":3.20}'),
  ],
  "a time without an offset": [
    "{ at: Nullable(Wildcard(DateTime)), to: Wildcard(DateTime) }",
    { at: 5, to: "2026-01-05T10:30:00" },
  ],
  "an absent field": ["{ password: Absent, ... }", { id: 1, password: null }],
  "JSON in a string": ["{ payload: Json({ a: 1 }) }", { payload: '{"a":2}' }],
  "long text": [`{ text: "${"la ".repeat(50)}cat" }`, { text: `${"la ".repeat(50)}dog` }],
  "characters that cannot be seen": ['{ name: "a b" }', { name: "a\u00a0b", "\u001b[2J": 1 }],
  "accents that look alike": ['"Caf\u00e9"', "Cafe\u0301"],
  "another kind of value": ["{ id: 1 }", [{ id: 1 }]],
  "nothing follows the cow": ['[<any>, "a cow", <any>]', [1, 2, "a cow"]],
  "nothing comes before the cow": ['[<any>, "a cow", <any>]', ["a cow", 1, 2]],
  "encoded values": [
    '{ a: Base64("hi"), b: Base64("hi"), c: Jwt({ sub: 2 }), d: Jwt({}) }',
    { a: "aG8=", b: "hi!", c: "eyJhbGciOiJub25lIn0.eyJzdWIiOjF9.", d: "Bearer a.b.c" },
  ],
  "loose times": [
    "{ a: Wildcard(DateTime), b: Wildcard(DateTime), c: Wildcard(DateTime), d: Wildcard(DateTime, { loose: true }) }",
    { a: "2026-01-05 10:30:00Z", b: "2026-01-05T10:30:00+0100", c: "2026-01-05 10:30:00+01", d: "2026-01-05 10:30:00" },
  ],
  "times out of bounds": [
    '{ a: Wildcard(Date, { min: "2026-01-05" }), b: Wildcard(Timestamp, { min: 1, max: "2026-01-05" }) }',
    { a: "2026-01-04", b: 1767605400000 },
  ],
  Same: ['{ author: { id: Save("id") }, by: Same("id") }', { author: { id: 7 }, by: 8 }],
  "Same, with nothing saved": ['{ id: Optional(Save("id")), by: Same("id") }', { by: 8 }],
  "a group with no part in the match": ['Save("n", /a|(b)/, { group: 1 })', "a"],
  "sorted by a path": ['Each(Wildcard, { sortedBy: "by.name" })', [{ by: { name: "b" } }, { by: { name: "a" } }, {}]],
  "a Not that would say nothing": [
    '{ a: Not("admin"), b: Not(/x/), c: Not(5), d: Not("5"), e: Not({ role: "admin" }), f: Not({ id: 5 }) }',
    { a: ["admin"], b: {}, c: "5", d: 5, e: { id: 1, role: "admin" }, f: { id: "5" } },
  ],
  "very many differences": ["{}", Object.fromEntries(range(40, (index) => [`field${index}`, index]))],
};

test("each diff is the golden one", () => {
  const printed = Object.entries(EXAMPLES).map(([title, [template, actual]]) => [
    title,
    formatDifferences(match(template, actual, { shapes }).differences, { actual }),
  ]);
  expectGolden("diffs", sections(printed));
});

test("long lists still get exact differences when the edits are few", () => {
  const paths = (template, actual) => match(template, actual).differences.map(({ kind, path }) => `${kind} ${path}`);
  const edited = records(5000).with(4000, { id: 4000, name: "x" }).toSpliced(2000, 1).toSpliced(10, 0, 0);
  expect(paths(JSON.stringify(records(5000)), edited)).to.eql([
    "extra $[10]",
    "missing $[2001]",
    "changed $[4000].name",
  ]);
  const shuffled = records(5000).with(0, { id: 0, name: "x" }).reverse();
  expect(paths(`Unordered(${JSON.stringify(records(5000))})`, shuffled)).to.eql(["changed $[4999].name"]);
});

test("inputs that would take a backtracking matcher for ever get their verdict", () => {
  const nested = range(200, () => 0).reduce((inner) => ({ next: inner }), "end");
  const Node = "OneOf({ next: Wildcard(Node), a: 1 }, { next: Wildcard(Node), b: 1 }, { next: Wildcard(Node) }, null)";
  expect(match("Wildcard(Node)", nested, { shapes: { Node } }).ok).to.equal(false);
  expect(
    match(
      `[${"..., 1, ".repeat(100)}..., 2]`,
      range(2000, () => 1),
    ).ok,
  ).to.equal(false);
  expect(match(`Text("${"...a".repeat(100)}...b")`, "a".repeat(100_000)).ok).to.equal(false);
});

test("the chai plugin lists the differences, and can be negated", () => {
  use(plugin);
  expect({ id: 7 }).to.matchTemplate("{ id: ${id} }", { variables: { id: 7 } });
  expect({ id: 7 }).not.to.matchTemplate("{}");
  expect(() => expect({ id: "7" }).to.matchTemplate("{ id: 7 }")).to.throw(
    AssertionError,
    /1 place:\n\n {2}changed {2}\$\.id/,
  );
  expect(() => expect(1).not.to.matchTemplate("1")).to.throw(AssertionError, "not to match");
  expect(() => expect(1).not.to.matchTemplate("Wild")).to.throw("means nothing");
});
