import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import { expect } from "chai";
import { match } from "cucumber-contracts";
import fc from "fast-check";
import { stringify } from "../../../dist/json/print.js";
import { bindTemplate } from "../../../dist/template/bind/binder.js";
import { TYPE_NAMES } from "../../../dist/template/bind/type-names.js";
import { exampleOf } from "../../../dist/template/example/index.js";
import { opened } from "../../../dist/template/ops/open.js";
import { Components } from "../../../dist/tools/openapi/export/components.js";
import { mergeNearCopies } from "../../../dist/tools/openapi/export/merging.js";
import { holds, treeOf } from "../../helpers/arbitraries.mjs";

const shapes = { Tree: "{ a: Optional(Each(Wildcard(Tree), { min: 0 })), b: 1 }" };
const definitions = {
  shape: (shape) => shapes[shape] && { text: shapes[shape], shape },
  wildcard() {},
  names: () => [],
};
const bound = (text) => bindTemplate({ text }, { definitions });

function exported(templates, partial) {
  const components = new Components({ text: (text) => text });
  const schema = mergeNearCopies(
    templates.map((text) => components.schemaOf(partial ? opened(bound(text)) : bound(text))),
  );
  return JSON.parse(stringify({ ...schema, components: { schemas: components.schemas() } }));
}

const SCALARS = [null, true, 0, 1, 1.5, 100000, "", "a", "A", "ab", "😀", "1", "2026-01-05T09:30:00"];
const leaf = fc.constantFrom(
  ...SCALARS.map((value) => JSON.stringify(value)),
  ...TYPE_NAMES.map((type) => `Wildcard(${type})`),
  ...[
    "/^a/",
    "/^a$/i",
    "/^..$/",
    "/^[^b]{2}$/",
    "/\\-|a/",
    "/^\\p{L}$/u",
    "/^.+$/",
    'Text("a...")',
    "Near(1, 0.5)",
    "Wildcard(Tree)",
  ],
  ...[
    "Wildcard(Integer, { min: 1, max: 9 })",
    "Wildcard(String, { minLength: 1, maxLength: 1 })",
    "Wildcard(Array, { maxLength: 1 })",
  ],
  ...['Base64("a")', "Jwt({ a: 1 })", "Wildcard(DateTime, { loose: true })", "{}", "[]"],
);
const FORMS = [
  (a) => `Nullable(${a})`,
  (a) => `Not(${a})`,
  (a) => `Json(${a})`,
  (a) => `Each(${a}, { min: 0, max: 2, uniqueBy: "$" })`,
  (a) => `EachValue(${a}, { keys: OneOf("a", "b") })`,
  (a) => `{ ...Tree, b: ${a} }`,
  (a, b) => `OneOf(${a}, ${b})`,
  (a, b) => `AllOf(${a}, Not(${b}))`,
  (a, b) => `[${a}, ${b}]`,
  (a, b) => `[..., ${a}, ..., ${b}]`,
  (a, b) => `Unordered([${a}, ${b}, ...])`,
  (a, b) => `{ a: ${a}, b: Optional(${b}) }`,
  (a) => `{ a: ${a}, b: Absent, ... }`,
];
const { template } = fc.letrec((tie) => ({
  template: fc.oneof({ maxDepth: 3 }, leaf, {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom(...FORMS), tie("template"), tie("template"))
      .map(([form, ...parts]) => form(...parts)),
  }),
}));

test("every value that a template accepts is valid against its schema, merged with another's or not", () => {
  const ajv = new Ajv({ strict: false, validateFormats: false, code: { optimize: false } });
  const values = fc.array(treeOf(fc.constantFrom(...SCALARS), fc.constantFrom("a", "b", "c")), { minLength: 5 });
  let accepted = 0;
  holds(
    [fc.array(template, { minLength: 1, maxLength: 2 }), values, fc.boolean()],
    (templates, others, partial) => {
      const validate = ajv.compile(exported(templates, partial));
      for (const text of templates) {
        const examples = [0, 1, 2]
          .map((variant) => exampleOf(bound(text), { variant, minimal: variant === 2 }))
          .filter((each) => each !== undefined);
        for (const value of [...examples, ...others, ...SCALARS].filter(
          (each) => match(text, each, { shapes, partial }).ok,
        )) {
          accepted++;
          expect(validate(JSON.parse(stringify(value))), stringify(value)).to.equal(true);
        }
      }
    },
    250,
  );
  expect(accepted).to.be.above(1000);
});

test("a schema keeps what its template says", () => {
  const CASES = {
    7: { type: "integer", examples: [7] },
    'Nullable(OneOf("a", "b"))': { type: ["string", "null"], enum: ["a", "b", null] },
    "Wildcard(UUID)": { type: "string", format: "uuid" },
    "/^a\\/\\d+$/": { type: "string", pattern: "^a/\\d+$" },
    "Near(1, 0.1)": { type: "number", minimum: 0.9, maximum: 1.1 },
    'Not("")': { not: { enum: [""] } },
    "{ $ref: Wildcard }": {
      type: "object",
      patternProperties: { "^\\$ref$": {} },
      required: ["$ref"],
      additionalProperties: false,
    },
    "[1, 2]": { type: "array", items: { type: "integer", examples: [1, 2] } },
    "Each(Wildcard(Tree))": { type: "array", items: { $ref: "#/components/schemas/Tree" }, minItems: 1 },
    '{ a: Save("a"), // why\n b: Optional(Same("a")) }': {
      type: "object",
      properties: { a: { description: "why" }, b: {} },
      required: ["a"],
      additionalProperties: false,
    },
  };
  for (const [text, schema] of Object.entries(CASES))
    expect({ ...exported([text]), components: 0 }, text).to.eql({ ...schema, components: 0 });
});
