import { test } from "node:test";
import { expect } from "chai";
import { match, parseJson } from "cucumber-contracts";
import { differencesFrom } from "../../dist/openapi/differences.js";
import { MergedSchema } from "../../dist/openapi/schema/merged.js";
import { Validator } from "../../dist/openapi/schema/validator.js";
import { TemplateWriter } from "../../dist/openapi/templates/writer.js";
import { schemaIn } from "./descriptions.mjs";

function written(schema, open = false) {
  const writer = new TemplateWriter(open);
  const template = `Wildcard(${writer.shapeOf(schema)})`;
  const shapes = Object.fromEntries(writer.shapeTexts());
  const accepts = (json) => match(template, parseJson(json), { shapes }).ok;
  return { shapes, accepts, untranslated: Array.from(writer.untranslated, ([{ key }]) => key) };
}

const conforms = (schema, json) => differencesFrom(schema, parseJson(json), new Validator("writeOnly")).length === 0;
const A = "required: [a], properties: { a: { type: integer } }";
const B = "required: [b], properties: { b: { type: string } }";

// The schemas, values that S accepts, and values that it rejects. Its template and the validator must both agree.
const EXACT = [
  ["S: { type: string, nullable: true }", 'null "a"', "1", "3.0.3"],
  ["S: { type: string, x-nullable: true, enum: [a] }", 'null "a"', '"b"', "3.0.3"],
  [`S: { nullable: true, allOf: [#A] }, A: { type: object, ${A} }`, 'null {"a":1}', "{}", "3.0.3"],
  ['S: { $ref: "\\x23/schemas/A", maximum: 1 }, A: { type: integer }', "2", '"a"', "3.0.3"],
  ['S: { $ref: "\\x23/schemas/A", maximum: 1 }, A: { type: integer }', "1", "2"],
  ['S: { type: [integer, string, "null"], minimum: 2, minLength: 2 }', 'null 2 "ab"', '1 "a" true'],
  ["S: { type: integer, minimum: 0, exclusiveMinimum: true }", "1", "0", "3.0.3"],
  ["S: { type: integer, exclusiveMinimum: -1.5, exclusiveMaximum: 1.5 }", "-1 1", "-2 2 0.5"],
  ["S: { type: number, exclusiveMinimum: 0, maximum: 1 }", "1e-400 1.0", "0 1.0000000000000000001"],
  ["S: { type: integer, maximum: 9007199254740992 }", "9007199254740992", "9007199254740993 -9007199254740993.5"],
  ["S: { enum: [9007199254740993, a, null, { k: [1] }] }", '9007199254740993 null {"k":[1]}', '9007199254740992 "b"'],
  ['S: { const: "${x}" }', '"${x}"', '"x"'],
  ["S: { type: string, format: date-time }", '"2026-01-05T09:30:00Z"', '"2026-01-05"'],
  ["S: { type: string, format: uuid, pattern: ^0 }", '"0f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b"', '"0"'],
  ["S: { type: string, format: uri-template, maxLength: 9 }", '"/a{/b}"', '"/a{" "/aaaaaaaaaaaaa"'],
  ["S: { type: string, format: hostname }", '"a.example"', '"-a" "a..b"'],
  ["S: { type: string, pattern: '^a/\\$\\{|b${|\\-$' }", '"a/${" "-"', '"b"'],
  ["S: { type: string, pattern: '^\\p{Lu}' }", '"Été"', '"p{Lu}"'],
  ["S: { type: string, not: { enum: [a, b] } }", '"c"', '"a" 1'],
  ["S: { type: array, items: { type: integer } }", "[] [1]", '["a"] {}'],
  [
    "S: { type: array, minItems: 1, maxItems: 2, uniqueItems: true }",
    "[9007199254740992,9007199254740993]",
    "[] [1,1.0] [1,2,3]",
  ],
  ["S: { type: array, prefixItems: [{ const: 1 }, { const: 2 }], items: false }", "[] [1] [1,2]", "[2] [1,2,3]"],
  ["S: { type: array, items: [{ const: 1 }], minItems: 1 }", "[1,5]", "[] [5]", "3.0.3"],
  ["S: { type: array, contains: { const: 1 } }", "[2,1]", "[2]"],
  ["S: { type: object }", '{} {"a":1}', "[] null"],
  [
    "S: { type: object, additionalProperties: { type: integer }, maxProperties: 1 }",
    '{} {"a":1}',
    '{"a":"b"} {"a":1,"b":2}',
  ],
  ["S: { patternProperties: { ^a: { type: integer } }, additionalProperties: false }", '{"ab":1}', '{"b":1} {"a":"b"}'],
  ["S: { type: object, propertyNames: { enum: [a] } }", '{"a":1}', '{"b":1}'],
  [`S: { ${A}, additionalProperties: true }`, '{"a":1,"z":1}', '{"z":1}'],
  [
    `S: { allOf: [#A, { ${B} }], unevaluatedProperties: false }, A: { ${A} }`,
    '{"a":1,"b":""}',
    '{"a":1} {"a":1,"b":"","c":1}',
  ],
  [`S: { allOf: [#A, { properties: { a: { minimum: 5 } } }] }, A: { ${A} }`, '{"a":5}', '{"a":4} {"a":5.5}'],
  [`S: { ${A}, oneOf: [{ ${B} }, #C] }, C: { required: [c] }`, '{"a":1,"b":""} {"a":1,"c":1}', '{"a":1} {"b":""}'],
  ["S: { anyOf: [{ type: integer }, { type: 'null' }] }", "1 null", '"a"'],
  [
    "S: { required: [p, id], properties: { p: { writeOnly: true }, id: { readOnly: true } } }",
    '{"id":1}',
    '{} {"id":1,"p":1}',
  ],
  [
    "S: { type: object, properties: { next: #S, constructor: { const: 1 } } }",
    '{} {"next":{"next":{}}}',
    '{"next":{"next":1}}',
  ],
  [
    `S: { type: object, properties: { in: { allOf: [#S, { ${A} }] } } }`,
    '{"in":{"a":1,"in":{"a":2}}}',
    '{"in":{"a":1,"in":{}}}',
  ],
  [
    `S: { required: [k], oneOf: [#X, #Y] }, X: { allOf: [#S, { ${A} }] }, Y: { allOf: [#S, { ${B} }] }`,
    '{"k":1,"a":1}',
    '{"a":1} {"k":1}',
  ],
  ["S: { allOf: [#T], type: string }, T: { allOf: [#S], minLength: 1 }", '"a"', '""'],
];

