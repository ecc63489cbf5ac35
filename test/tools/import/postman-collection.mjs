import { readData } from "../../../dist/openapi/reading/data.js";
import { featureFiles } from "../../../dist/tools/import/output.js";
import { postman } from "../../../dist/tools/import/postman/index.js";
import { json, redirect, reply } from "../../helpers/server.mjs";

export const script = (listen, text) => ({ listen, script: { exec: text.split("\n") } });
export const pairs = (fields) => Object.entries(fields).map(([key, value]) => ({ key, value }));
export const auth = (type, settings = {}) => ({ type, [type]: pairs(settings) });
export const raw = (text, language) => ({ mode: "raw", raw: text, options: { raw: { language } } });
export const collection = (item, rest) => ({ info: { name: "Shop" }, item, ...rest });

/** `line` is as in "GET /orders". */
export function request(name, line, { before, tests, response, behaviour, ...rest } = {}) {
  const [method, path] = line.split(" ");
  const event = [before && script("prerequest", before), tests && script("test", tests)].filter(Boolean);
  return {
    name,
    event,
    response,
    protocolProfileBehavior: behaviour,
    request: { method, url: `{{base}}${path}`, ...rest },
  };
}

/** The importer's result, and its features as one text. */
export function imported(input, { environment, ...options } = {}) {
  const read = (value) => readData({ file: "shop.json", text: JSON.stringify(value) });
  const result = postman.translate([read(input)], { ...options, environment: environment && read(environment) });
  return {
    ...result,
    text: featureFiles(result.features)
      .map(({ content }) => content)
      .join("\n"),
  };
}

export const SECRETS = {
  PASSWORD: "correct-horse-7",
  PARTNER: "p-4471-zzq",
  API_KEY: "key-90210-abc",
  STAFF_PIN: "opensesame",
  CLIENT_SECRET: "cs-1234-5678",
};

export const environment = (url) => ({
  values: [
    ...pairs({ base: `${url}/v1`, user: "ada", password: SECRETS.PASSWORD }),
    { key: "partner", value: SECRETS.PARTNER, type: "secret" },
    { key: "size", value: "99", enabled: false },
  ],
});

const ORDER = { id: 41, item: "tea", placedAt: "2026-01-05T09:30:00Z", by: SECRETS.PARTNER, token: "t-example-1" };

const orders = [
  request("Sign in", "POST /login", {
    auth: auth("noauth"),
    body: raw('{"user": "{{user}}", "password": "{{password}}"}', "json"),
    tests: 'const { token } = pm.response.json();\npm.collectionVariables.set("token", token);',
  }),
  request("Place an order", "POST /orders", {
    description: "Tea is always in stock.",
    before: 'pm.variables.set("reference", "r-" + pm.variables.replaceIn("{{$guid}}"));',
    header: [...pairs({ "X-Partner": "{{partner}}" }), { key: "X-Debug", value: "1", disabled: true }],
    body: raw(
      '{\n  // As many as fit\n  "count": {{size}}, "reference": "{{reference}}", "note": "${a}", "big": 9007199254740993\n}',
      "json",
    ),
    tests: `pm.test("Created", () => pm.response.to.have.status(201));
      var body = pm.response.json(), id = body.id;
      pm.environment.set("order id", id);
      postman.setEnvironmentVariable("receiptPath", postman.getResponseHeader("Location"));`,
    response: [
      { code: 400, body: '{"error":"no"}' },
      { code: 201, body: JSON.stringify(ORDER) },
    ],
  }),
  request("Read it", "GET ", {
    url: {
      raw: "not read",
      host: ["{{base}}"],
      path: ["orders", ":id"],
      variable: pairs({ id: "{{order id}}" }),
      query: [...pairs({ with: "a&b c", flag: null }), { key: "debug", value: "1", disabled: true }],
    },
    tests: 'tests["Same"] = JSON.parse(responseBody).id === pm.environment.get("order id");',
  }),
  request("Ask for its receipt", "PUT {{receiptPath}}", {
    auth: auth("noauth"),
    body: raw('{"order": {{order id}}}', "json"),
  }),
];

const bodies = [
  request("A form", "POST /{{section}}", {
    body: {
      mode: "urlencoded",
      urlencoded: [...pairs({ q: "a&b", client_secret: SECRETS.CLIENT_SECRET }), { key: "x", disabled: true }],
    },
  }),
  request("Fields alone", "POST /fields", { body: { mode: "formdata", formdata: pairs({ by: "{{user}}" }) } }),
  request("An upload", "POST /upload", {
    body: {
      mode: "formdata",
      formdata: [
        { key: "meta", value: '{"a":1}', contentType: "application/json" },
        { key: "list", type: "file", src: "list.csv" },
      ],
    },
  }),
  request("A file", "PUT /file", { body: { mode: "file", file: { src: "list.csv" } } }),
  request("XML", "POST /xml", { body: raw("<by>{{user}}</by>", "xml") }),
  request("Broken JSON", "POST /broken", { body: raw('{"a": ', "json") }),
  request("GraphQL", "POST /graphql", {
    body: { mode: "graphql", graphql: { query: "{ me }", variables: '{"n": {{size}}}' } },
  }),
  request("No body with GET", "GET /pruned", { body: raw("dropped") }),
];

const others = [
  request("A key in the query", "GET /keyed", {
    auth: auth("apikey", { key: "k", value: SECRETS.API_KEY, in: "query" }),
  }),
  request("A redirect is followed", "GET /old", { tests: "pm.response.to.be.ok" }),
  request("Or not", "GET /old", { behaviour: { followRedirects: false }, tests: "pm.response.to.have.status(302)" }),
  request("Nobody checks this", "GET /missing"),
  request("Start a session", "POST /session"),
  request("Use its cookie", "GET /me"),
];

export const SHOP = collection(
  [
    { name: "Orders", description: "Buying things.", item: orders, auth: auth("bearer", { token: "{{token}}" }) },
    {
      name: "Staff",
      item: [{ name: "Bodies", item: bodies }],
      auth: { type: "basic", basic: { username: "bo", password: "{{staff pin}}" } },
    },
    { name: "Others", item: others },
  ],
  {
    variable: pairs({
      size: "2",
      user: "hidden by the environment",
      section: "forms/new",
      token: "",
      "staff pin": SECRETS.STAFF_PIN,
    }),
    event: [
      script("prerequest", ""),
      script("test", 'pm.test("Quick", () => pm.expect(pm.response.responseTime).to.be.below(60000));'),
    ],
  },
);

export const ROUTES = {
  "/v1/login": json({ token: "t-live-77" }),
  "/v1/orders": json({ ...ORDER, id: 7 }, { status: 201, headers: { location: "/receipts/7" } }),
  "/v1/orders/7": json({ id: 7 }),
  "/v1/graphql": json({ errors: [{ message: "Who?" }] }),
  "/v1/old": redirect("/v1/new"),
  "/v1/missing": reply("", { status: 404 }),
  "/v1/session": json({}, { headers: { "set-cookie": "sid=5; Path=/" } }),
};
