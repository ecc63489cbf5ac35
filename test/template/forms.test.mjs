import { test } from "node:test";
import { expect } from "chai";
import { ExactNumber, JsonError, match, parseJson, parseTemplate } from "cucumber-contracts";

const OPTIONS = {
  variables: {
    "n-1": "hyphen",
    at: "2026-01-31T23:30:00.123456+01:00",
    day: "2024-01-31",
    old: { a: 1 },
    got: { headers: { etag: "x" } },
    n: 7,
    code: "007",
    dots: "a...b",
    order: { items: [{ sku: "A" }] },
    nothing: null,
    big: 2n ** 64n,
  },
  shapes: {
    Same: "{ owner: Same('id') }",
    Odd: "{ next: Optional(Not(Wildcard(Odd))), n: 1 }",
    Pet: "{ name: Wildcard(String), age: 1 }",
    Tree: "{ kids: Each(Wildcard(Tree), { min: 0 }) }",
  },
};

// A template, the JSON texts that it accepts, and those that it rejects. A bar parts the texts.
const FORMS = String.raw`
30                                             ✓ 30 | 30.0 | 3e1 | 300E-1                ✗ "30" | 30.000000000000000001 | 31
0                                              ✓ -0 | 0.0 | 0e9                          ✗ 1e-400 | false | null | ""
1e400                                          ✓ 10e399                                  ✗ 1e401
[0x10, +1, .5, 5.]                             ✓ [16,1,0.5,5]                            ✗ [10,1,0.5,5]
"é"                                            ✓ "\u00e9"                                ✗ "e\u0301" | "É"
"Wildcard(String)"                             ✓ "Wildcard(String)"                      ✗ "a"
{}                                             ✓ {}                                      ✗ [] | null | {"":1} | {"__proto__":{}}
{ __proto__: 1, constructor: Absent }          ✓ {"__proto__":1}                         ✗ {} | {"__proto__":1,"constructor":1}
{ toString: Wildcard }                         ✓ {"toString":null}                       ✗ {}
{ text: "1" }                                  ✓ {"text":"1"}                            ✗ 1.0
[]                                             ✓ []                                      ✗ {} | [null] | ""
[Wildcard, Wildcard(), Wildcard(any)]          ✓ [null,0,{}]                             ✗ [1,2]
Wildcard(String)                               ✓ "" | "1"                                ✗ 1 | null | ["a"]
Wildcard(Float)                                ✓ 1 | 1e999 | -0.5                        ✗ "1" | true | null
Wildcard.new(Fixnum)                           ✓ 2.0 | 1e2 | 90071992547409930 | 0.0     ✗ 2.5 | 1e-1 | 9007199254740993.5 | 1e-400 | "2"
Wildcard(Boolean)                              ✓ false                                   ✗ 0 | "true" | null
Wildcard(NilClass)                             ✓ null                                    ✗ false | "null"
Wildcard(Array)                                ✓ []                                      ✗ {} | "[]"
Wildcard(Hash)                                 ✓ {"a":1}                                 ✗ [] | null | 4.0
Wildcard(uuid)                                 ✓ "123E4567-e89b-12d3-a456-426614174000"  ✗ "123e4567e89b12d3a456426614174000" | "123e4567-e89b-12d3-a456-426614174000\n" | 1
Wildcard(Email)                                ✓ "a.b+c@example.com"                     ✗ "a@" | "a b@example.com" | ""
Wildcard(URL)                                  ✓ "https://example.com/a?b#c" | "urn:a:b" ✗ "/a" | "http://a b" | ""
Wildcard(Date)                                 ✓ "2024-02-29"                            ✗ "2023-02-29" | "2024-2-9" | "2024-02-29T00:00:00Z"
Wildcard(Time)                                 ✓ "09:30:00+02:00"                        ✗ "24:00:00Z" | "09:30:00"
Wildcard(DateTime)                             ✓ "2024-02-29T09:30:00.123456Z"           ✗ "2024-02-29T09:30:00" | "2024-02-30T09:30:00Z" | "2024-02-29"
Wildcard(LocalDateTime)                        ✓ "2024-02-29T09:30:00"                   ✗ "2024-02-29T09:30:00Z" | "2024-02-29T09:30:00+01:00"
Wildcard(Duration)                             ✓ "P1DT2H"                                ✗ "P" | "2h"
Wildcard(IPv4)                                 ✓ "10.0.0.1"                              ✗ "10.0.0.256" | "::1"
Wildcard(IPv6)                                 ✓ "::1"                                   ✗ "10.0.0.1" | ":::"
<timestamp>                                    ✓ 170000 | "170000" | 1700000000000000001 ✗ 17000 | "17000" | 170000.5 | -170000 | "170000\n"
/^a.c/i                                        ✓ "ABCD"                                  ✗ "xabc" | ["abc"]
Wildcard(/1/, { maxLength: 2 })                ✓ "21"                                    ✗ 1 | "221"
Wildcard(Integer, { min: 1, max: 9 })          ✓ 1 | 9.0                                 ✗ 0 | 10 | 1.5
Wildcard(Number, { max: 9007199254740992 })    ✓ 9007199254740992                        ✗ 9007199254740993
Wildcard(Number, { min: 0 })                   ✓ -0 | 1e-400                             ✗ -1e-400
Wildcard(String, { minLength: 1, maxLength: 1 }) ✓ "😀"                                  ✗ "" | "ab"
Wildcard(Array, { maxLength: 0 })              ✓ []                                      ✗ [1] | ""
{ a: Optional(1) }                             ✓ {} | {"a":1}                            ✗ {"a":null} | {"b":1}
{ a: Absent, ... }                             ✓ {"b":1}                                 ✗ {"a":null}
{ a: Nullable(1) }                             ✓ {"a":null} | {"a":1}                    ✗ {} | {"a":0}
{ a: Not(null) }                               ✓ {"a":0}                                 ✗ {} | {"a":null}
OneOf(1, { a: 1 }, { b: 1 })                   ✓ 1 | {"b":1}                             ✗ {"a":1,"b":1} | {} | 2
AllOf(/a/, Not(/b/))                           ✓ "ac"                                    ✗ "ab" | "c"
Near(0.3, 0.1)                                 ✓ 0.2 | 0.4                               ✗ 0.40000000000000000001 | "0.3"
Near(9007199254740993, 0)                      ✓ 9007199254740993                        ✗ 9007199254740992
Text("Order ... shipped")                      ✓ "Order 1\n  was shipped" | "Order shipped" ✗ "An Order 1 shipped" | "Order 1 shipped." | 1
Text("a.c (x)")                                ✓ "a.c (x)"                               ✗ "abc x"
Text("ab...ba")                                ✓ "abba"                                  ✗ "aba"
Json({ a: 1 })                                 ✓ "{\"a\":1.0}"                           ✗ {"a":1} | "{a:1}" | "{\"a\":2,\"a\":1}"
Each(1)                                        ✓ [1] | [1,1]                             ✗ [] | [1,2] | {} | 1
Each(1, { min: 0, max: 1 })                    ✓ [] | [1]                                ✗ [1,1] | null
Each(Wildcard, { uniqueBy: "$" })              ✓ [1,"1"] | [9007199254740993,9007199254740992] ✗ [1,1.0] | [{"a":1,"b":2},{"b":2,"a":1}]
Each(Wildcard, { uniqueBy: "id" })             ✓ [{"id":1},{"id":2}]                     ✗ [{"id":1},{"id":1}] | [{"id":1},{}]
Each(Wildcard, { sortedBy: "$" })              ✓ [2,2,10] | ["10","2"] | ["2024-01-01T10:00:00+02:00","2024-01-01T09:00:00Z"] ✗ [10,2] | [1,"2"] | [9007199254740993,9007199254740992]
Each(Wildcard, { sortedBy: "n", order: "desc" }) ✓ [{"n":2},{"n":1}]                     ✗ [{"n":1},{"n":2}] | [{"n":2},{}]
EachValue(1, { keys: /^\d+$/, max: 2 })        ✓ {"7":1}                                 ✗ {} | {"a":1} | {"7":2} | [1] | {"1":1,"2":1,"3":1}
Unordered([Wildcard(Number), 1])               ✓ [1,2] | [2,1]                           ✗ [2,2] | [1] | [1,2,3]
Unordered([1, 1, ...])                         ✓ [1,2,1]                                 ✗ [1,2]
[1, ..., 1]                                    ✓ [1,1] | [1,2,3,1]                       ✗ [1] | [1,1,2]
[..., 1, 2, ...]                               ✓ [1,1,2]                                 ✗ [1,3,2] | [2,1]
[1, <any>]                                     ✓ [1,2] | [1,2,3]                         ✗ [1]
{ a: { b: 1 }, ... }                           ✓ {"a":{"b":1},"c":1}                     ✗ {"a":{"b":1,"c":1}}
{ a: <any>, <any>: <any> }                     ✓ {"a":null,"b":1}                        ✗ {"a":1} | {"b":1,"c":1}
Wildcard(Tree)                                 ✓ {"kids":[{"kids":[]}]}                  ✗ {"kids":[{"kids":[{}]}]}
{ age: 2, ...Pet }                             ✓ {"name":"a","age":2}                    ✗ {"name":"a","age":1} | {"age":2}
{ ...Pet, age: Absent }                        ✓ {"name":"a"}                            ✗ {"name":"a","age":1}
[@{n}, @{code}, @{nothing}]                    ✓ [7,"007",null]                          ✗ ["7","007",null] | [7,7,null]
{ "k@{n}": "@{order.items[0].sku}-$@{n}" }     ✓ {"k7":"A-@{n}"}                         ✗ {"k7":"A-7"}
@{order}                                       ✓ {"items":[{"sku":"A"}]}                 ✗ {"items":[{"sku":"A","b":1}]}
@{big}                                         ✓ 18446744073709551616                    ✗ 18446744073709551617
Text("@{dots}")                                ✓ "a...b"                                 ✗ "a and b"
[Number(@{code}), String(@{n}), Boolean("TRUE")] ✓ [7,"7",true]                          ✗ ["007",7,"TRUE"]
{ :id => 1, :"a-b" => 2 }                      ✓ {"id":1,"a-b":2}                        ✗ {":id":1,"a-b":2}
Wildcard(Time)                                 ✓ "15:59:60-08:00" | "23:59:60.5z" | "00:29:60+00:30" ✗ "23:59:60+01:00" | "22:59:60Z" | "23:58:60Z" | "23:59:60" | "23:59:61Z"
Base64("é?>>~")                                ✓ "w6k/Pj5+" | "w6k_Pj5-" | "w6k/\nPj5+\n" ✗ "w6k/Pj5-" | "w6k/ Pj5+" | "é?>>~" | 1
Base64(Wildcard)                               ✓ "aGk=" | "aGk" | ""                     ✗ "aGk==" | "aGk=aGk=" | "a" | "/w==" | "aGl=" | null
Base64(Json({ a: 1 }))                         ✓ "eyJhIjoxfQ=="                          ✗ "eyJhIjoyfQ==" | "aGk="
Jwt({ sub: 1 })                                ✓ "eyJhbGciOiJub25lIn0.eyJzdWIiOjF9."     ✗ "eyJhbGciOiJub25lIn0.eyJzdWIiOjJ9.x" | "e30.eyJzdWIiOjF9.x" | {"sub":1}
Jwt(Wildcard)                                  ✓ "eyJhbGciOiJub25lIn0.e30.c2ln"          ✗ "eyJhbGciOiJub25lIn0.e30" | "eyJhbGciOiJub25lIn0.W10." | "a.b.c"
Wildcard(DateTime, { loose: true })            ✓ "2026-01-05 09:30:00+01" | "2026-01-05T09:30:00.5-0130" ✗ "2026-01-05 09:30:00" | "2026-02-30 09:30:00Z" | "2026-01-05 09:30:00+25" | "2026-01-05"
Wildcard(DateTime, { min: @{at}, max: @{at} }) ✓ "2026-01-31T22:30:00.1234560Z"          ✗ "2026-01-31T22:30:00.1234561Z" | "2026-01-31T22:30:00.123Z" | 1769898600
Wildcard(DateTime, { max: @{day}, loose: true }) ✓ "2024-01-31 01:00:00+01"                ✗ "2024-01-30 23:00:01-0100"
Wildcard(Date, { min: @{day}, max: @{now} })   ✓ "2024-01-31"                            ✗ "2024-01-30" | "9999-01-01" | "2025-01-01T00:00:00Z"
Wildcard(Timestamp, { min: @{day}, max: 1706659201 }) ✓ 1706659200 | "1706659200500" | 1706659201000000000 ✗ 1706659199999 | 1706659202 | 1e999999 | "2024-01-31"
[@{n + 1}, @{n - 0.1}, @{1 - n}, @{code+n}]    ✓ [8,6.9,-6,14]                           ✗ [8,6.9,-6,"0077"]
[@{big + 1}, "p@{n - 1}", @{n-1}]              ✓ [18446744073709551617,"p6","hyphen"]    ✗ [18446744073709551616,"p6","hyphen"] | [18446744073709551617,"p6",6]
[@{day + 1 month}, @{day - n days}]            ✓ ["2024-02-29","2024-01-24"]             ✗ ["2024-03-02","2024-01-24"]
@{day + 1.5 hours}                             ✓ "2024-01-31T01:30:00Z"                  ✗ "2024-01-31"
@{at + 45 minutes}                             ✓ "2026-02-01T00:15:00.123456+01:00"      ✗ "2026-01-31T23:15:00.123Z"
@{got.headers.ETag}                            ✓ "x"                                     ✗ "X"
{ by: Same("id"), id: Save("id") }             ✓ {"by":7,"id":7.0} | {"by":[{}],"id":[{}]} ✗ {"by":"7","id":7} | {"by":7}
{ id: Optional(Save("id")), by: Not(Same("id")) } ✓ {"id":7,"by":8}                         ✗ {"id":7,"by":7} | {"id":7,"by":"7"} | {"by":7}
Each([Save("id"), Same("id")])                 ✓ [[1,1],[2,2]]                           ✗ [[1,1],[2,1]]
[Each(Save("ids")), Same("ids")]               ✓ [[1,2],[1,2]]                           ✗ [[1,2],1] | [[1,2],[2,1]]
[Save("id"), Each(Wildcard(Same))]             ✓ [1,[{"owner":1},{"owner":1}]]           ✗ [1,[{"owner":1},{"owner":2}]]
[..., [Save("id"), Same("id")], ...]           ✓ [[1,2],[3,3]]                           ✗ [[1,2],[2,1]]
Unordered([Save("id"), Same("id"), ...])       ✓ [1,2,1]                                 ✗ [1,2]
[Save("n", /#(\d+)/, { group: 1 }), Same("n")] ✓ ["order #12","12"]                      ✗ ["order #12","#12"] | ["order","order"]
Each(Wildcard, { sortedBy: "a.b" })            ✓ [{"a":{"b":1}},{"a":{"b":2}}] | [{"a.b":1},{"a.b":2}] ✗ [{"a":{"b":2}},{"a":{"b":1}}] | [{"a":1}]
Each(Wildcard, { uniqueBy: "a[0]" })           ✓ [{"a":[1,1]},{"a":[2,1]}]               ✗ [{"a":[1,1]},{"a":[1,2]}]
Not({ a: { b: 1 } })                           ✓ {"a":{"b":2}} | {} | 1                  ✗ {"a":{"b":1,"c":1},"d":1} | {"a":{"b":"1"}} | {"a":{"b":[2]}}
Not(Wildcard(Pet))                             ✓ {"name":"Rex","age":2}                  ✗ {"name":"Rex","age":1,"id":1}
Not(Wildcard(Odd))                             ✓ {"n":2} | {"n":1,"next":{"n":1,"x":1}}  ✗ {"n":1,"next":{"n":2},"x":1}
Not({})                                        ✓ {"a":1} | []                            ✗ {}
Not(@{old})                                    ✓ {"a":1,"b":2} | {"a":"1"} | {"a":[]}    ✗ {"a":1}
Not({ was: @{old}, n: @{n} })                  ✓ {"was":{"a":1,"b":2},"n":7}             ✗ {"was":{"a":1},"n":"7","c":1}
Not("5")                                       ✓ "6" | 6 | null | true                   ✗ "5" | 5 | [] | ["6"] | {}
Not(5)                                         ✓ 6 | "6" | "" | null                     ✗ 5.0 | "5" | [6] | {"a":6}
Not(OneOf(true, "false", "null"))              ✓ "no" | 0                                ✗ "true" | false | null | [1]
Not(/^5|l/)                                    ✓ "6" | 6 | null                          ✗ "50" | 50 | ["6"] | {}
Not(OneOf(Text("a..."), Near(1, 1)))           ✓ "b" | 3                                 ✗ "2" | ["b"]
Not(null)                                      ✓ "null" | [] | [null] | {}               ✗ null
Not(Wildcard(String))                          ✓ 5 | ["a"]                               ✗ "5"
Not(OneOf(null, "", []))                       ✓ ["a"] | "a"                             ✗ [] | "" | null | {"a":1}
Not([..., 1, ...])                             ✓ [2,3] | []                              ✗ [2,1] | ["1"] | [{"id":1}]
Not(Unordered([1, 2]))                         ✓ [1,3]                                   ✗ [2,1] | ["2","1"]
Not(Not("5"))                                  ✓ "5"                                     ✗ 5 | ["5"] | "6"
Not(Not({ a: 1 }))                             ✓ {"a":1,"b":1}                           ✗ {"a":"1"} | {}
`;

