import { test } from "node:test";
import { expect } from "chai";
import { readYaml } from "../../dist/data/yaml.js";
import { stringify } from "../../dist/json/print.js";

const fail = (offset, problem) => {
  throw new Error(`${offset}: ${problem}`);
};
const read = (text, options) => stringify(readYaml(text, { fail, ...options }).value);

test("numbers keep their digits, and a map's own keys win over merged ones", () => {
  const text = "a: &a { n: 9007199254740993, x: 1.10 }\nb: { x: 2, <<: *a }";
  for (const strict of [true, false])
    expect(read(text, { strict })).to.equal('{"a":{"n":9007199254740993,"x":1.10},"b":{"x":2,"n":9007199254740993}}');
});

test("what JSON cannot hold is text, or with strict an error at its place", () => {
  expect(read("a: .inf\nb: !foo bar")).to.equal('{"a":".inf","b":"bar"}');
  expect(() => read("a: .inf", { strict: true })).to.throw("3: JSON cannot hold .inf");
  expect(() => read("a: !foo bar", { strict: true })).to.throw("3: Unresolved tag");
  expect(() => read('1: a\n"1": b', { strict: true })).to.throw("appears twice");
});

test("an anchor can be used many times, but not to multiply the data without bound", () => {
  expect(read(`a: &a [1]\nb: [${Array(500).fill("*a")}]`, { strict: true })).to.include("[1],[1]");
  const levels = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`);
  expect(() => read(["k0: &k0 x", ...levels].join("\n"))).to.throw("past the limit of 20 MB");
});
