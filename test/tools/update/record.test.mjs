import { createHash } from "node:crypto";
import { test } from "node:test";
import { expect } from "chai";
import { match, parseJson } from "cucumber-contracts";
import fc from "fast-check";
import { bindTemplate } from "../../../dist/template/bind/binder.js";
import { canLoosen } from "../../../dist/template/edit/hint.js";
import { recordText, recordTexts, textFits } from "../../../dist/template/edit/text.js";
import { unknown } from "../../../dist/template/infer/known.js";
import { recordExample } from "../../../dist/template/infer/recorder.js";
import { runTemplate } from "../../../dist/template/match/run.js";
import { holds, treeOf } from "../../helpers/arbitraries.mjs";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { POLICY, revised, sampleOf, told } from "../../helpers/revising.mjs";

const recorded = (body) => recordExample(body, POLICY);
const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const bytes = (seed, length) => createHash("sha512").update(`${seed}`).digest().subarray(0, length);
const spelled = (seed, length, letters) =>
  Array.from(bytes(seed, length), (byte) => letters[byte % letters.length]).join("");
const [DIGITS, LOWER, UPPER] = ["0123456789", "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const BASE32 = `${UPPER}234567`;
const epoch = (seed) => 1797905728 + seed * 977;

// Each makes one value of its kind from a seed, and names a value that is not of it.
const KINDS = {
  "a long numeric id": [(seed) => `${bytes(seed, 8).readBigUInt64BE()}`, "7"],
  "a hash": [(seed) => bytes(seed, 20).toString("hex"), "abc"],
  "a revision": [(seed) => `${seed + 1}-${bytes(seed, 16).toString("hex")}`, "80a05ee741d3737c9cbe3aa1c535eedc"],
  "a base32 id": [(seed) => spelled(seed, 26, BASE32), "ADMIN"],
  "a base32 id in groups": [(seed) => range(8, (group) => spelled(`${seed}.${group}`, 7, BASE32)).join("-"), "A-B"],
  "a base36 id": [(seed) => spelled(seed, 25, DIGITS + LOWER), "ada"],
  base64: [(seed) => bytes(seed, 32).toString("base64"), "YWRh"],
  "base64 for addresses": [(seed) => bytes(seed, 16).toString("base64url"), "ada"],
  "an id with a prefix": [(seed) => `cus_${spelled(seed, 24, DIGITS + LOWER + UPPER)}`, `sub_${"a1B".repeat(8)}`],
  "a digest with its name": [(seed) => `sha256:${bytes(seed, 32).toString("hex")}`, `md5:${"a1".repeat(32)}`],
  "an epoch time as a float": [(seed) => epoch(seed) + 0.318, "1797905728"],
  "an epoch time as a string": [(seed) => `${epoch(seed)}418`, 1797905718418],
  "an address with a port": [(seed) => `http://127.0.0.1:${43507 + seed}`, "http://127.0.0.1"],
  "a gauge": [(seed) => (7302073 + seed * 10) / 1e9, "0.007"],
  "an id within a text": [(seed) => `Job ${bytes(seed, 12).toString("hex")} was queued`, "Job 1 was refused"],
  "an id as a key": [(seed) => ({ [bytes(seed, 12).toString("hex")]: { up: true } }), { other: { up: true } }],
};

for (const [kind, [make, other]] of Object.entries(KINDS)) {
  test(`one sight of ${kind} is nearly always enough to accept the next, and no other value`, () => {
    const templates = range(100, (seed) => recorded({ a: make(seed) }));
    const misses = templates.filter((template, seed) => !match(template, { a: make(seed + 1) }).ok);
    expect(misses.length, misses.join("\n")).to.be.below(5);
    expect(templates.filter((template) => match(template, { a: other }).ok)).to.eql([]);
  });
}

test("steady values are recorded as they are", () => {
  const body = {
    ...{ id: 42, sku: "SKU-12345", key: "Zm9v", userId: "user-42", ref: "refs/heads/main", version: "2.42.0+ds-5" },
    ...{ limit: 1073741824, largest: 9007199254740991, round: 2000000000, price: 19.99, lat: 51.5073509, port: 443 },
    ...{ phone: "4155552671", isbn: "9780141439518", day: "2020-01-05", database: "db.internal:5432", time: "09:30" },
    ...{ cipher: "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256", path: "/api/v1/namespaces/default/pods", color: "#ff00aa" },
    ...{ name: "XMLHttpRequestEventTarget", metric: "go_memstats_heap_alloc_bytes", type: "application/vnd.api+json" },
    ...{ encoded: "SGVsbG8gdG8gdGhlIHdvcmxk", arch: "x86_64-unknown-linux-gnu", valid: "base64url", paid: 12345678 },
  };
  expect(recorded(body)).not.to.match(/Wildcard|Text\(|\/\^/);
});

test("many settings keep their names, and as many like texts do not", () => {
  const withValues = (...texts) => Object.fromEntries(range(150, (n) => [spelled(n, 9, LOWER), texts[n % 3]]));
  const settings = withValues("true", "60", "warn");
  expect(match(recorded(settings), { ...settings, more: "true" }).ok).to.equal(false);
  expect(recorded(withValues("No", "Try again", "Welcome"))).to.match(/^EachValue/);
});

const users = (...names) =>
  JSON.stringify(names.map((name, id) => ({ id, name, role: id % 2 ? "admin" : "guest", v: 1 })));
const HASH = "80a05ee741d3737c9cbe3aa1c535eedc";
const OTHER_HASH = "511a53da22266e0fb8a7c41ba791da24";

const SAMPLES = {
  "what the scenario knows is a variable": [
    "",
    [
      `{"id":7,"likes":7,"postId":3,"author":{"id":7},"rev":"1-${HASH}","by":{"1-${HASH}":1},"note":"At 1-${HASH}.",
        "self":"http://127.0.0.1:4000/comments/7","host":"127.0.0.1:4000","far":"http://127.0.0.1:40001","n":"123456789012345678"}`,
      {
        path: "/comments/7",
        variables: { commentId: 7, post: { id: 3 }, rev: `1-${HASH}`, big: parseJson("123456789012345678") },
      },
    ],
  ],
  "a short id of something else is no variable": ["", ['{"id":1}', { path: "/users/1", variables: { postId: 1 } }]],
  "a new thing's id, and a link to it": [
    "",
    ['{"id":39,"self":"http://127.0.0.1:4000/comments/39"}', { path: "/comments", newId: "39" }],
  ],
  "only what differed is widened": [
    "",
    '{"n":4,"load":1,"same":4,"state":"idle","word":"a","took":"12ms","list":[1],"set":["a","b"],"rare":1,"maybe":null}',
    '{"n":5,"load":0.5,"same":4,"state":"busy","word":"b","took":"9ms","list":[1,2],"set":["b","a"],"maybe":2}',
    '{"n":4,"load":1,"same":4,"state":"idle","word":"c","took":"7ms","list":[],"set":["a","b"],"maybe":2}',
  ],
  "records in another order are paired by name": [
    "",
    '[{"name":"a","n":1},{"name":"b","n":5}]',
    '[{"name":"b","n":5},{"name":"a","n":2}]',
  ],
  "a steady list is written out": ["", users("a", "b", "c", "d"), users("a", "b", "c", "d")],
  "a list whose members come and go keeps what they share": ["", users("a", "b", "c", "d"), users("b", "c", "d", "e")],
  "an id that follows a variable from sample to sample": [
    "",
    ['{"owner":{"id":1},"count":1}', { variables: { first: 1 } }],
    ['{"owner":{"id":2},"count":2}', { variables: { first: 2 } }],
  ],
  "a written template is widened where its samples differ": [
    '{ id: ${id}, "${id}": 1, n: 4, same: 1, set: ["a", "b"], list: [{ a: Wildcard(Integer, { min: 1 }) }], rare: 1 }',
    '{"id":7,"7":1,"n":4,"same":1,"set":["a","b"],"list":[{"a":1}],"rare":1}',
    ['{"id":8,"8":1,"n":5,"same":1,"set":["b","a"],"list":[{"a":1},{"a":2}],"new":1}', { variables: { id: 8 } }],
  ],
  "a large map of like values": [
    "",
    JSON.stringify(Object.fromEntries(range(169, (n) => [spelled(n, 9, LOWER), [{ help: `${n}!`, unit: "" }]]))),
  ],
  "a list of several types of record keeps the fields of each": [
    "",
    JSON.stringify(range(6, (id) => (id % 2 ? { type: "tab", id, label: "Shop" } : { type: "note", id, text: "Hi" }))),
  ],
  "ids keep their form where only one is a variable": [
    "",
    [`["${HASH}"]`, { variables: { job: HASH } }],
    [`["${HASH}","${OTHER_HASH}"]`, { variables: { job: OTHER_HASH } }],
  ],
  "a time is widened whole, however it is written": [
    "",
    '{"a":"12/22/2026, 3:44:01 AM","b":"Up since 3:44:01 AM","c":"2026-01-05 09:30:00+01","d":"2026-01-05 09:30:00"}',
    '{"a":"12/22/2026, 3:44:02 AM","b":"Up since 3:44:02 AM","c":"2026-01-05 09:30:00+01","d":"2026-01-05 09:30:00"}',
  ],
  "generated keys among named ones": ["", `{"total":1,"${HASH}":{"a":1}}`],
  "the same in a written template": ["{ total: 1 }", `{"total":1,"${HASH}":{"a":1}}`],
  "a form for keys is widened for generated keys only": [
    "[EachValue(1, { keys: /^[0-9a-f]{32}$/ }), EachValue(1, { keys: /^[0-9a-f]{32}$/ })]",
    `[{"${HASH.slice(1)}":1},{"name":1}]`,
  ],
  "secrets that differ are not pieced together": [
    "",
    '{"a":"my hunter2 1","token":"abc"}',
    '{"a":"my hunter2 2","token":"abd"}',
  ],
  "a plain update widens two generated values, and replaces any other": [
    `{ rev: "1-${HASH}", at: "http://localhost:43507/x", hash: /^[0-9a-f]{32}$/, n: 4, keys: { "${HASH}": 1 } }`,
    `{"rev":"2-${OTHER_HASH}","at":"http://localhost:36047/x","hash":"${HASH.slice(1)}","n":5,"keys":{"${OTHER_HASH}":1}}`,
  ],
};

const LOOSENED = {
  values: [
    '{ n: 4, gauge: 0, on: true, state: "idle", name: "x1", note: "Took 12 ms on web", link: "${api.url}/a/1", same: 1 }',
    '{"n":5,"gauge":0.5,"on":false,"state":"busy","name":"?","note":"Took 9 ms on web","link":"http://127.0.0.1:4000/a/2","same":1}',
  ],
  "forms, bounds and choices": [
    '{ a: /^1-[0-9a-f]{4}$/, b: Text("Job ... is queued now"), c: Near(1, 0.1), d: OneOf(1, 2), e: OneOf("a", "b"), f: /^a/ }',
    '{"a":"2-abc","b":"Job 7 is running now","c":1.5,"d":3,"e":"c","f":"b"}',
  ],
  "a pattern loses only its length": ["/^[A-Z]{3}$/", '"ABCD"'],
  "a value within the choice that its type names": [
    'Each(OneOf({ type: "tab", n: 1 }, { type: "note", text: "Hi" }))',
    '[{"type":"tab","n":2},{"type":"note","text":"Hi"}]',
  ],
  lists: [
    '{ order: [1, 2], pair: [1, "a"], longer: [ /* ids */ 1, 2], empty: [], shaped: [{ a: Wildcard(UUID) }] }',
    '{"order":[2,1],"pair":[2,"a"],"longer":[1,2,3],"empty":[{"a":1}],"shaped":[]}',
  ],
  "a long list with another member": [users("a", "b", "c", "d"), users("a", "b", "c", "e")],
  "no type is widened, and no field forgiven": [
    '{ a: 1, b: "x", c: Wildcard(Integer), d: Wildcard(UUID), gone: 1, e: Each({ a: 1 }), f: [{ a: 1 }], g: {}, n: 1 }',
    '{"a":"1","b":null,"c":1.5,"d":"x","new":1,"e":[{"a":1},{}],"f":[{"a":1},{"b":1}],"g":{"a":1},"n":2}',
  ],
};

test("what samples and loosening give is golden", () => {
  const entries = (cases, loosen) => Object.entries(cases).map(([title, given]) => [title, told(given, loosen)]);
  expectGolden("command/recorded-samples", sections(entries(SAMPLES, false)));
  expectGolden("command/recorded-loosely", sections(entries(LOOSENED, true)));
});

const words = fc.array(
  fc.constantFrom("a", "Job", "7", "0.5", HASH, " ", "\n", ".", "...", "$", "${id}", '"""', "/", ":41234", "é"),
  { maxLength: 6 },
);
const text = words.map((pieces) => pieces.join(""));
const bodyWith = (...keys) => treeOf(fc.oneof(text, fc.constantFrom(0, 1, 0.5, true, null)), fc.constantFrom(...keys));
const [body, plainBody] = [bodyWith("a", "b", "id", HASH), bodyWith("a", "b", "id")];

test("a template accepts all its samples, and is then left alone", () => {
  holds(
    [fc.option(body), fc.array(body, { minLength: 1, maxLength: 3 })],
    (old, bodies) => {
      const samples = bodies.map((each) => sampleOf(each, { variables: {} }));
      const once = revised(old === null ? "" : recorded(old), samples);
      if (once.left.some((reason) => reason.endsWith("keys rule"))) return;
      expect(once.left, once.text).to.eql([]);
      for (const each of bodies) expect(match(once.text, each).differences, once.text).to.eql([]);
      expect(revised(once.text, samples).text).to.equal(once.text);
    },
    1000,
  );
});

test("a loosened template still accepts the old body, and the new one unless it says why not", () => {
  holds(
    [fc.oneof(fc.tuple(plainBody, plainBody), fc.tuple(text, text), fc.tuple(fc.array(text), fc.array(text)))],
    ([old, next]) => {
      const { text: template, left } = revised(recorded(old), [sampleOf(next, { variables: {} })], true);
      expect(match(template, old).differences, template).to.eql([]);
      expect(match(template, next).ok, `${template} ${left}`).to.equal(left.length === 0);
      expect(left.join()).not.to.include("no safe edit");
    },
    1000,
  );
});

test("a recorded text fits, whatever it holds, and one that would check nothing is not recorded", () => {
  holds([text, text], (old, next) => {
    const [first, fits] = [recordText(old), (written, each) => textFits({ text: written }, each, new Map())];
    if (first === undefined) return;
    expect([fits(first, old), first.includes('"""')], first).to.eql([true, false]);
    const both = recordTexts([unknown(next)], { text: first });
    if (both !== undefined) expect([fits(both, old), fits(both, next)], both).to.eql([true, true]);
  });
  expect([recordText(`No job ${HASH}.\r\n`), recordText(HASH)]).to.eql(["No job ....", undefined]);
});

test("only a failure in generated or counted values suggests --loosen", () => {
  const suggests = (template, actual) =>
    canLoosen(runTemplate(bindTemplate({ text: template, file: "a.feature" }, {}), actual).findings);
  expect([suggests(`{ a: "${HASH}" }`, { a: OTHER_HASH }), suggests("{ count: 4 }", { count: 5 })]).to.eql([
    true,
    true,
  ]);
  for (const actual of [{ a: "none" }, { a: 1797905728 }, { a: OTHER_HASH, b: 1 }]) {
    expect(suggests(`{ a: "${HASH}" }`, actual)).to.equal(false);
  }
});