for (const line of FORMS.replaceAll("@{", () => "${")
  .trim()
  .split("\n")) {
  const [template, accepted, rejected] = line.split(/ +[✓✗] /);
  test(template, () => {
    const verdict = (text) => match(template, parseJson(text), OPTIONS).ok;
    for (const text of accepted.split(" | ")) expect(verdict(text), text).to.equal(true);
    for (const text of rejected.split(" | ")) expect(verdict(text), text).to.equal(false);
  });
}

test("partial opens every object, and no array", () => {
  const template = parseTemplate("{ a: [{ b: 1 }], c: Absent }");
  const verdict = (value) => match(template, value, { partial: true }).ok;
  expect(verdict({ a: [{ b: 1, x: 1 }], y: 1 })).to.equal(true);
  expect([verdict({ a: [{ b: 1 }, {}] }), verdict({ a: [{ b: 1 }], c: 1 })]).to.eql([false, false]);
});

test("partial leaves a variable's value exact inside Not, and for Same", () => {
  const verdict = (template, value) => match(template, value, { ...OPTIONS, partial: true }).ok;
  expect([{ a: 1, b: 2 }, { a: 1 }].map((value) => verdict("Not(${old})", value))).to.eql([true, false]);
  expect([{ a: 1 }, { a: 1, b: 2 }].map((b) => verdict('[Save("a"), Same("a")]', [{ a: 1 }, b]))).to.eql([true, false]);
});