for (const [schemas, good, bad, version] of EXACT) {
  test(schemas, () => {
    const schema = schemaIn(schemas, version);
    const { accepts, untranslated, shapes } = written(schema);
    expect(untranslated).to.eql([]);
    for (const json of good.split(" "))
      expect([accepts(json), conforms(schema, json)], json + shapes.S).to.eql([true, true]);
    for (const json of bad.split(" "))
      expect([accepts(json), conforms(schema, json)], json + shapes.S).to.eql([false, false]);
  });
}

// The keyword that is listed, a value that both accept, and one that only the validator rejects.
const UNTRANSLATED = [
  ["S: { type: number, multipleOf: 0.01 }", "multipleOf", "19.99", "19.999"],
  [`S: { ${A}, additionalProperties: { type: string } }`, "additionalProperties", '{"a":1,"b":""}', '{"a":1,"b":1}'],
  [`S: { ${A}, if: { properties: { a: { const: 1 } } }, then: { ${B} } }`, "if", '{"a":1,"b":""}', '{"a":1}'],
  ["S: { properties: { a: {}, b: {} }, dependentRequired: { a: [b] } }", "dependentRequired", '{"b":1}', '{"a":1}'],
  ["S: { properties: { a: {}, b: {} }, not: { required: [a, b] } }", "not", '{"b":1}', '{"a":1,"b":1}'],
  [
    "S: { properties: { a: {}, b: {} }, oneOf: [{ required: [a] }, { required: [b] }] }",
    "oneOf",
    '{"b":1}',
    '{"a":1,"b":1}',
  ],
  ["S: { oneOf: [{ type: integer }, { type: number }] }", "oneOf", "1.5", "1"],
  ["S: { type: array, prefixItems: [{}], items: { const: 1 } }", "items", "[0,1]", "[0,2]"],
];

