// Each file is imported once for each server, and all run together. In a file, ~ is the path of its own server.
import { test } from "node:test";
import { expect } from "chai";
import selfsigned from "selfsigned";
import { Project, SUPPORT } from "../../helpers/project.mjs";
import { inTurn, json, redirect, reply, startServer } from "../../helpers/server.mjs";
import { resultsIn } from "../../helpers/suite.mjs";

const server = await startServer();
const env = {
  CONTRACTS_BASE_URL: `${server.url}/api`,
  N: "7",
  WORD: "seven",
  YES: "True",
  NOTHING: "null",
  HEX: "12e45",
};
const FILES = {
  "features/support.mjs": SUPPORT,
  "old/pets.json": '[{"kind": "cat", "says": "meow"}, {"kind": "dog", "says": "woof"}]',
  "old/note.txt": "Dear $ENVIRON['WORD']\r\n",
  "old/price.json": '{"price": "${1}"}',
};
const gabbits = {};
let running;

async function run() {
  const project = new Project({ ...FILES, ...gabbits });
  const imported = await project.command(["import", ...Object.keys(gabbits)]);
  expect(imported.code, imported.output).to.equal(0);
  await project.cucumber(["--format", "message:messages.ndjson"], { env });
  return [...resultsIn(project.read("messages.ndjson"))];
}

/** Gives the file's verdict, and the requests that it sent. */
function add(text, routes) {
  const id = `n${Object.keys(gabbits).length}x`;
  gabbits[`old/${id}.yaml`] = text
    .replaceAll("~", `/${id}`)
    .replace(/name: (?=\w)/g, `name: ${id} `)
    .replaceAll("HISTORY['", `HISTORY['${id} `);
  for (const [path, route] of Object.entries(routes(`/${id}`))) server.routes[`/api/${id}${path}`] = route;
  return async () => {
    running ??= run();
    const results = (await running).flatMap(([name, result]) => (name.toLowerCase().includes(id) ? result : []));
    expect(results).not.to.be.empty;
    const failure = results.find(({ status }) => !["PASSED", "SKIPPED"].includes(status));
    const requests = server
      .received(`/api/${id}`)
      .map((request) => ({ ...request, url: request.url.replace(`/api/${id}`, "") }));
    return { verdict: failure?.status ?? "PASSED", message: failure?.message, requests };
  };
}

/** It must pass on `good`, and fail on each of `wrong`, which replace some of those routes. */
function chain(title, tests, { head = "", good = () => ({}), wrong = [], sent }) {
  const text = `${head}tests:\n${tests.map((lines) => `  - ${lines.join("\n    ")}\n`).join("")}`;
  const passing = add(text, good);
  const failing = wrong.map((routes) => add(text, (own) => ({ ...good(own), ...routes })));
  test(title, async () => {
    const { verdict, message, requests } = await passing();
    expect(verdict, message).to.equal("PASSED");
    sent?.(requests);
    for (const [index, outcome] of failing.entries())
      expect((await outcome()).verdict, `wrong ${index}`).to.equal("FAILED");
  });
}

function claims(lines, good, ...wrong) {
  const paths = [lines].flat().map((line) => `  ${line}`);
  chain(paths.join().trim(), [["name: a", "GET: ~", "response_json_paths:", ...paths]], {
    good: () => ({ "": json(good) }),
    wrong: wrong.map((body) => ({ "": json(body) })),
  });
}