test("today is the date in UTC, unless it is a user's own variable", () => {
  const [before, { captures }] = [new Date().toISOString().slice(0, 10), match('Save("today")', "mine")];
  expect(match("Wildcard(Date, { min: ${today - 1 day}, max: ${today} })", before).ok).to.equal(true);
  expect(match("${today + 1 day}", before).ok).to.equal(false);
  expect(match("${today}", "mine", { variables: captures }).ok).to.equal(true);
});

test("Save keeps only what the winning pairing met, and nothing after a failure", () => {
  const captures = (template, text) => match(template, parseJson(text)).captures;
  expect(captures('Unordered([Save("x"), 1])', "[1,2]")).to.eql({ x: 2 });
  expect(captures('OneOf([Save("x"), 1], [Wildcard, Save("y")])', "[5,6]")).to.eql({ y: 6 });
  expect(captures('[..., Save("x"), 9, ...]', "[1,2,9,3]")).to.eql({ x: 2 });
  expect(captures('Each({ id: Save("ids") }, { min: 0 })', '[{"id":1},{"id":2}]')).to.eql({ ids: [1, 2] });
  expect(captures('Each(Save("ids"), { min: 0 })', "[]")).to.eql({ ids: [] });
  expect(captures('Each(Save("n", /(?<n>\\d+)/, { group: "n" }))', '["a1","b22"]')).to.eql({ n: ["1", "22"] });
  expect(captures('[Save("x"), 1]', "[5,6]")).to.eql({});
  expect(captures('Save("x")', "9007199254740993").x).to.eql(new ExactNumber("9007199254740993"));
});