for (const [schemas, keyword, good, bad] of UNTRANSLATED) {
  test(`${keyword} is listed in ${schemas}`, () => {
    const schema = schemaIn(schemas);
    const { accepts, untranslated } = written(schema);
    expect(untranslated).to.eql([keyword]);
    expect([accepts(good), conforms(schema, good), conforms(schema, bad)]).to.eql([true, true, false]);
  });
}

test("a schema that makes no sense is listed, and its template is still one", () => {
  for (const schemas of [
    "S: { type: integer, minimum: 2, maximum: 1 }",
    "S: { allOf: [{ type: string }, { type: integer }] }",
    "S: { pattern: '(?i' }",
  ]) {
    const { accepts, untranslated } = written(schemaIn(schemas));
    expect(untranslated, schemas).to.have.length(1);
    expect(accepts("1") || accepts('"a"')).to.equal(true);
  }
});

test("objects are closed once allOf is merged, and --open opens those that do not forbid it", () => {
  const schema = schemaIn(`S: { allOf: [#A, { ${B} }] }, A: { ${A} }`);
  const extra = '{"a":1,"b":"","c":1}';
  expect(written(schema).shapes.S).to.equal("{ ...A, b: Wildcard(String) }\n");
  expect([written(schema).accepts(extra), written(schema, true).accepts(extra), conforms(schema, extra)]).to.eql([
    false,
    true,
    true,
  ]);
  expect(written(schemaIn(`S: { ${A}, additionalProperties: false }`), true).accepts('{"a":1,"c":1}')).to.equal(false);
});

test("a discriminator is listed unless each choice states its value", () => {
  const untranslatedWith = (tag) =>
    written(
      schemaIn(
        `S: { oneOf: [#A], discriminator: { propertyName: k } }, A: { required: [k], properties: { k: ${tag} } }`,
      ),
    ).untranslated;
  expect([untranslatedWith("{ type: string }"), untranslatedWith("{ const: A }")]).to.eql([["discriminator"], []]);
  expect(written(schemaIn(`S: { ${A}, discriminator: { propertyName: a } }`)).untranslated).to.eql(["discriminator"]);
});

test("a discriminator says which branch a value is held to", () => {
  const schema = schemaIn(
    `S: { oneOf: [#A, #B], discriminator: { propertyName: k, mapping: { one: A } } }, A: { ${A} }, B: { ${B} }`,
  );
  expect(
    ['{"k":"one","a":1,"b":""}', '{"k":"B","b":""}', '{"k":"one","b":""}'].map((json) => conforms(schema, json)),
  ).to.eql([true, true, false]);
});

test("a pattern that cannot be read fails only the values that reach it", () => {
  const schema = schemaIn("S: { properties: { a: { pattern: '(?i' } } }");
  expect(conforms(schema, "{}")).to.equal(true);
  expect(() => conforms(schema, '{"a":""}')).to.throw(/^api.yaml:2:\d+: JavaScript cannot read this pattern/);
});

test("schemas that multiply when they are merged are refused", () => {
  const choices = Array.from({ length: 30 }, (_, at) => `{ anyOf: [{ required: [a${at}] }, { required: [b${at}] }] }`);
  const write = (count) => () =>
    new TemplateWriter(false).templateOf(new MergedSchema([schemaIn(`S: { allOf: [${choices.slice(0, count)}] }`)]));
  expect(write(30)).to.throw(/^api.yaml:2:12: .* multiply/);
  expect(write(4)).not.to.throw();
});