const [ada, bo] = [
  { id: 1, n: "Ada", age: 30.5 },
  { id: "2", n: "Bo", age: 30 },
];
claims("a.[1]['b.c']: x", { a: [0, { "b.c": "x" }] }, { a: [{ "b.c": "x" }] });
claims("$: {a: [1]}", { a: [1] }, { a: [1], b: 2 });
claims("$: [no, 010, 1e3, 1:30, 1_0.5, y]", [false, 8, "1e3", 90, 10.5, "y"], ["no", 10, 1000, "1:30", 10.5, "y"]);
claims(["$.a: 1", "$.a: 2"], { a: 2 }, { a: 1 });
claims('$.a: "${x} Wildcard"', { a: "${x} Wildcard" }, { a: "x" });
claims("$[*].n: [Ada, Bo]", [ada, bo], [bo, ada], [ada]);
claims("$[*].n: [x, z]", [{ n: ["x", "z"] }], [{ n: ["x"] }]);
claims("$[*].n: Ada", [ada], [ada, ada], []);
claims("$..n: [Ada]", { a: { n: ["Ada"] } }, { a: ada });
claims("$[?id = 2].n: Bo", [ada, bo], [ada]);
claims('$[?(@.n = "Bo" & age <= 30)].id: "2"', [ada, bo], [{ ...bo, age: 31 }]);
claims("$[?age > 30].n: Cy", [ada, { n: "Cy", age: 31 }], [ada]);
claims("$[?n != Ada].id: 3", [ada, { id: 4 }, { id: 5, n: null }, { id: 3, n: "Cy" }], [ada, bo]);
claims("$[?n = '$ENVIRON['WORD']'].id: $ENVIRON['N']", [{ n: "seven", id: 7 }], [{ n: "seven", id: "7" }]);
for (const two of [[1, 2], { x: 1, y: 2 }, "né"]) claims("$.a.`len`: 2", { a: two }, { a: [1] }, { a: 2 });
claims(["$.`len`: 1", "$[0]: 5"], [5], [5, 5]);
claims("$.`len`: 0", {}, [0], null);
claims("$[*].`len`: [1, 2]", ["a", [1, 2]], ["a", [1]]);
claims("$.`sorted`: [1, 2, 2]", [2, 1, 2], [1, 2], [1, 1, 2]);
claims("$.`sorted`: [a, b]", { b: 1, a: 2 }, { a: 1 });
claims("$.`sorted`[1]: 2", [3, 2, 2], [1, 1, 2], [3, 3, 2], [1, 2, "3"]);
claims(["$[\\n][0].n: Bo", "$[\\n][0].age: 30"], [ada, bo], [bo, { n: "Cy" }], [ada, { ...bo, age: 1 }]);
claims("$[/n][*].n: [Ada, Bo]", [bo, ada], [bo, bo]);
claims("$.a.`split(/, 1, -1)`: b", { a: "a/b/c" }, { a: "a/bc" }, { a: "b" });
claims("$.a.`split(/, 1, 1)`: b/c", { a: "a/b/c" }, { a: "a/b/c/d" });
claims("$.a: /(?i)\\A(?P<x>\\w)[]/]{,2}(?P=x)\\Z/", { a: "é/]É" }, { a: "é///é" }, { a: "aa\n" });
claims("$.a: /end$/", { a: "the end\n" }, { a: "ending" });
claims("$.a: /^\\d+$/", { a: 12 }, { a: -1 }, { a: 1.5 }, { a: null });
claims("$.a: /^True$/", { a: true }, { a: false });
claims("$.a: /^no-$ENVIRON['WORD'].*!/", { a: "no-seven, yes!?" }, { a: "a no-seven!" }, { a: "no-six!" });
claims('$.says: <@pets.json:$[?kind = "dog"].says', { says: "woof" }, { says: "meow" });

const JSON_BODY = "request_headers: {content-type: application/json}";
const status = (code, headers) => json({}, { status: code, headers });

