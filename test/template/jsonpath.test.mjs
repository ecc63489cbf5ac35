import { test } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import { jsonpath } from "json-p3";
import { parseJson } from "../../dist/json/parse.js";
import { stringify } from "../../dist/json/print.js";
import { parseQuery, select } from "../../dist/json/query.js";

const matches = (path, text) => stringify(select(parseQuery(path), parseJson(text)));

test("filters give the right matches", () => {
  for (const [path, body, expected] of [
    ["t[?@.m[?@ == $.x]].n", '{"x":8,"t":[{"n":1,"m":[7]},{"n":2,"m":[8]}]}', "[2]"],
    ["[?@ > 0.5]", "[0.25,0.5,0.75]", "[0.75]"],
    ["[?@ == 0.0 || @ == -0.05 || @ == 0.5e1]", "[0,-0.05,5,1]", "[0,-0.05,5]"],
    ["[?@ == '0.5']", '["0.5",0.5]', '["0.5"]'],
    ["[?@ > 0.10000000000000000001]", "[0.1,0.10000000000000000002]", "[0.10000000000000000002]"],
    ["[?match(@, '^a')]", '["a","ab"]', '["a"]'],
    ["[?match(@, '\\\\d\\\\-.')]", '["1-a","1-\\n",1]', '["1-a"]'],
    ["[?search(@, '1')]", '["21",21]', '["21"]'],
    ["[?length(@) == 1]", '["😀",[1],{"a":1},1.0,"ab"]', '["😀",[1],{"a":1}]'],
    ["$..text", '{"a":1.0}', "[]"],
  ]) {
    expect(matches(path, body), path).to.equal(expected);
  }
});

test("a pattern that cannot be read is an error", () => {
  expect(() => parseQuery("[?search(@, '(?i)a')]")).to.throw('search() cannot read the pattern "(?i)a"');
  expect(() => matches("[?match(@.a, @.b)]", '[{"a":"x","b":"("}]')).to.throw("cannot read the pattern");
});

test("paths find the same places as json-p3 does, where that is sound", () => {
  const key = fc.constantFrom("a", "b");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(1, 2, "a", "b", null, true),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value"), { noNullPrototype: true }),
    ),
  }));
  const selector = fc.constantFrom(
    ...["'a'", "'b',0", "*", "-1", "1:", "::-1", "?@.a", "?!@.b", "?@ > 1", "?@ <= 'a'", "?@.a == @.b", "?@ != $.a"],
    ...["?@.a && @.b || @ == null", "?count(@..*) > 1", "?value(@.*) == true", "?@[?@ == 1]", "?length(@) >= 2"],
  );
  const leg = fc.tuple(fc.constantFrom("", ".."), selector).map(([dots, inside]) => `${dots}[${inside}]`);
  const agree = (body, legs) => {
    const path = `$${legs.join("")}`;
    expect(parseQuery(path).locate(body), path).to.eql(jsonpath.query(path, body).locations());
  };
  fc.assert(fc.property(value, fc.array(leg, { maxLength: 3 }), agree), { seed: 12, numRuns: 3000 });
});
