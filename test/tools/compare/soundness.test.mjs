import { test } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import { compile } from "../../../dist/template/match/compile.js";
import { isSafe } from "../../../dist/tools/compare/change.js";
import { compareTemplates } from "../../../dist/tools/compare/templates/index.js";
import { holds } from "../../helpers/arbitraries.mjs";
import { treeOf } from "./trees.mjs";

const UUID = "3f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b";
const TEXTS = ["", "a", "b", "ab", "1", "123456", "YQ==", "Yg==", UUID];
const TIMES = ["2026-01-05", "2026-01-05T09:30:00Z", "2026-03-05T09:30:00Z", "2026-01-05 09:30:00Z"];
const SCALARS = [null, true, false, 0, 1, 2, 3, 1.5, 100000, 123456, ...TEXTS, ...TIMES];
const KEYS = ["a", "b", "c"];
const LEAVES = [
  ...[null, true, 1, 2, 1.5, "a", "b", "123456"].map((value) => JSON.stringify(value)),
  ..."Any String Number Integer Boolean Null Array Object UUID Date Timestamp"
    .split(" ")
    .map((type) => `Wildcard(${type})`),
  "Wildcard(Integer, { min: 1, max: 2 })",
  "Wildcard(Integer, { min: 100000 })",
  "Wildcard(Number, { min: 1 })",
  "Wildcard(Number, { max: 2 })",
  "AllOf(Wildcard(Number, { max: 2 }), Not(2))",
  "AllOf(Wildcard(Integer, { min: 1, max: 3 }), Not(1), Not(3))",
  "Wildcard(String, { minLength: 1 })",
  "Wildcard(String, { maxLength: 10 })",
  "Wildcard(Array, { minLength: 1, maxLength: 2 })",
  "Wildcard(/a/, { maxLength: 1 })",
  ...["", ", { loose: true }", ', { min: "2026-01-01" }', ', { min: "2026-02-01" }'].map(
    (rest) => `Wildcard(DateTime${rest})`,
  ),
  "Wildcard(Timestamp, { max: 100001 })",
  "Base64(Wildcard(String))",
  'Base64("a")',
  ...["/a/", "/^a$/", "Near(1, 1)", "Near(1.5, 0.5)", 'Text("a...")', "Not(null)", "[]", "{}"],
  ...Array(5).fill("Wildcard(S)"),
];

/** Each form writes three templates into one. Changing one number of a recipe gives a template that is nearly the same. */
const FORMS = [
  (a) => a,
  (a) => `Nullable(${a})`,
  (a) => `Not(${a})`,
  (a) => `Json(${a})`,
  (a, b) => `OneOf(${a}, ${b})`,
  (a, b, c) => `OneOf(${c}, ${a}, ${b})`,
  (a, b) => `AllOf(${a}, ${b})`,
  (a, b) => `AllOf({ a: ${a}, ... }, { a: Optional(${b}), b: Optional(${b}), ... })`,
  (a, b) => `AllOf(Nullable({ a: ${a} }), { b: Absent, a: ${b}, ... })`,
  (a, b) => `OneOf({ a: ${a} }, { a: ${a}, b: ${b} })`,
  ...["", ", ...", ", <any>: <any>"].flatMap((rest) => [
    (a) => `{ a: ${a}${rest} }`,
    (a) => `{ a: Optional(${a})${rest} }`,
    (a, b) => `{ a: ${a}, b: ${b}${rest} }`,
    (a, b) => `{ a: ${a}, b: Optional(${b})${rest} }`,
    (a) => `{ a: ${a}, b: Absent${rest} }`,
  ]),
  ...["{}", "{ min: 0 }", "{ min: 2, max: 2 }", '{ keys: "a" }', "{ keys: /a|b/, min: 0 }"].map(
    (options) => (a) => `EachValue(${a}, ${options})`,
  ),
  ...["{}", "{ min: 0 }", "{ max: 1 }", "{ min: 2 }", '{ uniqueBy: "$" }', '{ sortedBy: "$" }'].map(
    (options) => (a) => `Each(${a}, ${options})`,
  ),
  ...["A", "A, B", "B, A", "A, B, C", "A, ...", "..., A", "..., A, ...", "A, ..., B", "A, B, ...", "..., A, ..., B"]
    .map((layout) => (a, b, c) => `[${layout.replace(/[ABC]/g, (slot) => ({ A: a, B: b, C: c })[slot])}]`)
    .flatMap((form) => [form, (...parts) => `Unordered(${form(...parts)})`]),
];