chain("a header's name may be a variable", [["name: a", "GET: ~", "request_headers: {$SCHEME: one}"]], {
  sent: ([{ headers }]) => expect(headers.http).to.equal("one"),
});
chain("no status means 200", [["name: a", "GET: ~"]], { wrong: [{ "": status(201) }] });
chain("a status may have choices", [["name: a", "GET: ~", "status: 404 || 410"]], {
  good: () => ({ "": status(410) }),
  wrong: [{ "": status(200) }],
});
chain("only a body that says it is JSON is read", [["name: a", "GET: ~", "response_json_paths: {ok: true}"]], {
  wrong: [{ "": reply('{"ok":true}', { type: "text/plain" }) }],
});
chain("only a body that says it is text is searched", [["name: a", "GET: ~", "response_strings: [ok]"]], {
  wrong: [{ "": reply("ok", { type: "" }) }, { "": reply("no", { type: "text/plain" }) }],
});
chain(
  "headers and text",
  [
    [
      "name: a",
      "GET: ~",
      "response_headers: {x-n: 1, content-type: /^application/json/}",
      "response_forbidden_headers: [X-No]",
      "response_strings: ['{']",
    ],
  ],
  {
    good: () => ({ "": status(200, { "x-n": "1" }) }),
    wrong: [
      status(200),
      status(200, { "x-n": "1", "x-no": "" }),
      ...["[]", "{"].map((text) => reply(text, { headers: { "x-n": "1" } })),
    ].map((route) => ({ "": route })),
  },
);
chain(
  "a check means the test before",
  [
    ["name: a", "GET: ~/a"],
    [
      "name: b",
      "GET: ~/b",
      "response_headers:",
      "  etag: $HEADERS['ETag']",
      "response_json_paths:",
      "  $.id: $RESPONSE['$.id']",
    ],
  ],
  {
    good: () => ({
      "/a": json({ id: 1 }, { headers: { etag: "x" } }),
      "/b": json({ id: 1 }, { headers: { etag: "x" } }),
    }),
    wrong: [
      { "/b": json({ id: 2 }, { headers: { etag: "x" } }) },
      { "/b": json({ id: 1 }, { headers: { etag: "y" } }) },
    ],
  },
);
chain(
  "headers belong to one test, and none is sent unasked",
  [
    ["name: a", "GET: ~/a", `request_headers: {x-own: 1, X-Shop: south, "x-$ENVIRON['WORD']": 2}`],
    ["name: b", "GET: ~/b", "request_headers: {cookie: $COOKIE}"],
    ["name: c", "POST: ~/c", "data: text"],
  ],
  {
    head: "defaults:\n  request_headers: {x-shop: north}\n",
    good: () => ({ "/a": status(200, { "set-cookie": "id=1; Path=/" }) }),
    sent(requests) {
      const own = ({ headers }) =>
        Object.entries(headers).filter(([name]) => /^(?:x-|cookie|accept$|content-type)/.test(name));
      expect(requests.map(own).map(Object.fromEntries)).to.eql([
        { "x-shop": "south", "x-own": "1", "x-seven": "2" },
        { "x-shop": "north", cookie: "id=1" },
        { "x-shop": "north" },
      ]);
    },
  },
);
chain(
  "URLs are filled in as they are, under the prefix once",
  [
    ["name: a", "GET: ~/a"],
    ["name: b", "DELETE: $LOCATION", "query_parameters: {q: [a&b, true]}"],
    ["name: c", "GET: $LAST_URL", "response_headers: {link: $SCHEME://$NETLOC/x, via: $NETLOC}"],
    ["name: d", "GET: $HISTORY['a'].$RESPONSE['$.link']"],
    ["name: e", "GET: ~/$HISTORY['a'].$RESPONSE['$.rest']"],
    ["name: f", "GET: $HISTORY['a'].$URL/$HISTORY['a'].$RESPONSE['$.rest.`split(/, 0, -1)`']"],
  ],
  {
    good: (own) => ({
      "/a": json({ link: `${own}/d`, rest: "e/f?g=%20" }, { headers: { location: `/api${own}/b` } }),
      "/b": status(200, { link: `${server.url}/api/x`, via: `127.0.0.1:${server.port}/api` }),
    }),
    sent: (requests) =>
      expect(requests.map(({ url }) => url)).to.eql(["/a", "/b?q=a%26b&q=True", "/b", "/d", "/e/f?g=%20", "/a/e"]),
  },
);
chain(
  "data keeps its types, and files are sent",
  [
    ["name: a", "GET: ~/a"],
    [
      "name: b",
      "POST: ~",
      JSON_BODY,
      "data:",
      ...["N", "WORD", "YES", "NOTHING", "HEX"].map((name) => `  - $ENVIRON['${name}']`),
      "  - $ENVIRON:str['N']",
      "  - $RESPONSE:int['$.n']",
      "  - $RESPONSE['$.list']",
      "  - $RESPONSE['$.n']: n is $RESPONSE['$.n']",
    ],
    ["name: c", "POST: ~", JSON_BODY, `data: '{"n": $ENVIRON["N"]}'`],
    ["name: d", "POST: ~", JSON_BODY, "data: '{broken'"],
    ["name: e", "POST: ~", JSON_BODY, "data: <@price.json"],
    ["name: f", "POST: ~", "request_headers: {content-type: text/plain}", "data: <@note.txt"],
  ],
  {
    good: () => ({ "/a": json({ n: "5", list: [1] }) }),
    sent: (requests) =>
      expect(requests.slice(1).map(({ body, headers }) => `${headers["content-type"]} ${body}`)).to.eql([
        'application/json [7,"seven",true,null,"12e45","7",5,[1],{"5":"n is 5"}]',
        'application/json {"n": 7}',
        "application/json {broken",
        'application/json {"price": "${1}"}',
        "text/plain Dear seven\r\n",
      ]),
  },
);
chain("a poll repeats any request", [["name: a", "PUT: ~", "poll: {count: 2, delay: .01}"]], {
  good: () => ({ "": inTurn(status(400), status(200)) }),
  wrong: [{ "": inTurn(status(400), status(400), status(200)) }],
});
chain(
  "redirects are followed for one test",
  [
    ["name: a", "GET: ~/a", "redirects: true"],
    ["name: b", "GET: ~/a", "status: 302"],
  ],
  { good: () => ({ "/a": redirect("b") }), wrong: [{ "/b": status(404) }] },
);
chain(
  "skip and xfail apply to one test",
  [
    ["name: a", "POST: ~/a"],
    ["name: b", "GET: ~/b$RESPONSE['$.absent']", "skip: later"],
    ["name: c", "GET: ~/c", "xfail: true", "response_strings: [found]"],
    ["name: d", "POST: ~/d"],
  ],
  {
    wrong: [{ "/a": status(500) }, { "/c": json("found") }, { "/d": status(500) }],
    sent: (requests) => expect(requests.map(({ url }) => url)).to.eql(["/a", "/c", "/d"]),
  },
);
chain(
  "a known failure can stand within a chain",
  [
    ["name: a", "POST: ~/a"],
    ["name: b", "PUT: $LOCATION", "xfail: true", "status: 204"],
    ["name: c", "GET: $LAST_URL"],
  ],
  {
    good: (own) => ({ "/a": status(200, { location: `${own}/b` }) }),
    wrong: [{ "/b": inTurn(status(204), status(200)) }],
  },
);

test("ssl changes the scheme, and cert_validate the trust", async () => {
  const { private: key, cert } = await selfsigned.generate([{ name: "commonName", value: "localhost" }], {
    keySize: 2048,
  });
  const secure = await startServer({}, { tls: { key, cert } });
  const text = (name, more) => `tests:\n- {name: ${name}, GET: /a, ssl: true${more}}`;
  const project = new Project({
    ...FILES,
    "a.yaml": text("Trusting", ", cert_validate: false"),
    "b.yaml": text("Strict", ""),
  });
  await project.command(["import", "a.yaml", "b.yaml"]);
  await project.cucumber(["--format", "message:messages.ndjson"], {
    env: { CONTRACTS_BASE_URL: `http://127.0.0.1:${secure.port}/api` },
  });
  const results = resultsIn(project.read("messages.ndjson"));
  expect([results.get("Trusting").status, results.get("Strict").status]).to.eql(["PASSED", "FAILED"]);
  expect(secure.received().map(({ url }) => url)).to.eql(["/api/a"]);
});
