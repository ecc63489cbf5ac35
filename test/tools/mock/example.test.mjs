import { test } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import { match } from "../../../dist/index.js";
import { stringify } from "../../../dist/json/print.js";
import { bindTemplate } from "../../../dist/template/bind/binder.js";
import { exampleOf } from "../../../dist/template/example/index.js";
import { asTemplate, holds, key, scalar } from "../../helpers/arbitraries.mjs";

const shapes = {
  Tree: "{ name: Wildcard(String), children: Each(Wildcard(Tree), { min: 0 }), parent: Nullable(Wildcard(Tree)) }",
  Sum: "OneOf({ left: Wildcard(Sum), right: Wildcard(Sum) }, Wildcard(Integer))",
  Endless: "{ next: Wildcard(Endless) }",
};
const wildcards = {
  Even: { test: (value) => value === 42, example: 42 },
  Wrong: { test: (value) => value === 42, example: 41 },
  Sku: { test: (value) => /^SKU-\d{4}$/.test(value), pattern: /^SKU-\d{4}$/ },
};
const definitions = {
  shape: (name) => shapes[name] && { text: shapes[name], shape: name },
  wildcard: (name) => wildcards[name],
  names: () => [],
};
const example = (text, wishes) => exampleOf(bindTemplate({ text }, { definitions, variables: new Map() }), wishes);

function expectAccepted(template, wishes) {
  const value = example(template, wishes);
  expect(value, template).not.to.equal(undefined);
  expect(match(template, value, { shapes }).differences, `${template} gave ${stringify(value)}`).to.eql([]);
}

const TYPES =
  "Any String Number Integer Boolean Null Array Object UUID Email URL Date Time DateTime LocalDateTime Duration IPv4 IPv6 Timestamp";
const LEAVES = [
  ...TYPES.split(" ").map((type) => `Wildcard(${type})`),
  ...String.raw`
    9007199254740993
    Wildcard(Integer, { min: 9007199254740993, max: 9007199254740995 })
    Wildcard(Integer, { min: -7.5, max: -6.5 })
    Wildcard(Integer, { max: -3 })
    Wildcard(Number, { min: 0.001, max: 0.002 })
    Wildcard(Number, { min: 1e400 })
    Wildcard(String, { minLength: 40, maxLength: 41 })
    Wildcard(String, { maxLength: 0 })
    Wildcard(Email, { maxLength: 8 })
    Wildcard(URL, { minLength: 60 })
    Wildcard(Array, { minLength: 3 })
    Near(3.14, 0.01)
    Text("Order ... shipped")
    /^[A-Z]{2}-\d{3,5}$/
    /^(?<y>\d{4})-(a|b)\2$/
    /^\p{Lu}[\p{Ll} ]+$/u
    /^[а-я]{3}$/
    /^(?=.*\d)(?=.*[A-Z])(?=.*[!@#]).{8,}$/
    /(?<=id-)\d+/
    /^(?!a)\w+$/
    Wildcard(/^[a-f]+$/, { minLength: 30, maxLength: 32 })
    AllOf(/^ab/, /yz$/)
    AllOf(Wildcard(String), Not(""))
    AllOf(Wildcard(Integer, { min: 1 }), Wildcard(Number, { max: 3 }), Not(1), Not(2))
    AllOf(OneOf(1, 2, 3), OneOf(3, 4))
    AllOf({ a: Wildcard(Integer), ... }, { a: Wildcard(Number, { min: 50 }), b: true, ... })
    AllOf({ a: Wildcard(Integer) }, Not({ a: 1 }))
    AllOf(Each({ id: Wildcard(Integer) }), [..., { id: 9 }, ...], Wildcard(Array, { minLength: 4 }))
    AllOf([..., 1, ...], [..., 2, ...])
    AllOf(Unordered([1, 2]), [2, ...])
    AllOf(Wildcard(Object), Not({}))
    Not(null)
    Not(Wildcard(String))
    { a: 1, <any>: <any> }
    { a: Absent, b: Optional(Not(Wildcard)), ... }
    [1, ..., 9]
    Each(Wildcard, { uniqueBy: "id", min: 3 })
    Each(Wildcard(Boolean), { uniqueBy: "$", min: 2 })
    Each(Wildcard(String), { uniqueBy: "$", min: 30, sortedBy: "$" })
    Each(Wildcard(Integer, { min: 5, max: 9 }), { uniqueBy: "$", min: 5 })
    Each(OneOf(OneOf("a", "b"), OneOf("c", "d")), { uniqueBy: "$", min: 4 })
    Each({ a: Wildcard(Boolean), b: Wildcard(Boolean) }, { uniqueBy: "$", min: 4 })
    Each({ at: Wildcard(DateTime) }, { sortedBy: "at", order: "desc", min: 3 })
    EachValue(Wildcard(Integer), { keys: /^[a-z]{2}$/, min: 3 })
    Base64(/^user:[a-z]+$/)
    Base64(Json({ a: Wildcard(Integer) }))
    Jwt({ sub: Wildcard(String), exp: Wildcard(Timestamp, { min: 1900000000 }), ... })
    Wildcard(DateTime, { min: "2030-01-01T00:00:00Z", max: "2030-01-01T00:00:01Z" })
    Wildcard(DateTime, { max: "1999-01-01T00:00:00+02:00", loose: true })
    Wildcard(Date, { min: "2031-05-05", max: "2031-05-05" })
    Each({ by: { name: Wildcard(String) } }, { sortedBy: "by.name", uniqueBy: "by.name", order: "desc", min: 3 })
    Each({ "a.b": Wildcard(Integer) }, { uniqueBy: "a.b", min: 3 })
    Wildcard(Tree)
    Wildcard(Sum)`
    .trim()
    .split(/\n\s*/),
];