test("each of thousands of long ids keeps its digits", () => {
  const ids = Array.from({ length: 3000 }, (_, index) => 7205759403792793601n + BigInt(index));
  expect(parseJson(`[${ids}]`).map(String)).to.eql(ids.map(String));
});

test("a difference has its kind, path, segments, values and line", () => {
  const [difference] = match('{\n  a: [{\n    "b.c": Wildcard(String) }] }', { a: [{ "b.c": 1 }] }).differences;
  expect(difference).to.deep.include({
    kind: "changed",
    path: "$.a[0]['b.c']",
    segments: ["a", 0, "b.c"],
    expected: "Wildcard(String)",
    actual: 1,
    line: 3,
  });
});

test("JavaScript values are read as JSON, and refused where JSON would change them", () => {
  expect(match('{ at: "1970-01-01T00:00:00.000Z" }', { at: new Date(0), gone: undefined }).ok).to.equal(true);
  const cyclic = {};
  cyclic.self = cyclic;
  for (const value of [Number.NaN, undefined, [undefined], new Map(), () => {}, cyclic]) {
    expect(() => match("Wildcard", value)).to.throw(JsonError);
  }
});

test("timestamp is now in seconds, and random.integer is at most 1000", () => {
  const seconds = Math.floor(Date.now() / 1000);
  expect([seconds, seconds - 1000].map((time) => match("Near(${timestamp}, 60)", time).ok)).to.eql([true, false]);
  expect([1000, -1].map((value) => match("Wildcard(Integer, { min: ${random.integer} })", value).ok)).to.eql([
    true,
    false,
  ]);
});
