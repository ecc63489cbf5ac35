import { test } from "node:test";
import { expect } from "chai";
import { formatDifferences, JsonError, match, parseJson, TemplateError } from "cucumber-contracts";
import deepDiff from "deep-diff";
import fc from "fast-check";
import JSON5 from "json5";
import { asTemplate, holds, key, mutated, scalar, treeOf, value } from "../helpers/arbitraries.mjs";

const isContainer = (data) => typeof data === "object" && data !== null;
const plain = (data) => JSON.parse(JSON.stringify(data));

function placesIn(data, segments = []) {
  const entries = Array.isArray(data) ? [...data.entries()] : isContainer(data) ? Object.entries(data) : [];
  return [{ segments, data }, ...entries.flatMap(([name, item]) => placesIn(item, [...segments, name]))];
}

function replaced(data, [first, ...rest], replacement) {
  if (first === undefined) return replacement;
  if (Array.isArray(data)) return data.with(first, replaced(data[first], rest, replacement));
  return { ...data, [first]: replaced(data[first], rest, replacement) };
}

test("any value matches its own printed form", () => {
  holds([value], (data) => match(asTemplate(data), parseJson(JSON.stringify(data))).ok);
});

test("any single mutation fails, once, at its own path", () => {
  holds([value, fc.nat(), fc.nat(2), fc.nat()], (original, place, way, choice) => {
    const places = placesIn(original);
    const { segments, data } = places[place % places.length];
    const names = isContainer(data) ? Object.keys(data) : [];
    const isList = Array.isArray(data);
    let mutation = { kind: "changed", below: [], result: "mutation" };
    if (way === 1 && isContainer(data)) {
      const at = isList ? choice % (names.length + 1) : "mutation";
      const result = isList ? data.toSpliced(at, 0, "mutation") : { ...data, mutation: 1 };
      mutation = { kind: "extra", below: [at], result };
    } else if (way === 2 && names.length > 0) {
      let at = choice % names.length;
      // Of equal neighbours, nobody can tell which one went.
      while (isList && at + 1 < names.length && match(asTemplate(data[at]), data[at + 1]).ok) at++;
      const result = isList ? data.toSpliced(at, 1) : Object.fromEntries(Object.entries(data).toSpliced(at, 1));
      mutation = { kind: "missing", below: [isList ? at : names[at]], result };
    }
    const { differences } = match(asTemplate(original), replaced(original, segments, mutation.result));
    expect(differences.map((each) => [each.kind, each.segments])).to.eql([
      [mutation.kind, [...segments, ...mutation.below]],
    ]);
  });
});

const blank = fc.constantFrom("", " ", "\n", "\r\n\t", "\u00a0", "\ufeff", "/* a */", "// b\n", "/***/");
const spaced = (token) => fc.tuple(blank, token, blank).map((parts) => parts.join(""));
const json5String = fc
  .tuple(
    fc.constantFrom('"', "'"),
    fc.array(
      fc.constantFrom(
        "a",
        "é",
        "$",
        "/",
        "\\n",
        "\\0 ",
        "\\x41",
        "\\u00e9",
        "\\'",
        '\\"',
        "\\\\",
        "\\\n",
        "\\\r\n",
        "\\q",
      ),
    ),
  )
  .map(([quote, parts]) => quote + parts.join("") + quote);
const json5Number = fc.stringMatching(
  /^[+-]?(0x[0-9a-fA-F]{1,6}|((0|[1-9]\d{0,5})(\.\d{0,4})?|\.\d{1,4})([eE][+-]?\d{1,2})?)$/,
);
const json5Key = fc.oneof(json5String, fc.constantFrom("a", "$b", "_1", "ünï", "null", "Wildcard", "\\u0063"));
const { json5 } = fc.letrec((tie) => {
  const list = (open, entry, close) =>
    fc
      .tuple(fc.array(entry, { maxLength: 3 }), fc.boolean())
      .map(([entries, comma]) => open + entries.join() + (comma && entries.length ? "," : "") + close);
  const field = fc.tuple(spaced(json5Key), tie("json5")).map((parts) => parts.join(":"));
  const leaf = fc.oneof(fc.constantFrom("null", "true", "false"), json5Number, json5String);
  return { json5: spaced(fc.oneof({ maxDepth: 3 }, leaf, list("[", tie("json5"), "]"), list("{", field, "}"))) };
});