/** A name is saved only once in a template, so these are not nested. */
const SAVING = [
  '{ owner: Same("id"), user: { id: Save("id", Wildcard(UUID)) } }',
  'Each({ a: Same("n"), b: Save("n", Wildcard(Integer)) }, { min: 3 })',
  '{ all: Same("ids"), items: Each({ id: Save("ids") }) }',
  '{ n: Same("n"), text: Save("n", /order (\\d+)/, { group: 1 }), other: AllOf(Wildcard(String), Not(Same("n"))) }',
  "Wildcard(DateTime, { min: ${now - 5 minutes}, max: ${now} })",
];

test("every kind of node has an example", () => {
  for (const template of [...LEAVES, ...SAVING])
    for (const variant of [0, 1, 1001]) expectAccepted(template, { variant });
});

test("so has any nesting of them, and it is the same each time", () => {
  const { template } = fc.letrec((tie) => {
    const several = fc.array(tie("template"), { minLength: 1, maxLength: 3 });
    const field = fc.tuple(key, fc.boolean(), tie("template"));
    const fields = fc.uniqueArray(field, { maxLength: 3, selector: ([name]) => name });
    const wrapped = (form) => tie("template").map((inner) => form.replaceAll("T", () => inner));
    return {
      template: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(fc.constantFrom(...LEAVES), scalar.map(asTemplate)),
        ...["Nullable(T)", "Json(T)", "Each(T)", "EachValue(T)", "[..., T]", "AllOf(T, T)"].map(wrapped),
        ...["OneOf(T)", "[T]", "Unordered([T])"].map((form) => several.map((all) => form.replace("T", () => all))),
        fields.map(
          (all) => `{${all.map(([name, may, inner]) => `${asTemplate(name)}: ${may ? `Optional(${inner})` : inner}`)}}`,
        ),
      ),
    };
  });
  holds(
    [template, fc.nat(2000), fc.boolean()],
    (text, variant, minimal) => {
      expectAccepted(text, { variant, minimal });
      expect(example(text, { variant })).to.eql(example(text, { variant }));
    },
    200,
  );
});

test("a template that nothing matches has none", () => {
  for (const template of [
    "AllOf(1, 2)",
    "Not(Wildcard)",
    "Wildcard(Integer, { min: 0.2, max: 0.8 })",
    "Wildcard(Endless)",
    'Each(Wildcard(Boolean), { uniqueBy: "$", min: 3 })',
    "AllOf({ a: 1 }, { b: 1 })",
    "Wildcard(Wrong)",
  ])
    expect(example(template), template).to.equal(undefined);
});

test("values suit the names of their fields", () => {
  const fields = ["first_name", "email", "createdAt", "city"].map((name) => `${name}: Wildcard(String)`);
  expect(example(`{ id: Wildcard, ${fields}, price: Wildcard(Number), tags: Each(Wildcard(String)) }`)).to.eql({
    id: 1,
    first_name: "Ada",
    email: "ada@example.com",
    createdAt: "2026-01-05T09:30:00Z",
    city: "London",
    price: 19.5,
    tags: ["news", "howto"],
  });
});

test("a custom wildcard gives its example, or a text from its pattern", () => {
  expect(example("Wildcard(Even)")).to.equal(42);
  expect(example("Wildcard(Sku)")).to.match(/^SKU-\d{4}$/);
});

test("the parts of a wished value are kept only where the template accepts them", () => {
  const template = "{ id: Wildcard(Integer), note: Wildcard(String), extra: Optional(1) }";
  expect(example(template, { like: { id: "x", note: "Mine", other: 1 }, minimal: true })).to.eql({
    id: 1,
    note: "Mine",
  });
});