function written(recipe, at = 0) {
  const number = recipe[at];
  if (at >= 4 || (at > 0 && number % 2 === 0)) return LEAVES[(number >> 1) % LEAVES.length];
  return FORMS[(number >> 1) % FORMS.length](...[1, 2, 3].map((child) => written(recipe, at * 3 + child)));
}

/** The first 13 numbers write the template, and the rest its recursive shape. */
function treeFrom(recipe) {
  const text = written(recipe);
  const shape = `{ a: ${written(recipe.slice(13), 1)}, b: Optional(Wildcard(S)) }`;
  return { text: `${text} with S = ${shape}`, tree: treeOf(text, { S: shape }) };
}

/** A value that the node is likely to accept. The matcher has the last word. */
function sample(node, pick, depth = 0) {
  const some = (item) => Array.from({ length: pick([0, 1, 2, 3]) }, item);
  const any = () => pick([pick(SCALARS), pick(SCALARS), [], [pick(SCALARS)], {}, { [pick(KEYS)]: pick(SCALARS) }]);
  const of = (child) => sample(child, pick, depth + 1);
  if (depth > 9) return any();
  if (node.kind === "shape") return of(node.body.node);
  if (node.kind === "nullable") return pick([true, false]) ? null : of(node.inner);
  if (node.kind === "json") return JSON.stringify(of(node.inner));
  if (node.branches) return of(pick(node.branches));
  if (node.kind === "each") return some(() => of(node.inner));
  if (node.kind === "eachValue") return Object.fromEntries(some(() => [pick(KEYS), of(node.inner)]));
  if (node.kind === "object") {
    const fields = node.fields.filter(
      ({ presence }) => presence === "required" || (presence === "optional" && pick([0, 1])),
    );
    const others = node.others === "none" ? [] : some(() => [pick(KEYS), any()]);
    return Object.fromEntries([...others, ...fields.map((field) => [field.key, of(field.node)])]);
  }
  if (node.items) {
    const gap = (index) => (node.open || node.gaps?.includes(index) ? some(any).slice(1) : []);
    const items = [...node.items.flatMap((item, index) => [...gap(index), of(item)]), ...gap(node.items.length)];
    return node.kind === "unordered" && pick([0, 1]) ? items.reverse() : items;
  }
  const { accepts } = compile(node);
  return pick([...SCALARS, ...Array.from({ length: 6 }, any)].filter((value) => accepts(value))) ?? null;
}

const number = fc.noBias(fc.nat(9999));
const recipe = fc.array(number, { minLength: 26, maxLength: 26 });
const place = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(6), fc.integer({ min: 14, max: 19 }));
const edits = fc.array(fc.tuple(place, number), { minLength: 1, maxLength: 2 });

test("a change is safe only if the old template accepts every body that the new one does, added fields aside", (t) => {
  const tried = { pairs: 0, safe: 0, bodies: 0 };
  const isSound = (old, changed, seed) => {
    const [before, after] = [old, changed.reduce((next, [at, value]) => next.with(at, value), old)].map(treeFrom);
    tried.pairs++;
    const changes = compareTemplates(before.tree, after.tree);
    if (before.text === after.text || !isSafe(changes)) return;
    tried.safe++;
    let state = seed + 1;
    const pick = (choices) => {
      state = (state * 48271) % 2147483647;
      return choices[state % choices.length];
    };
    const [strict, lenient, next] = [compile(before.tree), compile(before.tree, true), compile(after.tree)];
    for (let round = 0; round < 30; round++) {
      const body = sample(after.tree, pick);
      if (!next.accepts(body)) continue;
      tried.bodies++;
      const isAccepted = strict.accepts(body) || lenient.accepts(body);
      if (!isAccepted) expect.fail(`${before.text}\nrefuses ${JSON.stringify(body)}, unlike\n${after.text}`);
    }
  };
  holds([recipe, edits, number], isSound, 6000);
  t.diagnostic(JSON.stringify(tried));
  expect(tried.safe).to.be.above(tried.pairs / 20);
  expect(tried.bodies).to.be.above(tried.safe * 10);
});

test("a template does not differ from itself", () => {
  holds([recipe], (each) => void expect(compareTemplates(treeFrom(each).tree, treeFrom(each).tree)).to.eql([]), 1000);
});