test("the parser agrees with the json5 package, except that it refuses a repeated key", () => {
  holds(
    [json5],
    (text) => {
      try {
        expect(match(text, JSON5.parse(text)).differences).to.eql([]);
      } catch (error) {
        if (!(error instanceof TemplateError && error.message.includes("appears twice"))) throw error;
      }
    },
    1000,
  );
});

const jsonText = fc.tuple(value, fc.nat(2)).map(([data, indent]) => JSON.stringify(data, null, indent));
const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,24})(\.0{0,8}\d{1,20})?([eE][+-]?\d{1,3})?$/);

test("parseJson agrees with JSON.parse wherever no digit is lost", () => {
  holds([jsonText], (text) => void expect(parseJson(text)).to.eql(JSON.parse(text)));
});

test("parseJson keeps the digits of every number", () => {
  holds([fc.array(digits)], (numbers) => {
    const spelled = parseJson(`{"n":[${numbers}],"s":"${numbers}"}`);
    expect(spelled.n.map((number) => (Object.is(number, -0) ? "-0" : String(number)))).to.eql(numbers);
    expect(spelled.s).to.equal(numbers.join());
  });
});

test("verdicts agree with deep-diff on templates without matchers", () => {
  const small = treeOf(fc.constantFrom(null, 0, 1, "", "1"), fc.constantFrom("a", "b"));
  const nearby = fc.tuple(small, small, fc.nat()).map(([data, part, place]) => {
    const places = placesIn(data);
    return [data, replaced(data, places[place % places.length].segments, part)];
  });
  holds([nearby], ([left, right]) => match(asTemplate(left), right).ok === !deepDiff.diff(left, right), 1000);
});

const ITEMS = { 1: [1], 2: [2], Wildcard: [1, 2, 3], "OneOf(1, 3)": [1, 3], "Not(1)": [2, 3] };
const items = (...more) => fc.array(fc.constantFrom(...Object.keys(ITEMS), ...more), { maxLength: 6 });
const values = fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 6 });

test("gaps agree with a brute-force search", () => {
  const fits = ([item, ...rest], list) => {
    if (item === undefined) return list.length === 0;
    if (item in ITEMS) return ITEMS[item].includes(list[0]) && fits(rest, list.slice(1));
    return [...list, 0].some((_, taken) => (taken > 0 || item === "...") && fits(rest, list.slice(taken)));
  };
  holds(
    [items("...", "...", "<any>"), values],
    (pattern, list) => match(`[${pattern}]`, list).ok === fits(pattern, list),
    2000,
  );
});

test("Unordered agrees with a brute-force search", () => {
  const fits = ([item, ...rest], list, open) =>
    item === undefined
      ? open || list.length === 0
      : list.some((each, index) => ITEMS[item].includes(each) && fits(rest, list.toSpliced(index, 1), open));
  holds(
    [items(), values, fc.boolean()],
    (pattern, list, open) =>
      match(`Unordered([${[...pattern, open ? "..." : ""]}])`, list).ok === fits(pattern, list, open),
    2000,
  );
});

