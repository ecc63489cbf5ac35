import { test } from "node:test";
import { expect } from "chai";
import { match } from "cucumber-contracts";
import fc from "fast-check";
import { asTemplate, holds, key, scalar, treeOf, value } from "../helpers/arbitraries.mjs";
import { expectGolden, sections } from "../helpers/golden.mjs";
import { gherkin as g } from "../helpers/project.mjs";
import { revised as revisedWith, sampleOf, told } from "../helpers/revising.mjs";

const revised = (text, body) => revisedWith(text, [sampleOf(body)]);

const records = (size) => JSON.stringify(Array.from({ length: size }, (_, id) => ({ id, note: id ? "x" : null })));

const CASES = {
  "recording keeps digits, and makes wildcards of what varies": [
    "",
    `{"id":7205759403792793601,"price":4.0,"uid":"0e3b8c52-3d0b-4c0e-9d56-6d3a1f1c2b7a","at":"2026-01-05T10:30:00Z",
      "local":"2026-01-05T10:30:00","createdAt":1767609000,"day":"2026-01-05","a b":[1,2],"author":{"name":"Ada"}}`,
  ],
  "recording never writes a secret": ["", '{"token":"abc","url":"/x?p=hunter2","by":{"hunter2":1}}'],
  "recording a short list": ["", records(2)],
  "recording a long list": ["", records(5)],
  "recording below a comment": ["// a comment", '"${x}"'],
  "fields are added, removed and changed, and the rest stays": [
    g`
      {
        // first
        id: @{id},
        gone: 1, // goes with its field
        name:   'Ada',   /* stays */
        likes: Wildcard.new(Fixnum),
        age => 30,
      }`,
    '{"id":7,"name":"Ada","karma":{"up":1},"likes":"12","age":31}',
  ],
  "a template on one line stays on one": ["{ a: 1, b: 2 }", '{"z":0,"b":2,"c":{"d":[{"e":1}]}}'],
  "a template written as JSON stays JSON": ['{\n\t"a": 1\n}', '{"a":1,"b":{"c":{"d":1}}}'],
  "a wildcard becomes the one that fits": [
    "{ a: Wildcard(UUID), b: Wildcard(Integer), c: Wildcard(String), d: /^a/, e: Wildcard(DateTime) }",
    '{"a":"x","b":1.5,"c":{"a":1},"d":"b","e":null}',
  ],
  "items are added and removed where they differ": ["[1, 2, 3, { a: 1, b: 1 }]", '[0,1,3,{"a":1,"b":2}]'],
  "under Each, all the items decide": [
    "Each({ id: Wildcard(Integer), old: Wildcard, rare: 1 })",
    '[{"id":1,"rare":1,"new":"x"},{"id":null,"new":"y","some":true}]',
  ],
  "an emptied list": ["{ a: Each(1), b: Each(1, { max: 1 }) }", '{"a":[],"b":[1,1]}'],
  "a new choice": ['OneOf("a", "b")', '"c"'],
  "Unordered and gaps": ["{ a: Unordered([1, 2]), b: [1, ..., 9], ... }", '{"a":[3,1],"b":[1,5,8],"c":1}'],
  "a wildcard that meets an object gives way to its structure": [
    "{ price: Wildcard(Number) }",
    '{"price":{"amount":1.5,"currency":"EUR"}}',
  ],
  "only the bound that was passed moves": [
    "{ a: Wildcard(Integer, { min: 1, max: 9 }), b: Wildcard(Integer, { min: 1 }), c: Wildcard(/^a/, { maxLength: 1 }) }",
    '{"a":10,"b":1.5,"c":"abc"}',
  ],
  "a format gives way no more than it must": [
    "{ a: Each(Wildcard(Date)), b: Wildcard(DateTime), c: Wildcard(DateTime, { loose: true }), d: Base64(Wildcard) }",
    '{"a":["2026-01-05","never"],"b":"2026-01-05 09:30:00+01","c":"2026-01-05 09:30:00","d":"!"}',
  ],
  "an empty Unordered stays one": ["Unordered([])", "[2,1]"],
  "one item that differs is a new choice": [
    'Each({ s: "active", v: 1, all: "old", n: Wildcard(Integer, { min: 1 }) })',
    '[{"s":"deleted","v":1,"all":"new","n":1},{"s":"active","v":2,"all":"new","n":"many"}]',
  ],
  "a comment in an empty list stays": [
    "{\n  a: [\n    // none yet\n  ],\n  b: [ /* ids */ ],\n  c: [ // rows\n  ],\n  d: { /* later */ },\n}",
    `{"a":[1],"b":[1,2],"c":${records(4)},"d":{"a":1}}`,
  ],
  "a comment before a leading comma stays": [
    "{ a: 1\n  // about b\n  , b: 2 // more on b\n  , gone: 3\n  /* about c */ , c: 4\n  // about last\n  , last: 5 }",
    '{"b":2,"c":4}',
  ],
  "encoded values are revised within": [
    '{ a: Base64("old"), b: Jwt({ sub: "1" }), c: Json({ a: 1 }), d: Wildcard(DateTime, { loose: true }) }',
    `{"a":"bmV3","b":"eyJhbGciOiJub25lIn0.${Buffer.from('{"sub":"2"}').toString("base64url")}.","c":"{\\"a\\":2}","d":null}`,
  ],
  "a Same that holds stays while its neighbours change": [
    '{ a: Save("a"), b: { c: Same("a"), n: 1 }, l: [Same("a")] }',
    '{"a":1,"b":{"c":1,"n":2},"l":[1,2]}',
  ],
  "a Same, a group and a time bound are never given up": [
    '{ a: Save("a"), b: Same("a"), gone: Same("a"), c: Save("c", /^x(\\d)/, { group: 1 }), d: Wildcard(Date, { min: "2026-01-01" }) }',
    '{"a":1,"b":2,"c":"y1","d":"2025-01-01"}',
  ],
  "what only a person can decide": [
    '{ id: ${id}, a: Absent, n: Not(1), s: Save("s"), l: Each(Wildcard, { uniqueBy: "$" }), fixed: 1 }',
    '{"id":8,"a":1,"n":1,"l":[1,1],"fixed":2}',
  ],
};

