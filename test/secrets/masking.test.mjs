import { test } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import { match } from "../../dist/index.js";
import { SecretSearch } from "../../dist/secrets/search.js";
import { Secrets } from "../../dist/secrets/secrets.js";

function knowing(...values) {
  const secrets = new Secrets();
  secrets.add(values);
  return secrets;
}

const inJson = (text) => JSON.stringify(text).slice(1, -1);
const ENCODINGS = {
  plain: (text) => text,
  url: encodeURIComponent,
  "url twice": (text) => encodeURIComponent(encodeURIComponent(text)),
  form: (text) => new URLSearchParams({ a: text }).toString().slice(2),
  json: inJson,
  "json twice": (text) => inJson(inJson(text)),
  "json in ASCII": (text) =>
    inJson(text).replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, 0)}`),
  html: (text) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`),
  base64: (text) => Buffer.from(text).toString("base64"),
};

test("any secret is masked whole in each encoding, and the text around it stays", () => {
  const character = fc.constantFrom(..."abn41 +/%&;#\\\"'<é€😀=\n");
  const secret = fc.string({ unit: character, minLength: 3, maxLength: 12 }).map((middle) => `Q${middle}Z`);
  const property = fc.property(secret, (value) => {
    const secrets = knowing(value);
    for (const [name, encode] of Object.entries(ENCODINGS))
      expect(secrets.text(`a%20b [${encode(value)}] c\\n`), name).to.equal("a%20b [[secret]] c\\n");
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a short secret is masked only as a whole word, and masking twice changes nothing", () => {
  const secrets = knowing("ab", "secret");
  expect(secrets.text("ab crab a%20ab secret")).to.equal("[secret] crab a%20[secret] [secret]");
  expect(secrets.text("[secret]")).to.equal("[secret]");
});

test("the longer of two secrets wins, and a near miss is left", () => {
  expect(knowing("token-1", "token-123").text("token-123 token-1 token-2")).to.equal("[secret] [secret] token-2");
});

test("a very long secret, and very many secrets, are masked", () => {
  const long = "Zebra4Quartz7Mango00".repeat(2000);
  expect(knowing(long).text(`<${long}> ${long.slice(0, 20)}`)).to.equal("<[secret]> Zebra4Quartz7Mango00");
  const many = Array.from({ length: 10_000 }, (_, index) => `device-${index * 7919}-key`);
  expect(knowing(...many).text(many.join())).to.equal(many.map(() => "[secret]").join());
});

test("a search tells which secret it found", () => {
  const found = new SecretSearch(["a/b/c", "other"]).find(`a%2Fb/c ${btoa("other")}`);
  expect(found).to.eql([
    { start: 0, end: 7, value: { secret: "a/b/c", isBase64: false } },
    { start: 8, end: 16, value: { secret: "other", isBase64: true } },
  ]);
});

const TOKEN = "tk9Zebra4Quartz7";

for (const text of [
  "/done?access_token=@&state=1",
  "/done#access_token=@",
  "/login?next=%2Fdone%3Ftoken%3D@%26state%3D1",
  "/file?X-Amz-Signature=@",
  "postgres://ada:@@db/shop",
  '{"token":"@","user":{"id":',
  '{"token":"@',
  'Warning: x is undefined\n{"apiKey": "@"}',
  '{"log":"{\\"password\\":\\"@\\"}"',
  "array('secret' => '@')",
  "<ns:Token kind='a'>@</ns:Token>",
  '<input type="hidden" name="csrf_token" value="@">',
  "user: ada\ntoken: @\n",
  "It was sent Bearer @ today",
]) {
  test(`a credential is learnt from ${JSON.stringify(text)}`, () => {
    const secrets = new Secrets();
    secrets.learnText(text.replace("@", TOKEN));
    expect(secrets.text(`${text.replace("@", TOKEN)} ${TOKEN}`)).to.equal(`${text.replace("@", "[secret]")} [secret]`);
  });
}

test("a JWT is a secret under any name", () => {
  expect(new Secrets().value({ note: "eyJhbGciOiJub25lIn0.eyJhIjoxfQ.c2ln" })).to.eql({ note: "[secret]" });
});

test("a short value is masked under its own name only", () => {
  const secrets = new Secrets();
  secrets.learnText("/a?token=abc");
  expect(secrets.rawText("/a?token=abc&b=abc")).to.equal("/a?token=[secret]&b=abc");
});

test("what is no credential stays", () => {
  for (const text of [
    "/orders?page_token=abcdefgh12&key=colour",
    '{"password":"is too short","hasToken":"yesterday","token":null',
    "Invalid token: please sign in again",
    'Bearer realm="shop", Bearer authorization_uri="https://a.example/"',
    'http://localhost:80","email":"ada@example.com"',
    "{ token: Wildcard(String) }",
    "var token=document.getElementById(1)",
  ])
    expect(new Secrets().rawText(text)).to.equal(text);
});

test("a variable of the environment is a secret by its name", () => {
  const secrets = new Secrets(["CARD"]);
  const environment = { BOT_TOKEN: "a1", STRIPE_KEY: "b1234567", CARD: "c1", PROJECT_KEY: "d1", PWD: "e1", HOST: "f1" };
  for (const [name, value] of Object.entries(environment)) secrets.learnEnvironment(name, value);
  expect(secrets.text(Object.values(environment).join())).to.equal("[secret],[secret],[secret],d1,e1,f1");
});

test("a syntax error quotes its line without the credential", () => {
  const errorOf = (template) => {
    try {
      match(template, {});
    } catch (error) {
      return error.message;
    }
  };
  expect(errorOf('{ password: "hunter2-hunter2" name: 1 }')).to.include(
    '  1 | { password: "[secret]" name: 1 }\n    |                        ^',
  );
  expect(errorOf('{ password: "hunter2-hunter2 }')).to.include('{ password: "[secret]').and.not.include("hunter");
  expect(errorOf('{ password: "${password}" name: 1 }')).to.include('"${password}" name');
});