const { template } = fc.letrec((tie) => {
  const inner = tie("template");
  const many = (entry) => fc.array(entry, { minLength: 1, maxLength: 3 });
  const fill = (pattern, arbitrary) => arbitrary.map((part) => pattern.replace("T", () => part));
  const field = fc.oneof(inner, fill("Optional(T)", inner), fc.constant("Absent"));
  return {
    template: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        "1",
        '"a"',
        "null",
        "Wildcard",
        "Wildcard(Integer, { min: 1 })",
        "/a/",
        "Near(1, 1)",
        'Text("a...")',
        "${x}",
        "Wildcard(Pair)",
      ),
      ...[
        "Nullable(T)",
        "Not(T)",
        "Json(T)",
        "Each(T)",
        'Each(T, { uniqueBy: "a", sortedBy: "$" })',
        "EachValue(T, { keys: /a/ })",
      ].map((form) => fill(form, inner)),
      ...["OneOf(T)", "AllOf(T)"].map((form) => fill(form, many(inner))),
      ...["[T]", "Unordered([T])"].map((form) => fill(form, many(fc.oneof(inner, fc.constant("..."))))),
      fc
        .tuple(field, field, fc.constantFrom("", "...", "<any>: <any>"))
        .map(([a, b, gap]) => `{ a: ${a}, b: ${b}, ${gap} }`),
    ),
  };
});
const OPTIONS = { variables: { x: [1] }, shapes: { Pair: "{ a: 1, b: Optional(Wildcard(Pair)) }" } };
const body = treeOf(fc.constantFrom(null, 0, 1, "a", "[1]"), fc.constantFrom("a", "b", "c"));

test("ok is false exactly when there are differences, which always print, and Not rejects all that matches", () => {
  holds(
    [template, body],
    (source, data) => {
      const { ok, differences } = match(source, data, OPTIONS);
      expect(differences.length === 0).to.equal(ok);
      expect(formatDifferences(differences, { actual: data }) === "").to.equal(ok);
      expect(formatDifferences(differences) === "").to.equal(ok);
      const negations = [`Not(${source})`, `Not(Not(${source}))`].map((text) => match(text, data, OPTIONS).ok);
      expect(negations).not.to.eql([true, true]);
      if (!source.includes("Not(") && ok) expect(negations).to.eql([false, true]);
      if (!/[{[]|Not\(|Json/.test(source) && [null, 0, 1, "a"].includes(data)) expect(negations).to.eql([!ok, ok]);
    },
    3000,
  );
});

test("a damaged template gives a TemplateError or a verdict", () => {
  const pieces = [..."{}[](),:'\"/\\<>.$", "...", "${", "/*", "//", "=>", "Each(", "Save('a')", "1e999", "\\u"];
  holds(
    [mutated(fc.oneof(template, json5), pieces), body],
    (source, data) => {
      try {
        expect(match(source, data, OPTIONS).ok).to.be.a("boolean");
      } catch (error) {
        if (!(error instanceof TemplateError && error.line > 0 && error.column > 0)) throw error;
      }
    },
    4000,
  );
});

test("damaged JSON is refused with a JsonError whenever JSON.parse refuses it", () => {
  const pieces = [...'{}[],:"\\-+.eE0 ', "1000000000000000", "4.0", "1e999"];
  const numbered = fc
    .tuple(key, digits, scalar)
    .map(([name, number, other]) => `{${JSON.stringify(name)}:[${number},${JSON.stringify(other)}]}`);
  const outcome = (parse, text, type) => {
    try {
      return { value: parse(text) };
    } catch (error) {
      expect(error).to.be.instanceOf(type);
      return { error };
    }
  };
  const rounded = (data) =>
    plain(
      JSON.parse(
        JSON.stringify(data, function (name, item) {
          return this[name]?.constructor?.name === "ExactNumber" ? Number(this[name].text) : item;
        }),
      ),
    );
  holds(
    [mutated(fc.oneof(jsonText, numbered), pieces)],
    (text) => {
      const theirs = outcome(JSON.parse, text.replace(/^\ufeff/, ""), SyntaxError);
      const ours = outcome(parseJson, text, JsonError);
      if (theirs.error) expect(ours).to.have.property("error");
      else if (ours.error) expect(ours.error.message).to.match(/appears twice|exponent is past the limit/);
      else expect(rounded(ours.value)).to.eql(plain(theirs.value));
    },
    4000,
  );
});