test("the edits are the golden ones", () => {
  const entries = Object.entries(CASES).map(([title, given]) => [title, told(given)]);
  expectGolden("command/revisions", sections(entries));
});

const leaf = fc.oneof(
  scalar.map(asTemplate),
  fc.constantFrom("Wildcard", "Wildcard(Integer)", "Wildcard(String)", "Wildcard(UUID)", "/a/", "Near(1, 1)"),
  fc.constantFrom('Text("a...")', "Wildcard(Integer, { min: 2 })", "Wildcard(Array)", "Wildcard(Object)"),
);

const layout = fc.constantFrom(
  (entries) => entries.join(","),
  (entries) => ` ${entries.join(", ")} `,
  (entries) => `\n${entries.map((entry) => `  ${entry}, // note\n`).join("")}`,
  (entries) => `\r\n\t${entries.join(" /* c */ ,\r\n\t")}\r\n`,
);

const template = fc.letrec((tie) => {
  const inner = tie("template");
  const field = fc.tuple(
    key,
    fc.oneof(
      inner,
      inner,
      inner.map((text) => `Optional(${text})`),
    ),
  );
  const fields = fc
    .uniqueArray(field, { maxLength: 4, selector: ([name]) => name })
    .map((pairs) => pairs.map(([name, text]) => `${asTemplate(name)}: ${text}`));
  const list = fc
    .tuple(layout, fc.array(fc.oneof(inner, inner, fc.constantFrom("...", "<any>")), { maxLength: 4 }))
    .map(([join, items]) => `[${join(items)}]`);
  return {
    template: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      leaf,
      fc.tuple(layout, fields).map(([join, entries]) => `{${join(entries)}}`),
      list,
      list.map((text) => `Unordered(${text})`),
      fc.tuple(fc.constantFrom("Each", "Nullable", "EachValue"), inner).map(([form, text]) => `${form}(${text})`),
      fc.tuple(inner, inner).map(([left, right]) => `OneOf(${left}, ${right})`),
    ),
  };
}).template;

function expectRepaired(text, body) {
  const once = revised(text, body);
  expect(once.left, once.text).to.eql([]);
  expect(match(once.text, body).differences, once.text).to.eql([]);
  expect(revised(once.text, body)).to.eql({ text: once.text, changes: [], left: [] });
  if (text !== "" && match(text, body).ok) expect(once.text).to.equal(text);
}

test("a recorded template matches its body, and a second update changes nothing", () => {
  holds([value], (body) => expectRepaired("", body), 1000);
});

test("an updated template matches its body, and a second update changes nothing", () => {
  holds([template, value], expectRepaired, 2000);
});

test("the same holds where the template was written for a body much like it", () => {
  const small = treeOf(fc.constantFrom(0, 1, "a", null), fc.constantFrom("a", "b", "c"));
  holds(
    [small, small, fc.nat(2)],
    (old, body, indent) => expectRepaired(JSON.stringify(old, null, indent), body),
    2000,
  );
});
